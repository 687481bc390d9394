import { beats, type Entry, type GunError, keyId, toGunError } from '@x/graph';
import type { Hub } from '../exchange/hub.js';
import { Queue } from '../model/collections.js';
import { isTemporary } from '../model/errors.js';
import type { WritePath } from '../model/path.js';
import { LOCAL, REPEAT, writeFrom } from '../replica/write.js';
import { LinkLookup, type LookupResult } from './link-lookup.js';
import type { Outbox } from './outbox.js';
import { type Found, mover, type Plan, planPath } from './path-plan.js';
import type { PendingWrite } from './pending-write.js';
import type { Rollback } from './rollback.js';

/** How many writes behind the first have their paths looked up meanwhile. */
const LOOK_AHEAD = 1000;

/** A write in the queue. Times here are ticks of the resolver's own counter. */
interface Turn {
  readonly pending: PendingWrite;
  readonly queuedAt: number;
  /** The look-ups that it waits for. */
  unanswered: number;
}

interface Lookup {
  readonly asking: LinkLookup;
  readonly waiting: Turn[];
  result?: LookupResult;
  answeredAt: number;
}

/**
 * Passes the outbox's writes on in order, each once its path has been checked at the upstreams. Where a link leads
 * elsewhere than the writer assumed, the write moves there, in the outbox, the cache and the store at once.
 * One resolver lasts for as long as some upstream is connected.
 */
export class PathResolver {
  readonly #hub: Hub;
  readonly #outbox: Outbox;
  readonly #rollback: Rollback;
  readonly #release: (pending: PendingWrite) => void;
  readonly #queue = new Queue<Turn | (() => void)>();
  /** By key id, oldest first. */
  readonly #lookups = new Map<string, Lookup>();
  /** What earlier writes have put in each field, which a look-up that left before them could not see. Oldest first. */
  readonly #written = new Map<string, { entry: Entry; at: number }>();
  #tick = 0;
  /** How many at the front of the queue have started their look-ups. */
  #started = 0;
  #isBusy = true;
  #isClosed = false;

  constructor(hub: Hub, outbox: Outbox, rollback: Rollback, release: (pending: PendingWrite) => void) {
    this.#hub = hub;
    this.#outbox = outbox;
    this.#rollback = rollback;
    this.#release = release;
  }

  /** Nothing leaves the queue until this is called. */
  start(): void {
    this.#isBusy = false;
    this.#advance();
  }

  add(pending: PendingWrite): void {
    if (this.#queue.length === 0 && !this.#isBusy && !pending.isRelative) return this.#release(pending);
    this.#queue.push({ pending, queuedAt: ++this.#tick, unanswered: 0 });
    this.#advance();
  }

  /** Runs `task` when the writes queued so far have been dealt with, or the resolver has closed. */
  after(task: () => void): void {
    this.#queue.push(task);
    this.#advance();
  }

  close(): void {
    this.#isClosed = true;
    for (const { asking } of this.#lookups.values()) asking.cancel();
    for (const step of this.#queue.toArray()) if (typeof step === 'function') step();
  }

  #advance(): void {
    if (this.#isBusy || this.#isClosed) return;
    const queue = this.#queue;
    this.#isBusy = true;
    for (let first = queue.at(0); first && !this.#isClosed; first = queue.at(0)) {
      const turn = typeof first === 'function' ? undefined : first;
      const path = turn?.pending.isRelative && this.#outbox.has(turn.pending) ? turn.pending.path : undefined;
      const plan = turn && path && this.#plan(turn);
      if (path && !plan) break;
      queue.shift();
      this.#started = Math.max(this.#started - 1, 0);
      if (!turn) (first as () => void)();
      else if (
        path &&
        plan &&
        (plan.moves.size + plan.cautiousStates.size > 0 || turn.pending.entries.some(({ state }) => state < path.state))
      )
        return void this.#move(turn, path, plan).then(() => this.start());
      else if (path && plan) this.#stay(turn, path, plan);
      else this.#pass(turn);
    }
    while (this.#started < Math.min(queue.length, LOOK_AHEAD) && !this.#isClosed) {
      const step = queue.at(this.#started++);
      if (typeof step === 'object' && step.pending.isRelative) this.#plan(step);
    }
    this.#isBusy = false;
    this.#forgetOld();
  }

  /** The write goes on as it is. */
  #stay(turn: Turn, path: WritePath, { links }: Plan): void {
    turn.pending.isProvisional = false;
    this.#outbox.setPath(turn.pending, { ...path, links, isVerified: true });
    this.#pass(turn);
  }

  #pass({ pending }: Turn): void {
    if (!this.#outbox.has(pending)) return;
    for (const entry of this.#queue.length > 0 ? pending.entries : []) {
      const id = keyId(entry);
      const earlier = this.#written.get(id);
      if (!beats(entry, earlier?.entry)) continue;
      // Moving one key to the end of a large map again and again gets slower each time.
      if (earlier?.at !== this.#tick) this.#written.delete(id);
      this.#written.set(id, { entry, at: this.#tick });
    }
    this.#release(pending);
  }

  /** What was learnt before the first write in the queue was made is of no use to it, or to any behind it. */
  #forgetOld(): void {
    const first = this.#queue.at(0);
    const since = typeof first === 'object' ? first.queuedAt : Infinity;
    for (const [id, { at }] of this.#written) if (at >= since || !this.#written.delete(id)) break;
    for (const [id, { answeredAt }] of this.#lookups) if (answeredAt >= since || !this.#lookups.delete(id)) break;
  }

  #plan(turn: Turn): Plan | undefined {
    if (turn.unanswered > 0) return undefined;
    return planPath(turn.pending.path as WritePath, (soul, field, isNew): Found | undefined => {
      const id = keyId({ soul, field });
      const lookup = isNew ? undefined : this.#lookUp(turn, id, soul, field);
      if (lookup && !lookup.result) {
        lookup.waiting.push(turn);
        turn.unanswered++;
        return undefined;
      }
      const theirs = lookup?.result?.entry;
      const ours = this.#written.get(id)?.entry;
      const latest = ours && beats(ours, theirs) ? ours : theirs;
      const held = latest && { value: this.#hub.replica.unwrap(latest), state: latest.state };
      return {
        held,
        isHidden: !!lookup?.result?.isHidden,
        isUnsure: !!lookup?.result?.isUnsure,
        isOfSeveral: this.#hub.upstreams.size > 1,
      };
    });
  }

  /** Writes share a look-up, unless it was answered before the later one was made. */
  #lookUp(turn: Turn, id: string, soul: string, field: string): Lookup {
    const known = this.#lookups.get(id);
    if (known && known.answeredAt > turn.queuedAt) return known;
    const asking = new LinkLookup(this.#hub, { soul, field }, (result) => {
      lookup.result = result;
      lookup.answeredAt = ++this.#tick;
      for (const waiting of lookup.waiting.splice(0)) if (--waiting.unanswered === 0) this.#plan(waiting);
      this.#advance();
    });
    const lookup: Lookup = { asking, waiting: [], answeredAt: Infinity };
    this.#lookups.delete(id);
    this.#lookups.set(id, lookup);
    return lookup;
  }

  /** Rewrites a write as the plan says, in the outbox, the cache and the store, and passes it on. Never rejects. */
  async #move(turn: Turn, path: WritePath, plan: Plan): Promise<void> {
    const hub = this.#hub;
    const { replica } = hub;
    const { pending } = turn;
    const move = mover(plan, path);
    const [kept, from, moved]: [Entry[], Entry[], Entry[]] = [[], [], []];
    for (const entry of pending.entries) {
      const decoded = { ...entry, value: replica.unwrap(entry) };
      const placed = move(decoded);
      if (placed === decoded) kept.push(entry);
      else {
        from.push(entry);
        moved.push(placed);
      }
    }
    const to = await this.#encode(moved, path).catch((cause) => toGunError(cause, 'REFUSED'));
    // A guard may refuse an early state, as for data that expires. The links then keep the write's own.
    if (to instanceof Error && plan.cautiousStates.size > 0)
      return this.#move(turn, path, { ...plan, cautiousStates: new Map() });
    const [peer] = hub.online;
    if (this.#isClosed || !peer || !this.#outbox.has(pending)) return;
    // Only the states of its links would rise, which is not worth waiting for an author who may never be back.
    if (!to && plan.moves.size + plan.cautiousStates.size === 0) return this.#stay(turn, path, plan);
    if (!Array.isArray(to)) {
      if (to && !isTemporary(to)) return this.#rollback.refuse(pending, to, peer);
      // It steps out of line, so that a write whose author is away does not hold up everyone else's.
      return replica.retry(() => this.#isClosed || this.add(pending));
    }
    pending.isProvisional = plan.isProvisional;
    replica.retract(from);
    this.#outbox.rewrite(pending, kept.concat(to), { ...path, links: plan.links, isVerified: true });
    replica.merge(writeFrom(REPEAT, to));
    replica.showRetracted(from);
    if (from.length > 0) hub.emit('moved', { from, to });
    if (pending.entries.length === 0) this.#outbox.settle(pending);
    this.#pass(turn);
    const replaced = new Set(to.map(keyId));
    const vacated = from.filter((entry) => !replaced.has(keyId(entry)));
    this.#rollback.refetch(vacated, peer);
  }

  /** The moved entries as they will be stored, or nothing if that must wait. Rejects if they are not allowed there. */
  async #encode(moved: Entry[], { note }: WritePath): Promise<Entry[] | undefined> {
    const { replica } = this.#hub;
    const sealed = await replica.plugins.reseal(moved, note);
    if (!sealed) return undefined;
    const { allowed, error } = await replica.pipeline.check(writeFrom(LOCAL, sealed));
    const fault: GunError | undefined = error ?? replica.faultIn(sealed);
    if (fault) throw fault;
    return [...allowed];
  }
}
