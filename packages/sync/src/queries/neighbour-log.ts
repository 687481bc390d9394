import { type Key, keyId } from '@x/graph';
import type { Store } from '@x/store-types';
import { type Host, randomId } from '../model/host.js';

const PREFIX = 'neighbours/';
const PAIRS_PER_ROW = 500;
/** At most 25,000 pairs, in 225 KB. */
const MOST_PAIRS = 50 * PAIRS_PER_ROW;
/** Each start of an app begins a new row, so rows may be short. */
const MOST_ROWS = 500;
/** Arrivals share one write to the store. */
const SAVE_DELAY_MS = 1000;

/** Eight characters. The chance that a given pair passes for one in a full log is about 1 in 100 million. */
function hashOf(low: Key, high: Key): string {
  const text = `${keyId(low)}\0${keyId(high)}`;
  let a = 0x811c9dc5;
  let b = text.length;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    a = Math.imul(a ^ code, 0x01000193);
    b = Math.imul(b ^ code, 0x5bd1e995);
    b ^= b >>> 15;
  }
  return ((a >>> 0) * 656 + ((b >>> 0) % 656)).toString(36);
}

/**
 * The latest pairs of keys between which a peer had no entry, kept as hashes in the store's side table.
 *
 * A pair stays true whatever becomes of the local copy. If an entry is evicted, or never reaches the store, the entries
 * around it are not a pair in the log, and so show as a gap. Losing part of the log only shows more gaps. It therefore
 * needs no place in the order of commits, and a failure to read or save it is ignored.
 */
export class NeighbourLog {
  /** Set until the rows in the store have been read. Never rejects. */
  loading: Promise<void> | undefined;
  readonly #host: Host;
  readonly #store: Pick<Store, 'write'> | undefined;
  readonly #hashes = new Set<string>();
  /** Oldest first. An instance adds only to rows of its own, so several may share a store. */
  readonly #rows: { name: string; hashes: string[] }[] = [];
  #ownRow: { name: string; hashes: string[] } | undefined;
  #lastRowMs = 0;
  /** Rows to write, or with `null` to remove. */
  readonly #unsaved = new Map<string, readonly string[] | null>();
  #stopTimer: (() => void) | undefined;

  constructor(host: Host, store: Pick<Store, 'readSide' | 'write'> | undefined) {
    this.#host = host;
    this.#store = store;
    this.loading = store
      ?.readSide(PREFIX)
      .catch(() => [])
      .then((stored) => {
        const rows = stored.map(([name, text]) => ({ name, hashes: text.split(' ') }));
        for (const { hashes } of rows) for (const hash of hashes) this.#hashes.add(hash);
        this.#rows.unshift(...rows);
        this.loading = undefined;
      });
  }

  has(low: Key, high: Key): boolean {
    return this.#hashes.has(hashOf(low, high));
  }

  add(low: Key, high: Key): void {
    const hash = hashOf(low, high);
    if (this.#hashes.has(hash)) return;
    this.#hashes.add(hash);
    if (!this.#ownRow || this.#ownRow.hashes.length === PAIRS_PER_ROW) {
      this.#lastRowMs = Math.max(this.#lastRowMs + 1, Math.floor(this.#host.now()));
      const name = `${PREFIX}${this.#lastRowMs.toString(36).padStart(9, '0')}${randomId(this.#host)}`;
      this.#ownRow = { name, hashes: [] };
      this.#rows.push(this.#ownRow);
    }
    this.#ownRow.hashes.push(hash);
    this.#markUnsaved(this.#ownRow.name, this.#ownRow.hashes);
    while (this.#hashes.size > MOST_PAIRS || this.#rows.length > MOST_ROWS) {
      const oldest = this.#rows.shift();
      if (!oldest) break;
      for (const dropped of oldest.hashes) this.#hashes.delete(dropped);
      this.#markUnsaved(oldest.name, null);
    }
  }

  /** Saves now, and leaves no timer running. */
  save(): void {
    if (!this.#stopTimer) return;
    this.#stopTimer();
    this.#stopTimer = undefined;
    const side = new Map([...this.#unsaved].map(([name, hashes]) => [name, hashes?.join(' ') ?? null]));
    this.#unsaved.clear();
    this.#store?.write({ entries: [], side }).catch(() => {});
  }

  #markUnsaved(name: string, hashes: readonly string[] | null): void {
    if (!this.#store) return;
    this.#unsaved.set(name, hashes);
    this.#stopTimer ??= this.#host.after(SAVE_DELAY_MS, () => this.save());
  }
}
