import { beats, type Entry, fromWire, GunError, keyId, linkedSoul } from '@x/graph';
import { attempt, randomId } from '../model/host.js';
import { encodeGraphs } from '../protocol/message.js';
import { type Change, type Done, joined, PATIENCE_MS, sizeOf, versionId, type Write } from '../replica/write.js';
import type { Peer } from '../session/peer.js';
import type { Network } from './network.js';
import { Courier } from './outbox-sender.js';

/** Side-table rows: this prefix and a unique name, to a graph in wire form. Instances that share a store never clash. */
const PREFIX = 'outbox/';

/** One unconfirmed write. */
export interface Parcel {
  readonly name: string;
  entries: readonly Entry[];
  size: number;
  /** The entries in wire form, kept only between storing them and first sending them. */
  graph?: string | undefined;
  waiters: Done[];
  /** How many peers it is with right now. */
  flights: number;
  /** Written here. A relay does not roll back what it has taken from others. */
  readonly own: boolean;
  /** How many writes had been rolled back when this one was made. Absent if that was in an earlier run. */
  rollbacks?: number;
  /** One of a stream of writes that nobody waits for. */
  isPatient?: boolean | undefined;
  /** The URLs of the peers that hold as much of it as read rules let them, which is not all. */
  partlyAt?: (string | undefined)[];
}

/** The writes that no dialled peer has confirmed. They are committed with their data, and outlive a restart. */
export class Outbox {
  size = 0;
  rollbacks = 0;
  /** Until then, a write that nobody waits for continues a stream of them. */
  streamEndMs = 0;
  /** Rolled-back entries whose replacements were being read when the connection ended. */
  readonly unreplaced: (readonly Entry[])[] = [];
  readonly #network: Network;
  readonly #parcels = new Map<string, Parcel>();
  readonly #couriers = new Map<Peer, Courier>();
  /** The parcel that holds each field's latest write, among those queued while offline. */
  readonly #latest = new Map<string, { entry: Entry; parcel: Parcel }>();
  readonly #instance: string;
  #sequence = 0;
  /** The parcels' entries. Kept only from when a catch-up asks until the outbox is next empty. */
  #versions: Set<string> | undefined;
  #restored: boolean | undefined;
  #holdsSoleCopy = false;

  constructor(network: Network) {
    this.#network = network;
    this.#instance = randomId(network.host);
    network.on('hi', (peer) => {
      if (peer.url === undefined) return;
      const courier = new Courier(network, peer, this);
      this.#couriers.set(peer, courier);
      this.#latest.clear();
      for (const parcel of this.#parcels.values()) courier.add(parcel);
    });
    network.on('bye', (peer) => this.#couriers.delete(peer));
  }

  get count(): number {
    return this.#parcels.size;
  }

  get isEmpty(): boolean {
    return this.count === 0 && !this.isRestoring;
  }

  /** Whatever the cache holds, a peer holds too. */
  get isAllConfirmed(): boolean {
    return this.count === 0 && !this.#holdsSoleCopy && this.#network.diallers.size > 0;
  }

  /** The entries that are in no parcel. The others must reach a peer as whole writes, or not at all. */
  withoutUnconfirmed(entries: readonly Entry[]): readonly Entry[] {
    if (this.count === 0) return entries;
    this.#versions ??= new Set([...this.#parcels.values()].flatMap((parcel) => parcel.entries.map(versionId)));
    return entries.filter((entry) => !this.#versions?.has(versionId(entry)));
  }

  get isRestoring(): boolean {
    return this.#restored === false;
  }

  has(parcel: Parcel): boolean {
    return this.#parcels.has(parcel.name);
  }

  /** Takes up the parcels that earlier runs, or other instances on this store, left unconfirmed. */
  restore(): void {
    const { replica, host } = this.#network;
    if (!replica.store || this.isRestoring) return;
    this.#restored = false;
    replica.store.readSide(PREFIX).then(
      (rows) => {
        for (const [name, graph] of rows) {
          if (name.includes(this.#instance) || this.#parcels.has(name)) continue;
          attempt(host, () => this.#queue(this.#parcel(name, fromWire(JSON.parse(graph)), name.endsWith('.own'))), 0);
        }
        this.#restored = true;
        this.#network.statusMayChange();
      },
      () =>
        replica.retry(() => {
          this.#restored = undefined;
          this.restore();
        }),
    );
  }

  /** Returns whether the write now waits for a peer. */
  add(change: Change): boolean {
    const { write } = change;
    const { replica, diallers, host } = this.#network;
    // What came from a dialled peer is already upstream. An offer with no sender is this replica retrying its store.
    if (write.peer ? write.peer.url !== undefined : write.offer) return false;
    if (diallers.size === 0) {
      this.#holdsSoleCopy = true;
      return false;
    }
    // With no store, only the cache can tell that a write has come round a ring of relays.
    if ((write.offer || write.peer?.relay) && !replica.store && change.won.length === 0) return false;

    const name = this.#nameFor(write);
    const parcel = this.#parcel(name, write.entries, !write.peer);
    parcel.rollbacks = this.rollbacks;
    if (write.confirmed) parcel.waiters.push(write.confirmed);
    if (write.done?.isUnawaited && !write.offer) {
      const nowMs = host.now();
      parcel.isPatient = nowMs < this.streamEndMs;
      this.streamEndMs = nowMs + PATIENCE_MS;
      if (!replica.store) parcel.waiters.push(write.done);
    } else if (!replica.store && write.done && !write.offer) {
      const done = joined(1, write.done);
      const stop = host.after(replica.lackMs, () => attempt(host, done, new GunError('TIMEOUT', 'No ACK yet.')));
      parcel.waiters.push(stop, done);
    }
    if (write.entries.length === 0) host.soon(() => this.settle(parcel));
    if (replica.store) this.save([name]);
    if (write.peer && replica.store) {
      // A peer's write goes on only if the store finds it to be news. That is what ends its trip round a ring.
      change.afterCommit = () => (change.stored?.length === 0 ? this.settle(parcel) : this.#queue(parcel));
    } else this.#queue(parcel);
    return true;
  }

  /** Makes the side table agree with these parcels as they are now. */
  save(names: Iterable<string>): void {
    const { committer, closed } = this.#network.replica;
    if (!committer || closed) return;
    for (const name of names) {
      const parcel = this.#parcels.get(name);
      if (parcel) [parcel.graph] = encodeGraphs(parcel.entries, Infinity);
      committer.group().side.set(name, parcel?.graph ?? null);
    }
  }

  /** Removes a parcel, and tells whoever still waits for it that it is confirmed. */
  settle(parcel: Parcel): void {
    if (!this.#parcels.delete(parcel.name)) return;
    this.size -= parcel.size;
    if (this.count === 0) this.#versions = undefined;
    if (this.#versions) for (const entry of parcel.entries) this.#versions.delete(versionId(entry));
    this.save([parcel.name]);
    this.#network.statusMayChange();
    this.answer(parcel.waiters);
    if (this.count === 0) this.#network.replica.trim();
  }

  /** A peer holds all of the parcel that it may see. The parcel is kept for any other, which may be allowed more. */
  settleInPart(parcel: Parcel, { url }: Peer): void {
    const partlyAt = [...new Set(parcel.partlyAt).add(url)];
    parcel.partlyAt = partlyAt;
    if (!this.#network.urls.every((other) => partlyAt.includes(other))) return;
    this.#holdsSoleCopy = true;
    this.settle(parcel);
  }

  answer(waiters: Done[], error?: GunError): void {
    for (const waiter of waiters.splice(0)) attempt(this.#network.host, waiter, error);
  }

  close(): void {
    const error = new GunError('CLOSED', 'The database closed before a peer confirmed the write');
    for (const { waiters } of this.#parcels.values()) this.answer(waiters, error);
  }

  /** Stored names sort by time. */
  #nameFor({ peer }: Write): string {
    const { store, clock } = this.#network.replica;
    const sequence = this.#sequence++;
    if (!store) return `${sequence}`;
    const time = Math.round(clock.now()).toString(36);
    return `${PREFIX}${time}.${this.#instance}.${sequence.toString(36).padStart(7, '0')}${peer ? '' : '.own'}`;
  }

  #parcel(name: string, entries: readonly Entry[], own: boolean): Parcel {
    const parcel: Parcel = { name, entries, size: sizeOf(entries), waiters: [], flights: 0, own };
    this.#parcels.set(name, parcel);
    this.size += parcel.size;
    if (this.#versions) for (const entry of entries) this.#versions.add(versionId(entry));
    this.#network.statusMayChange();
    return parcel;
  }

  #queue(parcel: Parcel): void {
    for (const courier of this.#couriers.values()) courier.add(parcel);
    if (this.#couriers.size > 0) return;
    parcel.graph = undefined;
    const outdated = new Set<Parcel>();
    for (const entry of parcel.entries) {
      const id = keyId(entry);
      const latest = this.#latest.get(id);
      if (latest && beats(latest.entry, entry)) continue;
      if (latest && latest.parcel !== parcel) outdated.add(latest.parcel);
      this.#latest.set(id, { entry, parcel });
    }
    for (const older of outdated) if (this.has(older)) this.#coalesce(older, parcel);
  }

  /**
   * Drops the entries that later writes have overwritten. Whoever waits for the older parcel then waits for both.
   * The links that lead to what is left stay with it, or a refusal of the later write would cut it off.
   */
  #coalesce(older: Parcel, parcel: Parcel): void {
    const isCurrent = (entry: Entry): boolean => this.#latest.get(keyId(entry))?.parcel === older;
    const isLink = (entry: Entry): boolean => linkedSoul(this.#network.replica.unwrap(entry)) !== undefined;
    const isNeeded =
      older.entries.some(isCurrent) || (older.entries.every(isLink) && parcel.entries.length > older.entries.length);
    const kept = isNeeded ? older.entries.filter((entry) => isCurrent(entry) || isLink(entry)) : [];
    if (kept.length === older.entries.length) return;
    if (kept.length === 0) {
      for (const waiter of parcel.waiters) older.waiters.push(waiter);
      parcel.waiters = older.waiters;
      older.waiters = [];
      return this.settle(older);
    }
    older.waiters = older.waiters.map((waiter) => joined(2, waiter));
    for (const waiter of older.waiters) parcel.waiters.push(waiter);
    older.entries = kept;
    this.size -= older.size;
    older.size = sizeOf(kept);
    this.size += older.size;
    this.save([older.name]);
  }
}
