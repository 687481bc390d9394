import { beats, type Entry, fieldRange, type GunError } from '@x/graph';
import { request } from '../exchange/request.js';
import { isTemporary, MEGABYTE, overLimit } from '../model/limits.js';
import { encodeGraphs, errorIn } from '../protocol/message.js';
import { joined } from '../replica/write.js';
import type { Peer } from '../session/peer.js';
import type { Network } from './network.js';
import type { Outbox, Parcel } from './outbox.js';

/** How much may await acks from one peer. */
const WINDOW_SIZE = MEGABYTE;
/** GUN acks about 250 ms after a write, and never acks what it already holds. After this long, we ask. */
const PLAIN_ACK_WAIT_MS = 1000;
/** A message's members other than its graph. */
const ENVELOPE_SIZE = 100;

/** Carries the outbox to one peer, in order, over one connection. */
export class Courier {
  readonly #network: Network;
  readonly #peer: Peer;
  readonly #outbox: Outbox;
  #queue: Parcel[] = [];
  #next = 0;
  #unackedSize = 0;
  /** Under read rules: what the peer may see of each parcel that it may not see whole. */
  readonly #visible = new WeakMap<Parcel, readonly Entry[]>();
  #lastScreened: Promise<void> | undefined;

  constructor(network: Network, peer: Peer, outbox: Outbox) {
    this.#network = network;
    this.#peer = peer;
    this.#outbox = outbox;
    for (const entries of outbox.unreplaced.splice(0)) this.#replace(entries);
  }

  add(parcel: Parcel): void {
    const { entries } = parcel;
    const screened = this.#network.replica.screen?.(entries, this.#peer);
    if (!screened) return this.#enqueue(parcel);
    this.#lastScreened = Promise.all([screened, this.#lastScreened]).then(([visible]) => {
      if (visible.length < entries.length) this.#visible.set(parcel, visible);
      if (visible.length > 0) this.#enqueue(parcel);
      else this.#confirmed(parcel);
    });
  }

  #enqueue(parcel: Parcel): void {
    if (this.#queue.length === 0 && this.#hasRoom) return this.#send(parcel);
    this.#queue.push(parcel);
    this.#pump();
  }

  get #hasRoom(): boolean {
    return this.#unackedSize < WINDOW_SIZE && !this.#peer.closed;
  }

  #pump(): void {
    if (this.#queue.length === 0) return;
    while (this.#next < this.#queue.length && this.#hasRoom) this.#send(this.#queue[this.#next++] as Parcel);
    if (this.#next * 2 < this.#queue.length) return;
    this.#queue = this.#queue.slice(this.#next);
    this.#next = 0;
  }

  #send(parcel: Parcel): void {
    const peer = this.#peer;
    const { replica, host } = this.#network;
    const { size, graph } = parcel;
    const visible = replica.screen && parcel.entries.length > 0 ? this.#visible.get(parcel) : undefined;
    const entries = visible ?? parcel.entries;
    const graphs =
      graph && !visible && graph.length <= peer.graphSize ? [graph] : encodeGraphs(entries, peer.graphSize);
    parcel.graph = undefined;
    if (graphs.length === 0) return;
    if (graphs.some(({ length }) => length + ENVELOPE_SIZE > peer.frameSize)) {
      const error = overLimit({ ...replica.limits, frameSize: peer.frameSize }, 'frameSize');
      return host.soon(() => this.#refused(parcel, error));
    }

    let stopTimer: (() => void) | undefined;
    let landed = false;
    const land = (outcome: GunError | 'confirmed' | 'unknown'): void => {
      if (landed) return;
      landed = true;
      stopTimer?.();
      if (!peer.closed) for (const id of ids) peer.handlers.delete(id);
      parcel.flights--;
      this.#unackedSize -= size;
      if (outcome === 'confirmed') this.#confirmed(parcel);
      else if (outcome !== 'unknown' && !isTemporary(outcome)) this.#refused(parcel, outcome);
      else if (!peer.closed) this.#retry(parcel);
      this.#pump();
    };
    const acked = joined(graphs.length, (error) => land(error ?? 'confirmed'));
    const rest = !peer.extended ? ',"ok":{"@":1,"/":1}' : parcel.isPatient ? ',"ok":1,"x":{"patient":true}' : ',"ok":1';
    parcel.flights++;
    this.#unackedSize += size;
    const ids = graphs.map((part) => {
      const id = peer.sendGraph(part, rest, (answer) => {
        if (!answer) return land('unknown');
        if (!answer.ok && !answer.err) return;
        peer.handlers.delete(id);
        acked(errorIn(answer));
      });
      return id;
    });
    if (peer.extended || landed) return;
    stopTimer = host.after(PLAIN_ACK_WAIT_MS, () =>
      this.#readBack(entries, (holdsAll) => land(holdsAll ? 'confirmed' : 'unknown')),
    );
  }

  #confirmed(parcel: Parcel): void {
    // A later write may have covered these entries and been rolled back before the peer held them.
    if (parcel.own && parcel.rollbacks !== this.#outbox.rollbacks) this.#network.takeOffer(parcel.entries, this.#peer);
    if (this.#visible.has(parcel)) this.#outbox.settleInPart(parcel, this.#peer);
    else this.#outbox.settle(parcel);
  }

  /** GUN may ignore a write for ever, so once another peer has confirmed it, only our own peers get it again. */
  #retry(parcel: Parcel): void {
    this.#network.replica.retry(() => {
      if (this.#peer.extended || this.#outbox.has(parcel)) this.add(parcel);
    });
  }

  /** Reads these fields from the peer into the replica, and says whether it holds each entry or a later one. */
  #readBack(entries: readonly Entry[], done: (holdsAll: boolean, found: Entry[]) => void): void {
    const found: Entry[] = [];
    const missing = new Set(entries);
    const read = joined(entries.length, () => done(missing.size === 0, found));
    const ask = (ours: Entry): unknown =>
      request(this.#network, this.#peer, {
        query: fieldRange(ours.soul, ours.field),
        x: { once: true },
        part(held) {
          const theirs = held.find(({ soul, field }) => soul === ours.soul && field === ours.field);
          if (theirs) found.push(theirs);
          if (theirs && !beats(ours, theirs)) missing.delete(ours);
        },
        end: (error) => {
          if (!error || !isTemporary(error)) read();
          else this.#network.replica.retry(() => (this.#peer.closed ? read() : ask(ours)));
        },
      });
    entries.forEach(ask);
  }

  /** Another peer may still take the write. If none can, it is rolled back to what this peer holds. */
  #refused(parcel: Parcel, error: GunError): void {
    if (parcel.flights > 0 || !this.#outbox.has(parcel)) return;
    const { index } = this.#network.replica.interests;
    const watched = parcel.own && !this.#peer.closed ? parcel.entries.filter((entry) => index.covers(entry)) : [];
    if (watched.length === 0) return this.#rollBack(parcel, error, []);
    // What takes a watched value's place is fetched first, so that no listener sees a gap between the two.
    parcel.flights++;
    const replaceWith = (entries: readonly Entry[]): void => {
      if (--parcel.flights === 0 && this.#outbox.has(parcel)) this.#rollBack(parcel, error, entries);
    };
    this.#readBack(watched, (_, entries) => {
      const { gate } = this.#network.replica;
      if (!gate) return replaceWith(entries);
      // Guards may take their time, so they too come before the rollback.
      const write = { entries, peer: this.#peer, offer: true, isReplacement: true, done: () => replaceWith([]) };
      gate(write, (allowed) => replaceWith(allowed.entries));
    });
  }

  /** The read that follows brings whatever lost to the write while it stood. */
  #rollBack(parcel: Parcel, error: GunError, replacements: readonly Entry[]): void {
    const network = this.#network;
    const { entries, own } = parcel;
    const waiters = parcel.waiters.splice(0);
    const report = (): void => {
      if (own) network.replica.interests.notify(entries);
      this.#outbox.answer(waiters, error);
      network.emit('refused', { error, entries });
    };
    if (own) network.replica.retract(entries);
    this.#outbox.rollbacks++;
    this.#outbox.settle(parcel);
    parcel.entries = [];
    if (replacements.length > 0) {
      network.replica.write({ entries: replacements, peer: this.#peer, offer: true, isJudged: true });
    }
    if (own) this.#replace(entries, report);
    else report();
  }

  #replace(entries: readonly Entry[], done?: () => void): void {
    const caughtUp = this.#network.catchingUp();
    const finish = (): void => {
      if (this.#peer.closed) this.#outbox.unreplaced.push(entries);
      done?.();
      caughtUp();
    };
    if (this.#peer.closed) finish();
    else this.#readBack(entries, finish);
  }
}
