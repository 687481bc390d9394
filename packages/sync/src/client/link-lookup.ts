import { beats, type Entry, fieldRange, type Key } from '@x/graph';
import { greet } from '../exchange/handshake.js';
import type { Hub } from '../exchange/hub.js';
import { type Asked, errorOf, type Outcome, request } from '../exchange/request.js';
import { isTemporary } from '../model/errors.js';
import { writeFrom } from '../replica/write.js';
import type { Peer } from '../session/peer.js';

/** What the upstreams said of one field. */
export interface LookupResult {
  /** The latest entry that any of them holds. */
  readonly entry: Entry | undefined;
  /** One of them would not say. */
  readonly isHidden: boolean;
  /** A relay that is away, ours or one behind ours, may hold something later. */
  readonly isUnsure: boolean;
}

/**
 * Asks every connected upstream what one field holds. The cache cannot tell, as a local write may cover the answer.
 * It never ends without an answer. Once it has one, a peer that is still silent gets `lackMs` more, and so does one that
 * is about to connect, if the others hold nothing.
 */
export class LinkLookup {
  readonly #hub: Hub;
  readonly #key: Key;
  readonly #done: (result: LookupResult) => void;
  readonly #answered = new Set<Peer>();
  /** The peers that owe an answer, each with its latest get. */
  readonly #awaited = new Map<Peer, Asked>();
  #result: LookupResult | undefined;
  #stopTimer: (() => void) | undefined;
  #stopListening: (() => void) | undefined;
  #isOver = false;

  constructor(hub: Hub, key: Key, done: (result: LookupResult) => void) {
    this.#hub = hub;
    this.#key = key;
    this.#done = done;
    this.#askAll();
  }

  cancel(): void {
    this.#isOver = true;
    this.#stopTimer?.();
    this.#stopListening?.();
    for (const asked of this.#awaited.values()) asked.cancel();
    this.#awaited.clear();
  }

  #askAll(): void {
    for (const peer of this.#hub.online) this.#ask(peer);
  }

  /** The get subscribes, since only then does a relay ask the relays behind it. */
  #ask(peer: Peer, once?: true): void {
    const { soul, field } = this.#key;
    const found: Entry[] = [];
    const earlier = this.#awaited.get(peer);
    const asked = request(this.#hub, peer, {
      query: fieldRange(soul, field),
      x: once && { once },
      part: (entries) => found.push(...entries.filter((entry) => entry.soul === soul && entry.field === field)),
      end: (outcome) => this.#isOver || this.#ended(peer, outcome, found, once),
    });
    this.#awaited.set(peer, asked);
    earlier?.cancel();
  }

  #ended(peer: Peer, outcome: Outcome, found: readonly Entry[], once?: true): void {
    const hub = this.#hub;
    const isLate =
      outcome.kind === 'failed' ? isTemporary(outcome.error) : 'doubt' in outcome && outcome.doubt === 'waiting';
    if (peer.closed && (isLate || outcome.kind !== 'answered')) this.#leave(peer);
    else if (isLate) hub.replica.retry(() => this.#isOver || (peer.closed ? this.#leave(peer) : this.#ask(peer)));
    // A relay that has no room for another subscription still answers from its own data.
    else if (errorOf(outcome)?.code === 'LIMIT_EXCEEDED' && !once) this.#ask(peer, true);
    else if (outcome.kind === 'silent') this.#probe(peer);
    else if (found.length === 0 || hub.replica.plugins.writeGuards.length === 0) this.#take(peer, found, outcome);
    else {
      const checked = hub.replica.pipeline.check(writeFrom({ kind: 'replacement', peer }, found));
      checked.then(({ allowed }) => this.#take(peer, allowed, outcome));
    }
  }

  /** From GUN, silence can mean "nothing here", but only if the peer is there to be silent. It answers any handshake. */
  #probe(peer: Peer): void {
    const { receivedFrames } = peer;
    const check = (): void => {
      if (this.#isOver || !this.#awaited.has(peer)) return;
      if (peer.closed) this.#leave(peer);
      else if (peer.extended) this.#ask(peer);
      else if (peer.receivedFrames > receivedFrames || (peer.pid === undefined && receivedFrames > 0))
        this.#take(peer, []);
      else this.#hub.replica.retry(check);
    };
    greet(this.#hub, peer);
    this.#hub.replica.retry(check);
  }

  #take(peer: Peer, found: readonly Entry[], outcome?: Outcome): void {
    if (this.#isOver) return;
    let entry = this.#result?.entry;
    for (const other of found) if (beats(other, entry)) entry = other;
    const isUnsure = !!this.#result?.isUnsure || (outcome?.kind === 'answered' && outcome.doubt === 'offline');
    this.#result = { entry, isHidden: !!this.#result?.isHidden || outcome?.kind === 'failed', isUnsure };
    this.#answered.add(peer);
    this.#leave(peer);
  }

  #leave(peer: Peer): void {
    this.#awaited.get(peer)?.cancel();
    this.#awaited.delete(peer);
    if (this.#result) this.#finishIfAllHeard(this.#result);
    else if (this.#awaited.size === 0) this.#askAll();
  }

  #finishIfAllHeard({ entry }: LookupResult): void {
    const hub = this.#hub;
    const unasked = entry ? [] : hub.online.filter((peer) => !this.#answered.has(peer) && !this.#awaited.has(peer));
    if (this.#awaited.size + unasked.length === 0 && (entry || !hub.expectsUpstream)) return this.#finish();
    this.#stopTimer ??= hub.host.after(hub.replica.lackMs, () => this.#finish());
    this.#stopListening ??= hub.on(
      'upstreams',
      () => this.#isOver || this.#finishIfAllHeard(this.#result as LookupResult),
    );
    for (const peer of unasked) this.#ask(peer);
  }

  #finish(): void {
    const result = this.#result as LookupResult;
    const isUnsure = result.isUnsure || this.#awaited.size > 0 || this.#hub.isAnyUpstreamAway;
    this.cancel();
    this.#done({ ...result, isUnsure });
  }
}
