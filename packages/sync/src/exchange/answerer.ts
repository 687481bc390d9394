import { type Entry, GunError, isNodeRange, soleField, toGunError } from '@x/graph';
import { Queue } from '../model/collections.js';
import type { Query } from '../model/query.js';
import { Buckets } from '../protocol/buckets.js';
import { type Get, weightOf } from '../protocol/get.js';
import { type Doubt, failure } from '../protocol/message.js';
import type { Replica } from '../replica/replica.js';
import type { Peer } from '../session/peer.js';
import { drained, Reply } from './reply.js';
import { type Screen, scan, screenFor } from './scan.js';

/** Enough for small reads to share a call to the store, and few enough that large ones fit in memory. */
const MOST_AT_ONCE = 32;

/** The last failure to read that each replica has reported. A failing store fails every get in the same way. */
const reported = new WeakMap<Replica, string>();

export interface Job {
  readonly get: Get;
  /** Set to stop the answer. */
  cancelled?: boolean;
  /** Takes the place of the read rules, and must include them. */
  readonly screen?: Screen | undefined;
  /** Called just before the data is read, and says if some may be missing. Any later change is the caller's to deliver. */
  start?(): Doubt | undefined;
  follows?(soul: string, link: Entry): void;
  passes?(entry: Entry): void;
  failed?(): void;
  /** Called last, however it went. */
  ended?(): void;
}

/** Answers one peer's gets from the replica's own data, a few at a time. */
export class Answerer {
  /** The weight of the gets that wait their turn. */
  backlog = 0;
  readonly #replica: Replica;
  readonly #peer: Peer;
  readonly #jobs = new Queue<Job>();
  #running = 0;

  constructor(replica: Replica, peer: Peer) {
    this.#replica = replica;
    this.#peer = peer;
  }

  /** A job may have to wait for something `first`, and is part of the backlog meanwhile. */
  add(job: Job, first?: Promise<void>): void {
    this.backlog += weightOf(job.get);
    if (first) first.then(() => this.#enqueue(job));
    else this.#enqueue(job);
  }

  #enqueue(job: Job): void {
    this.#jobs.push(job);
    if (this.#running < MOST_AT_ONCE) this.#work();
  }

  async #work(): Promise<void> {
    this.#running++;
    while (this.#jobs.length > 0 && !this.#peer.closed) {
      const job = this.#jobs.shift() as Job;
      this.backlog -= weightOf(job.get);
      try {
        if (!job.cancelled) await this.#answer(job);
      } catch (cause) {
        job.failed?.();
        const error = toGunError(cause, 'STORE_FAILED');
        if (!this.#replica.closed && reported.get(this.#replica) !== error.message) this.#replica.host.report(error);
        reported.set(this.#replica, error.message);
        this.#peer.send(failure(job.get.id, error));
      }
      job.ended?.();
    }
    this.#running--;
  }

  async #answer(job: Job): Promise<void> {
    const replica = this.#replica;
    const peer = this.#peer;
    const { id, query, prints, salt = 0, pull, reverse } = job.get;
    const options = { screen: job.screen ?? screenFor(replica, peer), follows: job.follows, passes: job.passes };
    const reply = new Reply(peer, id);
    const isWanted = (): boolean => !job.cancelled && !peer.closed;
    let { budget = Infinity } = job.get;
    let isEmpty = true;
    const send = (part: Query): Promise<boolean> =>
      scan(replica, part, options, async (rows) => {
        for (const row of rows) {
          isEmpty = false;
          reply.add(row);
          budget -= typeof row.entry.value === 'string' ? row.entry.value.length : 9;
          if (budget <= 0) return false;
        }
        await drained(replica, peer);
        return isWanted();
      });

    const doubt = job.start?.();
    let differ: number[] | undefined;
    if (prints) {
      const buckets = Buckets.atBoundsOf(prints, query, salt);
      await scan(replica, query, options, (rows) => {
        for (const row of rows) buckets.add(row);
        return isWanted();
      });
      isEmpty = buckets.rows === 0;
      differ = buckets.differingFrom(prints);
      if (pull) for (const index of differ) if (isWanted()) await send(buckets.range(index));
    } else await send(reverse ? { ...query, reverse } : query);
    const isDenied = isEmpty && replica.plugins.screenAsks && (await this.#isDenied(query));
    if (!isWanted()) return;
    // The subscription stands, since a later value may be one that the peer can see.
    if (isDenied) peer.send(failure(id, new GunError('READ_DENIED', 'Reading this is not allowed')));
    else reply.end(differ, doubt);
  }

  /** Only one field or one whole node can be denied. Any other range is filtered. */
  async #isDenied(query: Query): Promise<boolean> {
    if (!soleField(query) && !isNodeRange({ from: query.from, to: query.to })) return false;
    return (await this.#replica.plugins.screenAsks?.([query.from], this.#peer))?.length === 0;
  }
}
