import {
  type Entry,
  inRange,
  isNodeRange,
  type Key,
  keyId,
  linkedSoul,
  nodeRange,
  soleField,
  soleSoul,
  toGunError,
} from '@x/graph';
import { isDenial } from '../model/errors.js';
import { attempt } from '../model/host.js';
import { NONE, type Query, QueryIndex } from '../model/query.js';
import type { Replica } from '../replica/replica.js';
import type { Done, Write } from '../replica/write.js';
import { Dormant, OpenInterest, type Source, type Watcher } from './interest.js';

/** Up to this many entries are quicker to search than to index. */
const FEW_ENTRIES = 16;

type SoulTest = (soul: string) => boolean;

/** The changed entries in one interest's range. */
interface Match {
  readonly interest: OpenInterest;
  readonly entries: Entry[];
}

const isSettled = ({ settled }: OpenInterest): boolean => settled;

const readsWholeNode = ({ query, error, within }: OpenInterest): boolean => isNodeRange(query) && !error && !within;

function soulsIn(entries: readonly Entry[]): SoulTest {
  if (entries.length <= FEW_ENTRIES) return (soul) => entries.some((entry) => entry.soul === soul);
  const souls = new Set(entries.map(({ soul }) => soul));
  return (soul) => souls.has(soul);
}

/** Everything a replica's own readers watch: loads it, tracks how complete it is, and tells them of changes. */
export class Interests {
  /** Leaves out dormant nodes, of which a relay and a replica with a store have none. */
  readonly index: QueryIndex<OpenInterest> = new QueryIndex();
  source: Source | undefined;
  readonly #replica: Replica;
  readonly #unsettled = new Set<OpenInterest>();
  readonly #dormant = new Map<string, Dormant>();
  #stopTimer: (() => void) | undefined;

  constructor(replica: Replica) {
    this.#replica = replica;
  }

  watch(query: Query, watcher: Watcher): OpenInterest {
    const interest = this.find(query) ?? this.#open(query);
    // Spreading leaves spare room in a list, and most of these lists never grow.
    interest.watchers = interest.watchers.length > 0 ? [...interest.watchers, watcher] : [watcher];
    return interest;
  }

  find(query: Query): OpenInterest | undefined {
    this.#wakeSoul(query.from.soul);
    return this.index.find(query);
  }

  /** An interest in all of this node that reads for itself, and has not failed. */
  wholeNode(soul: string): OpenInterest | undefined {
    this.#wakeSoul(soul);
    return this.index.onSoul(soul).find(readsWholeNode);
  }

  all(): OpenInterest[] {
    for (const dormant of this.#dormant.values()) this.#wake(dormant);
    return this.index.all();
  }

  /** Whether this key is watched. */
  covers(key: Key): boolean {
    return this.#dormant.has(key.soul) || this.index.covers(key);
  }

  /** Keeps an interest unsettled until the returned function is called. Calls no watcher itself. */
  expect(interest: OpenInterest): Done {
    interest.requests++;
    interest.error = undefined;
    this.extend(interest);
    for (const affected of [interest, ...(interest.parts ?? [])]) this.#setSettled(affected, false);
    // After a gap, the followed nodes are as stale as their links.
    for (const followed of interest.children?.values() ?? []) {
      const child = this.#wake(followed);
      child.whole = false;
      if (isDenial(child.error)) child.error = undefined;
      this.#setSettled(child, false);
    }
    return (error) => {
      interest.requests--;
      this.#review(interest, error);
    };
  }

  /** Gives peers another `lackMs`: a long answer that is still arriving is not a missing one. */
  extend(interest: OpenInterest): void {
    interest.deadline = this.#replica.host.now() + this.#replica.lackMs;
  }

  /** Settles what was waiting only for a connection or a deadline. */
  reviewAll(): void {
    this.#stopTimer?.();
    this.#stopTimer = undefined;
    for (const interest of this.source?.denial ? this.index.all() : [...this.#unsettled]) this.#review(interest);
  }

  /** Tells watchers of entries that changed in the cache. */
  notify(changed: readonly Entry[], write?: Write): void {
    const answered = write?.answers as OpenInterest | undefined;
    const local = write && !write.peer && !write.offer;
    const matches = this.#match(changed);
    // Every child is in place before any watcher runs and asks for it.
    if (write && answered?.query.follow) {
      for (const entry of write.entries) if (inRange(entry, answered.query)) this.#follow(answered, entry, true);
    }
    let isWritten: SoulTest | undefined;
    for (const { interest, entries } of matches) {
      const { query } = interest;
      if (write?.peer && isDenial(interest.error)) interest.error = undefined;
      if (local && (interest.loaded || soleField(query))) interest.ready = true;
      if (!query.follow || interest === answered) continue;
      if (local) isWritten ??= soulsIn(changed);
      for (const entry of entries) this.#follow(interest, entry, isWritten ?? false);
    }
    for (const { interest, entries } of matches) this.#review(interest, undefined, entries);
  }

  #match(changed: readonly Entry[]): Match[] {
    const matches: Match[] = [];
    if (this.#dormant.size > 0) {
      let previous: string | undefined;
      for (const { soul } of changed) {
        if (soul !== previous) this.#wakeSoul(soul);
        previous = soul;
      }
    }
    this.index.forEachMatch(changed, (interest, entry) => {
      if (interest.changed) interest.changed.push(entry);
      else {
        interest.changed = [entry];
        matches.push({ interest, entries: interest.changed });
      }
    });
    for (const { interest } of matches) interest.changed = undefined;
    return matches;
  }

  #linkAt({ soul, field }: Entry): string | undefined {
    const current = this.#replica.graph.get(soul, field);
    return current && linkedSoul(this.#replica.unwrap(current));
  }

  /**
   * Keeps the node that this field links to, in place of the one it linked to before.
   * `cameWhole` says whether that node came with the link; for a local write, it is a test of the node's soul.
   */
  #follow(parent: OpenInterest, entry: Entry, cameWhole: boolean | SoulTest): void {
    if (parent.closed) return;
    parent.children ??= new Map();
    const id = soleSoul(parent.query) === undefined ? keyId(entry) : entry.field;
    const soul = this.#linkAt(entry);
    const local = typeof cameWhole === 'function';
    const whole = local ? !!soul && cameWhole(soul) : cameWhole;
    const followed = parent.children.get(id);
    if (followed instanceof Dormant && followed.soul === soul) return;
    const previous = followed && this.#wake(followed);
    if (soul && whole && !previous && this.#maySleep(soul)) {
      const dormant = new Dormant(soul, parent, id);
      parent.children.set(id, dormant);
      this.#dormant.set(soul, dormant);
      if (this.#replica.isHeard('query')) this.#replica.emit('query', nodeRange(soul));
      return;
    }
    let child = previous;
    if (previous?.query.from.soul !== soul) {
      child = undefined;
      if (previous) parent.children.delete(id);
      // A link that came alone, outside the parent's answer, says nothing of its node: a reader has to ask for it.
      if (soul && (whole || (!parent.settled && parent.query.limit === undefined))) {
        const query = nodeRange(soul);
        child = this.find(query);
        if (child) child.parents = [...child.parents, parent];
        else child = this.#open(query, parent, whole);
        parent.children.set(id, child);
        if (local && whole) child.ready = true;
      }
      if (previous) this.#disown(previous, parent);
    }
    if (child && whole && !child.whole) {
      child.whole = true;
      this.#review(child);
    }
  }

  #maySleep(soul: string): boolean {
    if (this.#replica.store || (this.source && !this.source.sendsFollowed)) return false;
    return !this.#dormant.has(soul) && this.index.onSoul(soul).length === 0;
  }

  #wakeSoul(soul: string): void {
    const dormant = this.#dormant.get(soul);
    if (dormant) this.#wake(dormant);
  }

  #wake(followed: OpenInterest | Dormant): OpenInterest {
    if (followed instanceof OpenInterest) return followed;
    const { soul, parent, id } = followed;
    const child = new OpenInterest(nodeRange(soul), this.#release);
    child.parents = parent.asParents ??= [parent];
    child.whole = child.loaded = child.ready = child.settled = true;
    this.#dormant.delete(soul);
    this.index.add(child);
    parent.children?.set(id, child);
    followed.onWake?.(followed);
    return child;
  }

  #disown(child: OpenInterest, parent: OpenInterest): void {
    const index = child.parents.indexOf(parent);
    child.parents = child.parents.filter((_, other) => other !== index);
    this.#release(child);
    if (!child.closed && !child.within) this.source?.ask(child);
    this.#review(child);
  }

  #open(query: Query, parent?: OpenInterest, whole = false): OpenInterest {
    const interest = new OpenInterest(query, this.#release);
    const soul = soleSoul(query);
    if (parent) interest.parents = parent.asParents ??= [parent];
    else if (soul && !query.follow) interest.within = this.wholeNode(soul);
    interest.whole = whole;
    this.index.add(interest);
    if (interest.within) {
      interest.within.parts ??= new Set();
      interest.within.parts.add(interest);
    } else this.#start(interest);
    this.#review(interest);
    return interest;
  }

  #start(interest: OpenInterest): void {
    const { query } = interest;
    const { graph, store } = this.#replica;
    // A node that came whole waits for no peer.
    if (!interest.whole) this.extend(interest);
    interest.loaded ||= !store;
    this.source?.ask(interest);
    if (query.follow) for (const entry of graph.read(query)) this.#follow(interest, entry, false);
    if (!interest.loaded) this.#load(interest);
    this.#replica.emit('query', query);
  }

  #load(interest: OpenInterest): void {
    if (interest.closed || this.#replica.closed) return;
    this.#replica.load(interest.query).then(
      () => {
        interest.loaded = true;
        if (interest.error?.code.startsWith('STORE_')) interest.error = undefined;
        this.#review(interest);
      },
      (cause) => {
        this.#review(interest, toGunError(cause, 'STORE_FAILED'));
        if (!interest.closed) this.#replica.retry(() => this.#load(interest));
      },
    );
  }

  readonly #release = (interest: OpenInterest): void => {
    if (interest.closed || interest.watchers.length + interest.parents.length > 0) return;
    interest.closed = true;
    this.index.delete(interest);
    this.#setSettled(interest, true);
    interest.within?.parts?.delete(interest);
    // Dependants subscribe for themselves first, so that no change falls in a gap.
    this.#freeParts(interest);
    for (const child of interest.children?.values() ?? []) {
      if (child instanceof OpenInterest) this.#disown(child, interest);
      else this.#dormant.delete(child.soul);
    }
    this.source?.drop(interest);
  };

  #freeParts(interest: OpenInterest): void {
    const { parts = [] } = interest;
    interest.parts = undefined;
    for (const part of parts) {
      part.within = undefined;
      this.#start(part);
      this.#review(part);
    }
  }

  /** Works out an interest's progress, and tells its watchers if that or its data changed. */
  #review(interest: OpenInterest, error?: OpenInterest['error'], changed: readonly Entry[] = NONE): void {
    if (interest.closed) return;
    const { within, ready, settled } = interest;
    const { host } = this.#replica;
    if (!interest.error && !within && interest.parents.length === 0) error ??= this.source?.denial;
    if (error) interest.error = error;
    if (within) interest.loaded = within.loaded;
    // A followed node has no deadline of its own: its parent's answer may be long.
    const awaitsParent = !interest.whole && !interest.parents.every(isSettled);
    const waiting = interest.requests > 0 || (!interest.whole && this.source?.connecting);
    const answered = !awaitsParent && !(waiting && host.now() < interest.deadline);
    const hasFailed = !!interest.error && !isDenial(interest.error);
    this.#setSettled(interest, within ? within.settled : hasFailed || (interest.loaded && answered));
    if (!interest.ready && interest.loaded) interest.ready = interest.settled || this.#hasPicture(interest);
    const progressed = ready !== interest.ready || settled !== interest.settled || error;
    if (progressed || changed.length > 0) {
      const { watchers } = interest;
      for (const watcher of watchers) {
        if (watchers === interest.watchers || interest.watchers.includes(watcher)) attempt(host, watcher, changed);
      }
    }
    if (!progressed) return;
    if (error) this.#freeParts(interest);
    if (interest.parts) for (const part of interest.parts) this.#review(part);
    for (const child of interest.children?.values() ?? NONE) if (child instanceof OpenInterest) this.#review(child);
  }

  /** With no answer under way, local data is the best picture there is. One field is whole by itself. */
  #hasPicture({ query, within, requests, parents }: OpenInterest): boolean {
    const isAsking = within ? !within.ready : requests > 0 || parents.some((parent) => parent.requests > 0);
    return (!isAsking || !!soleField(query)) && this.#replica.graph.read({ ...query, limit: 1 }).length > 0;
  }

  #setSettled(interest: OpenInterest, settled: boolean): void {
    interest.settled = settled;
    if (settled) {
      if (!this.#unsettled.delete(interest) || this.#unsettled.size > 0) return;
      this.#stopTimer?.();
      this.#stopTimer = undefined;
    } else {
      this.#unsettled.add(interest);
      // One coarse timer serves every deadline.
      if (this.source) this.#stopTimer ??= this.#replica.host.after(this.#replica.lackMs / 32, () => this.reviewAll());
    }
  }
}
