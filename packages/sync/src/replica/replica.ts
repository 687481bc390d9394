import {
  type Entry,
  entrySize,
  Graph,
  GunError,
  isKeyTooLong,
  type Key,
  MAX_KEY_BYTES,
  type Range,
  type Value,
} from '@x/graph';
import { Clock } from '@x/ham';
import type { Store } from '@x/store-types';
import type { Outbox } from '../client/outbox.js';
import { Emitter } from '../model/emitter.js';
import { attempt, type Host } from '../model/host.js';
import { DEFAULT_LIMITS, type Limits, overLimit } from '../model/limits.js';
import type { Query } from '../model/query.js';
import type { Interest, Watcher } from '../queries/interest.js';
import { Interests } from '../queries/live-queries.js';
import type { Peer } from '../session/peer.js';
import type { Guard } from './add-guard.js';
import { Committer, type Group } from './committer.js';
import { Deferral } from './deferral.js';
import { Reader } from './reader.js';
import { type Change, type Done, sizeOf, versionId, type Write } from './write.js';

const RETRY_MS = 1000;
/** How many stored entries enter the cache between two of the host's pauses. */
const LOAD_SLICE = 500;
/** Failed commits are retried apart, so that one the store can never take does not hold up the rest; but not in droves. */
const MOST_SEPARATE_RETRIES = 8;

const REMEMBERED_REFUSALS = 100_000;

interface Unsaved {
  readonly entries: Entry[];
  readonly groups: Pick<Group, 'retract' | 'side'>[];
}

const where = ({ soul, field }: Key): string => `${soul}.${field}`.slice(0, 200);

export interface ReplicaOptions {
  host: Host;
  /** Absent: memory only. The replica closes it. */
  store?: Store | undefined;
  /** How long a read waits for a silent peer, and a write with no store for its ack. Default 9,000. */
  lackMs?: number | undefined;
  limits?: Partial<Limits> | undefined;
}

export interface ReplicaEvents {
  /** Entries won in the cache. Comes before the commit. */
  change: Change;
  /** A write is durable. */
  commit: Change;
  /** Something local began to watch this query. */
  query: Query;
}

/** One copy of the graph: a cache over an optional store, with the one path that every write takes. */
export class Replica extends Emitter<ReplicaEvents> {
  /** The cache. It holds all that is watched, and whatever else fits. */
  readonly graph: Graph = new Graph();
  readonly clock: Clock;
  readonly store: Store | undefined;
  readonly limits: Limits;
  readonly lackMs: number;
  closed = false;
  /** True while watchers are being told of a local write. */
  isLocalWrite = false;
  /** The value that an entry stands for. An add-on that wraps values, as signing does, replaces this. */
  unwrap: (entry: Entry) => Value = (entry) => entry.value;
  /** Set where others write to the store: whether it may hold something later than this cached entry, unheard of. */
  declare mayBeStale?: (entry: Entry) => boolean;

  /** @internal Set in a cluster. Takes each committed change, and calls its `done` once the other relays are told. */
  declare announce?: (change: Change) => void;
  /** @internal */
  readonly interests: Interests = new Interests(this);
  /** @internal */
  readonly committer: Committer | undefined;
  /** @internal */
  reader: Pick<Reader, 'read' | 'readAll'> | undefined;
  /** @internal */
  outbox: Outbox | undefined;
  /** @internal */
  readonly guards: Guard[] = [];
  /** @internal Set once there is a guard. Calls `proceed` in the order in which each peer's writes came. */
  gate: ((write: Write, proceed: (write: Write) => void) => void) | undefined;
  /** @internal Set once there is a guard on reads. Whatever leaves for a peer, as data or as a fingerprint, passes it. */
  screen: ((entries: readonly Entry[], peer: Peer) => Promise<readonly Entry[]>) | undefined;
  /** @internal Keeps the keys at which a peer may be told that there is nothing. */
  screenAsks: ((keys: readonly Key[], peer: Peer) => Promise<readonly Key[]>) | undefined;

  readonly #deferral = new Deferral(this, (write) => this.#merge(write));
  readonly #admit = (write: Write): void => this.#deferral.admit(write);
  /** What the store failed to take. Readers have seen it, so it is tried until the store does. */
  readonly #unsaved: Unsaved[] = [];
  /** The latest refused entries. The store, or a read of it that is under way, may still hold them. */
  readonly #retracted = new Set<string>();
  /** With no store and no peer: the callbacks of this turn's writes. */
  readonly #acks: Done[] = [];
  #unsavedSize = 0;
  #isStoreFailing = false;
  #retries: (() => void)[] = [];
  #stopRetrying: (() => void) | undefined;
  /** The size of what entered the cache since it was last trimmed. */
  #growth = 0;
  #watchedSize = 0;
  /** With no store: when each unwatched node was last pushed or written. A link and an older copy may be on the way. */
  readonly #strays = new Map<string, number>();
  #closing: Promise<void> | undefined;

  constructor({ host, store, lackMs = 9000, limits }: ReplicaOptions) {
    super(host);
    this.clock = new Clock(() => host.now());
    this.store = store;
    this.lackMs = lackMs;
    this.limits = { ...DEFAULT_LIMITS, ...limits };
    this.committer = store && new Committer(store, host, (group, error) => this.#committed(group, error));
    this.reader = store && new Reader(store);
  }

  /** Loads a query and subscribes to it until the watcher is removed. Never calls the watcher before returning. */
  watch(query: Query, watcher: Watcher): Interest {
    return this.interests.watch(query, watcher);
  }

  /** Merges valid entries. Watchers run before this returns, unless a guard or the clock holds the write back. */
  write(write: Write): void {
    const fault = this.#faultIn(write.entries);
    if (fault && !write.offer) return this.refuse(write, fault);
    if (fault) write.skipped?.(fault);
    const valid = fault ? { ...write, entries: write.entries.filter((entry) => !this.#faultIn([entry])) } : write;
    if (this.gate && !write.isJudged) this.gate(valid, this.#admit);
    else this.#admit(valid);
  }

  /** Commits what has been written, and closes the store. */
  close(): Promise<void> {
    this.#closing ??= (async () => {
      this.closed = true;
      this.#stopRetrying?.();
      for (const write of this.#deferral.clear()) this.#merge(write);
      await this.committer?.flushed();
      await this.store?.close();
    })();
    return this.#closing;
  }

  /** @internal The size of what has been merged, and is in the cache but not yet in the store. */
  get backlog(): number {
    return (this.committer?.backlog ?? 0) + this.#unsavedSize;
  }

  /** @internal */
  refuse({ done, confirmed }: Write, error: GunError): void {
    this.host.soon(() => {
      attempt(this.host, done, error);
      attempt(this.host, confirmed, error);
    });
  }

  /** @internal Brings a range from the store into the cache. */
  async load(range: Range): Promise<void> {
    const entries = (await this.reader?.read(range)) ?? [];
    let taken = 0;
    for (; this.host.pause && taken + LOAD_SLICE < entries.length; taken += LOAD_SLICE) {
      this.takeLoaded(entries.slice(taken, taken + LOAD_SLICE));
      await this.host.pause();
    }
    this.takeLoaded(taken > 0 ? entries.slice(taken) : entries);
  }

  /** @internal Caches entries that are in the store already. */
  takeLoaded(entries: readonly Entry[]): void {
    this.interests.notify(this.#cache(this.withoutRetracted(entries)));
    this.trim();
  }

  /** @internal Takes refused entries back. The caller tells watchers, once it knows what takes their place. */
  retract(entries: readonly Entry[]): void {
    for (const entry of entries) {
      this.graph.retract(entry);
      this.#retracted.add(versionId(entry));
    }
    for (const id of this.#retracted) if (this.#retracted.size > REMEMBERED_REFUSALS) this.#retracted.delete(id);
    if (!this.committer) return;
    // A store retracts before it merges, and these entries may still be waiting in the open group.
    this.committer.split();
    for (const entry of entries) this.committer.group().retract.push(entry);
  }

  /** @internal */
  withoutRetracted(entries: readonly Entry[]): readonly Entry[] {
    return this.#retracted.size === 0 ? entries : entries.filter((entry) => !this.#retracted.has(versionId(entry)));
  }

  /** @internal Runs `task` in about a second, unless the replica closes first. */
  retry(task: () => void): void {
    if (this.closed || this.#retries.push(task) > 1) return;
    this.#stopRetrying = this.host.after(RETRY_MS, () => {
      for (const due of this.#retries.splice(0)) due();
    });
  }

  /** @internal Once the cache has outgrown its budget, drops whatever is unwatched and safe elsewhere. */
  trim(): void {
    // Waiting for the cache to double keeps the cost of a sweep in proportion when much of it is watched.
    if (this.#growth < Math.max(this.limits.cacheSize, this.#watchedSize)) return;
    if (!this.store && !this.outbox?.isAllConfirmed) return;
    const uncommitted = new Set(
      [...(this.committer?.uncommitted() ?? []), ...this.#unsaved].flatMap(({ entries }) => entries),
    );
    this.#growth = this.#watchedSize = 0;
    for (const [soul, atMs] of this.#strays) if (this.host.now() - atMs > this.lackMs) this.#strays.delete(soul);
    const awaited = this.store ? undefined : this.#deferral.linkedSouls();
    for (const [soul, node] of this.graph.nodes) {
      if (this.#strays.has(soul) || awaited?.has(soul)) continue;
      for (const entry of node.values()) {
        if (uncommitted.has(entry) || this.interests.covers(entry)) this.#watchedSize += entrySize(entry);
        else node.delete(entry.field);
      }
      if (node.size === 0) this.graph.nodes.delete(soul);
    }
  }

  #faultIn(entries: readonly Entry[]): GunError | undefined {
    const { limits, clock } = this;
    let horizon: number | undefined;
    for (const entry of entries) {
      if (typeof entry.value === 'string' && entry.value.length > limits.valueSize) {
        return overLimit(limits, 'valueSize', undefined, where(entry));
      }
      if (entry.state > clock.latest) {
        horizon ??= clock.now() + limits.horizonMs;
        if (entry.state > horizon) return overLimit(limits, 'horizonMs', 'FUTURE_STATE', where(entry));
      }
      if (this.store && isKeyTooLong(entry)) {
        return new GunError('LIMIT_EXCEEDED', `Over the key limit of ${MAX_KEY_BYTES} bytes at ${where(entry)}`);
      }
    }
    return undefined;
  }

  /** Returns the entries that won. */
  #cache(entries: readonly Entry[]): readonly Entry[] {
    const { clock } = this;
    let won: Entry[] | undefined;
    let horizon: number | undefined;
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index] as Entry;
      if (!this.graph.merge(entry)) {
        won ??= entries.slice(0, index);
        continue;
      }
      won?.push(entry);
      this.#growth += entrySize(entry);
      if (entry.state <= clock.latest) continue;
      horizon ??= clock.now() + this.limits.horizonMs;
      if (entry.state < horizon) clock.observe(entry.state);
    }
    return won ?? entries;
  }

  #merge(write: Write): void {
    const { committer, outbox, limits } = this;
    if (this.closed) return this.refuse(write, new GunError('CLOSED', 'The database is closed'));
    const backlog = Math.max(this.backlog, write.offer ? 0 : (outbox?.size ?? 0));
    if (backlog > limits.backlogSize) return this.refuse(write, overLimit(limits, 'backlogSize', 'BUSY'));

    if (this.#retracted.size > 0) for (const entry of write.entries) this.#retracted.delete(versionId(entry));
    const change: Change = { write, won: this.#cache(write.entries) };
    // The write takes its place in every queue before a watcher can make another.
    const awaitsPeer = outbox?.add(change);
    change.isForwarded = awaitsPeer;
    if (write.confirmed && !awaitsPeer) {
      this.refuse({ entries: [], confirmed: write.confirmed }, new GunError('NO_PEER', 'There is no peer to confirm'));
    }
    if (committer) committer.add(change, sizeOf(write.entries));
    else if (write.done && !write.done.isUnawaited && !awaitsPeer) this.#ackSoon(write.done);
    if (change.won.length > 0) this.emit('change', change);

    const outer = this.isLocalWrite;
    this.isLocalWrite = !write.peer && !write.offer;
    this.interests.notify(change.won, write);
    this.isLocalWrite = outer;
    if (committer) return;
    if (write.peer?.url ? !write.answers : awaitsPeer && this.interests.index.following > 0) {
      for (const entry of change.won) if (!this.interests.covers(entry)) this.#strays.set(entry.soul, this.host.now());
    }
    change.stored = change.won;
    this.emit('commit', change);
    this.trim();
  }

  #ackSoon(done: Done): void {
    if (this.#acks.push(done) > 1) return;
    this.host.soon(() => {
      for (const due of this.#acks.splice(0)) attempt(this.host, due, undefined);
    });
  }

  #committed(group: Group, error?: GunError): void {
    if (error && !this.#isStoreFailing) this.host.report(error);
    this.#isStoreFailing = !!error;
    if (error) this.#keepUnsaved(group);
    for (const change of group.changes) {
      // A commit that failed may have taken effect all the same, so its retry cannot tell what is news.
      if (change.write.offer && !change.write.peer) change.stored = change.write.entries;
      change.afterCommit?.();
      if (!error) this.emit('commit', change);
      if (!error && this.announce) this.announce(change);
      else attempt(this.host, change.write.done, error);
    }
    this.trim();
  }

  #keepUnsaved({ changes, retract, side, size }: Group): void {
    if (this.#unsaved.length === 0) this.retry(() => this.#saveAgain());
    if (this.#unsaved.length < MOST_SEPARATE_RETRIES) this.#unsaved.push({ entries: [], groups: [] });
    const unsaved = this.#unsaved.at(-1) as Unsaved;
    for (const { write } of changes) for (const entry of write.entries) unsaved.entries.push(entry);
    unsaved.groups.push({ retract, side });
    this.#unsavedSize += size;
  }

  #saveAgain(): void {
    this.#unsavedSize = 0;
    for (const { entries, groups } of this.#unsaved.splice(0)) {
      this.committer?.split();
      this.#merge({ entries: this.withoutRetracted(entries), offer: true });
      for (const { side } of groups) this.outbox?.save(side.keys());
      const retracted = groups.flatMap(({ retract }) => retract);
      if (retracted.length > 0) this.retract(retracted);
    }
    this.committer?.split();
  }
}
