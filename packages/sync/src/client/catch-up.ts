import { type Entry, inRange, nodeRange, soleSoul, toGunError } from '@x/graph';
import { drained } from '../exchange/reply.js';
import { type Asked, LOST, type Outcome, type Request, request, subscribeWith } from '../exchange/request.js';
import { type Screen, scan } from '../exchange/scan.js';
import { isDenial } from '../model/errors.js';
import type { Query } from '../model/query.js';
import { Buckets, FEW_ROWS } from '../protocol/buckets.js';
import type { Extension } from '../protocol/message.js';
import type { Row } from '../protocol/row.js';
import type { Peer } from '../session/peer.js';
import type { Network } from './network.js';
import { Provenance } from './provenance.js';
import { aheadInNewLinks, Unmatched } from './unmatched.js';

/** How many stretches of a range are compared at once, at the lowest levels where they are many. */
const FAN_OUT = 16;

/**
 * Makes a network's subscriptions transfer only what differs, in both directions: what the peer has that we lack,
 * and what we have that it has lost. Without this, each reconnection loads everything watched again.
 */
export function useCatchUp(network: Network): void {
  const provenance = Provenance.of(network);
  subscribeWith(network, (_, peer, wanted) =>
    wanted.query.limit === undefined
      ? new CatchUp(network, peer, wanted, provenance.screenFor(peer))
      : request(network, peer, wanted),
  );
}

/** One subscription's catch-up. The first get subscribes; those for its stretches only ask. */
class CatchUp implements Asked {
  readonly #network: Network;
  readonly #peer: Peer;
  readonly #wanted: Request;
  readonly #screen: Screen | undefined;
  #subscription: Asked | undefined;
  /** How the subscribing get ended. */
  #outcome: Outcome = LOST;
  #cancelled = false;

  constructor(network: Network, peer: Peer, wanted: Request, screen: Screen | undefined) {
    this.#screen = screen;
    this.#network = network;
    this.#peer = peer;
    this.#wanted = wanted;
    const query = { ...wanted.query, reverse: undefined };
    (peer.extended ? this.#compare(query, true) : this.#fetchPlain(query)).then(
      () => wanted.end(this.#isOver ? LOST : this.#outcome),
      (cause) => {
        if (!isDenial(cause)) this.cancel();
        wanted.end({ kind: 'failed', error: toGunError(cause, 'STORE_FAILED') });
      },
    );
  }

  get id(): string | undefined {
    return this.#subscription?.id;
  }

  get #isOver(): boolean {
    return this.#cancelled || this.#peer.closed;
  }

  cancel(): void {
    if (!this.#cancelled) this.#subscription?.cancel();
    this.#cancelled = true;
  }

  async #compare(query: Query, subscribes: boolean): Promise<void> {
    const { replica, host } = this.#network;
    const salt = (host.random() * 2 ** 30) | 0;
    const buckets = Buckets.even(query, salt);
    let few: Row[] = [];
    await scan(replica, query, { screen: this.#screen }, (rows) => {
      for (const row of rows) buckets.add(row);
      few = buckets.rows > FEW_ROWS ? [] : few.concat(rows);
      return !this.#isOver;
    });
    if (buckets.rows === 0) return void (await this.#ask(query, subscribes));

    const pull = buckets.rows <= FEW_ROWS;
    const unmatched = new Unmatched(few);
    const prints = buckets.prints();
    const last = await this.#ask(query, subscribes, { prints, salt, pull }, unmatched);
    const differ = last.kind === 'answered' && last.differ;
    // Only stretches that were sent, each once: any other would be no narrower, and the comparison would never end.
    const ranges = prints.flatMap((_, index) =>
      Array.isArray(differ) && differ.includes(index) ? buckets.range(index) : [],
    );
    if (pull) return this.#offer(unmatched.rest((row) => ranges.some((range) => inRange(row.entry, range))));
    // Wide stretches go one by one, so that the work under way stays bounded however much differs.
    if (buckets.rows <= FEW_ROWS * FAN_OUT ** 3) await Promise.all(ranges.map((range) => this.#compare(range, false)));
    else for (const range of ranges) await this.#compare(range, false);
  }

  /** GUN has no fingerprints: load it all, then offer what it did not send. */
  async #fetchPlain(query: Query): Promise<void> {
    if (soleSoul(query) === undefined) return this.#pagePlain(query);
    const ours: Row[] = [];
    await scan(this.#network.replica, { ...query, follow: false }, { screen: this.#screen }, (rows) =>
      ours.push(...rows),
    );
    const unmatched = new Unmatched(ours);
    await this.#ask(query, true, undefined, unmatched);
    await this.#offer(unmatched.rest(() => true));
  }

  /** GUN cuts a range of souls off at a size, possibly within a node. */
  async #pagePlain(query: Query): Promise<void> {
    for (let from = query.from; !this.#isOver; ) {
      let lastSoul: string | undefined;
      const page = { ...query, from };
      const match = (entries: readonly Entry[]): void => {
        for (const entry of entries) if (inRange(entry, page) && entry.soul > (lastSoul ?? '')) lastSoul = entry.soul;
      };
      await this.#ask(page, from === query.from, undefined, { match });
      if (lastSoul === undefined) return;
      await this.#ask(nodeRange(lastSoul), false);
      // GUN's keys are soul, \x1b, field. An earlier start would give this node again, and it may fill the page.
      from = { soul: `${lastSoul}\x1c`, field: '' };
    }
  }

  /** Rejects if the peer answers with an error. */
  async #ask(query: Query, subscribes: boolean, x?: Extension, seen?: Pick<Unmatched, 'match'>): Promise<Outcome> {
    const wanted = this.#wanted;
    const { replica } = this.#network;
    const isFollowing = query.follow && this.#peer.extended;
    const ahead: Entry[] = [];
    const last = await new Promise<Outcome>((resolve, reject) => {
      if (this.#isOver) return resolve(LOST);
      const asked = request(this.#network, this.#peer, {
        query,
        answers: wanted.answers,
        x: subscribes ? (wanted.x || x) && { ...wanted.x, ...x } : { ...x, once: true },
        part(entries) {
          seen?.match(entries);
          if (isFollowing) for (const entry of aheadInNewLinks(replica, query, entries)) ahead.push(entry);
          wanted.part?.(entries);
        },
        end: (outcome) => {
          if (outcome.kind === 'answered') wanted.part?.([]);
          if (subscribes) this.#outcome = outcome;
          if (outcome.kind === 'failed') reject(outcome.error);
          else resolve(outcome);
        },
      });
      if (subscribes) this.#subscription = asked;
    });
    if (ahead.length > 0) await this.#offer((await this.#screen?.(ahead)) ?? ahead);
    return last;
  }

  async #offer(entries: readonly Entry[]): Promise<void> {
    const { replica, delivery } = this.#network;
    if (this.#isOver || entries.length === 0) return;
    await new Promise<void>((resolve) => delivery.afterRestore(resolve));
    // The outbox takes unconfirmed writes to upstreams, but not to a relay that has dialled this one.
    const { outbox } = delivery;
    const isUpstream = this.#peer.role === 'upstream';
    const owed = isUpstream
      ? outbox.withoutUnconfirmed(entries)
      : entries.filter((entry) => !outbox.assumed.has(entry));
    this.#peer.sendEntries(replica.cache.withoutRetracted(owed));
    await drained(replica, this.#peer);
  }
}
