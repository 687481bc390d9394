import type { Entry } from '@x/graph';
import type { Hub } from '../exchange/hub.js';
import { type Screen, screenFor } from '../exchange/scan.js';
import { keepNewest } from '../model/collections.js';
import { randomId } from '../model/host.js';
import { addEntry, newFingerprint } from '../protocol/fingerprint.js';
import type { Change } from '../replica/write.js';
import type { Peer } from '../session/peer.js';

// Side-table rows, with the version of their format:
//   source1/<id>            this store has held data from the address with this id
//   source1/<id>/<random>   hashes of entries that came from there, or were written to there, with spaces between
const PREFIX = 'source1/';
/** For each address. Forgetting an entry is safe: it is then loaded again, and not given back until it has been. */
const MOST_REMEMBERED = 200_000;
/** Past this many rows, those of an address are joined into one. */
const MOST_ROWS = 100;
/** Stands for every address: the app wrote the entry before it had any peer. */
const ANYONE = 'own';

/** 52 bits of the entry's fingerprint. A peer cannot make it up without knowing the value. */
function hashOf(entry: Entry): number {
  const sum = newFingerprint();
  addEntry(sum, entry, 0);
  return ((sum[0] as number) >>> 12) * 2 ** 32 + ((sum[1] as number) >>> 0);
}

/** An address may hold a token, which changes, and secrets, which must not be stored. */
function sourceId(url = ''): string {
  const soul = url
    .replace(/^http/i, 'ws')
    .replace(/([?&])token=[^&]*/, '$1')
    .replace(/[/?&]+$/, '');
  return hashOf({ soul, field: '', value: null, state: 0 }).toString(36);
}

/** What is known to be at one address. */
class Holdings {
  readonly hashes = new Set<number>();
  /** The rows that the hashes are stored in, and the hashes that are in none yet. */
  readonly rows = new Set<string>();
  unsaved: number[] = [];
}

const byHub = new WeakMap<Hub, Provenance>();

/**
 * Keeps a client from carrying data between its peers: what it has read goes back only to where it came from.
 * A client that has only ever had one peer has nothing to tell apart, and keeps no record of single entries.
 */
export class Provenance {
  readonly #hub: Hub;
  /** The addresses that data in this replica or its store has come from. */
  readonly #sources = new Set<string>();
  readonly #holdings = new Map<string, Holdings>();
  readonly #ids = new Map<string | undefined, string>();
  /** Set while the rows are being read. Gives whether they could be. */
  #loading: Promise<boolean> | undefined;
  #isLoaded: boolean;
  #isRecording = false;
  /** Until the first peer is added: the earliest state that a write of this run can have. */
  #startState: number | undefined;

  static of(hub: Hub): Provenance {
    const provenance = byHub.get(hub) ?? new Provenance(hub);
    byHub.set(hub, provenance);
    return provenance;
  }

  private constructor(hub: Hub) {
    const { replica } = hub;
    this.#hub = hub;
    this.#isLoaded = !replica.store;
    this.#startState = hub.upstreams.size > 0 ? undefined : replica.store ? replica.clock.now() : -Infinity;
    replica.on('change', (change) => this.#noteSource(change));
    // Another process may have added to the store since the rows were last read.
    hub.on('hi', () => this.#load());
    hub.on('upstreams', () => {
      if (hub.upstreams.size > 0) this.#noteEarlierWrites();
      this.#recordIfNeeded();
    });
    if (hub.peers.size > 0) this.#load();
    this.#recordIfNeeded();
  }

  /** What may go to this peer, by the read rules and by where it came from. A relay is there to carry data. */
  screenFor(peer: Peer): Screen | undefined {
    const rules = screenFor(this.#hub.replica, peer);
    if (this.#hub.isRelay) return rules;
    const id = this.#idOf(peer.url);
    const filter = (entries: readonly Entry[]): ReturnType<Screen> => {
      const held = [this.#holdings.get(id), this.#holdings.get(ANYONE)];
      const isHeld = (hash: number): boolean => held.some((holdings) => holdings?.hashes.has(hash));
      const known = this.#isSoleSource(id) ? entries : entries.filter((entry) => isHeld(hashOf(entry)));
      return rules ? rules(known) : known;
    };
    return (entries) =>
      this.#loading && entries.length > 0 ? this.#loading.then(() => filter(entries)) : filter(entries);
  }

  #idOf(url: string | undefined): string {
    const id = this.#ids.get(url) ?? sourceId(url);
    this.#ids.set(url, id);
    return id;
  }

  /** A store from an earlier release does not say where its data came from, so two peers always count as two sources. */
  #isSoleSource(id: string): boolean {
    const { upstreams } = this.#hub;
    if (!this.#isLoaded || this.#sources.size > Number(this.#sources.has(id))) return false;
    return upstreams.size < 2 || [...upstreams.keys()].every((url) => this.#idOf(url) === id);
  }

  /** Single entries are recorded from when there is a second address, be it one that is dialled or one that data came from. */
  #recordIfNeeded(): void {
    const hub = this.#hub;
    if (this.#isRecording || new Set([...this.#sources, ...hub.urls.map((url) => this.#idOf(url))]).size < 2) return;
    this.#isRecording = true;
    // A commit brings the entries that lost too, but never comes if the store fails.
    for (const event of ['change', 'commit'] as const) hub.replica.on(event, (change) => this.#noteEntries(change));
  }

  /** The row is committed together with the first data from there. */
  #noteSource({ write: { origin, peer } }: Change): void {
    const url = origin.kind === 'sibling' ? origin.source : peer?.url;
    if (url === undefined) return;
    const id = this.#idOf(url);
    if (this.#sources.has(id)) return;
    this.#sources.add(id);
    this.#recordIfNeeded();
    this.#hub.replica.persistence?.setRow(PREFIX + id, '1');
  }

  #noteEntries({ write: { origin, peer, entries } }: Change): void {
    const { upstreams, isRelay } = this.#hub;
    if (isRelay) return;
    if (origin.kind === 'local') for (const url of upstreams.keys()) this.#remember(this.#idOf(url), entries);
    else if (peer) this.#remember(this.#idOf(peer.url), entries);
  }

  #noteEarlierWrites(): void {
    const since = this.#startState;
    this.#startState = undefined;
    if (since === undefined || this.#sources.size > 0 || this.#hub.isRelay) return;
    const { hashes } = this.#holdingsOf(ANYONE);
    for (const node of this.#hub.replica.graph.nodes.values()) {
      for (const entry of node.values()) if (entry.state >= since) hashes.add(hashOf(entry));
    }
  }

  #holdingsOf(id: string): Holdings {
    const holdings = this.#holdings.get(id) ?? new Holdings();
    this.#holdings.set(id, holdings);
    return holdings;
  }

  #remember(id: string, entries: readonly Entry[]): void {
    const { replica } = this.#hub;
    const holdings = this.#holdingsOf(id);
    for (const entry of entries) {
      const hash = hashOf(entry);
      if (holdings.hashes.has(hash)) continue;
      holdings.hashes.add(hash);
      if (replica.store && holdings.unsaved.push(hash) === 1) Promise.resolve().then(() => this.#save(id, holdings));
    }
    keepNewest(holdings.hashes, MOST_REMEMBERED);
  }

  #save(id: string, { hashes, rows, unsaved }: Holdings): void {
    const { persistence, host } = this.#hub.replica;
    let saved: Iterable<number> = unsaved.splice(0);
    if (rows.size >= Math.max(MOST_ROWS, hashes.size / MOST_ROWS)) {
      for (const row of rows) persistence?.setRow(row, null);
      rows.clear();
      saved = hashes;
    }
    const row = `${PREFIX}${id}/${randomId(host)}`;
    rows.add(row);
    persistence?.setRow(row, Array.from(saved, (hash) => hash.toString(36)).join(' '));
  }

  #load(): void {
    const take = (rows: [string, string][]): boolean => {
      for (const [row, text] of rows) {
        const [id = '', part] = row.slice(PREFIX.length).split('/');
        const holdings = this.#holdingsOf(id);
        if (part === undefined) this.#sources.add(id);
        else if (!holdings.rows.has(row)) {
          holdings.rows.add(row);
          for (const hash of text.split(' ')) holdings.hashes.add(Number.parseInt(hash, 36));
        }
      }
      return true;
    };
    const { replica, isRelay } = this.#hub;
    if (isRelay) return;
    this.#loading ??= replica.store
      ?.readSide(PREFIX)
      .then(take, () => false)
      .then((isLoaded) => {
        this.#loading = undefined;
        this.#isLoaded ||= isLoaded;
        this.#recordIfNeeded();
        if (!isLoaded) replica.retry(() => this.#load());
        return isLoaded;
      });
  }
}
