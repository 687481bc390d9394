import { keyId } from '@x/graph';
import { type Lookup, nameDrafts, soulBelow } from '@x/serializer';
import { isDenial, isTemporary, type Replica } from '@x/sync';
import type { Job } from './job.js';
import type { KnownLinks, PathRecorder } from './known-links.js';
import { type FieldLookup, LinkLookups, waitsForStore } from './link-lookups.js';

/** The look-ups of one write. */
export class Search {
  readonly job: Job;
  held: Set<FieldLookup> | undefined;
  /** How many of them wait for the store, and how many for the store or a peer. */
  unloaded = 0;
  unanswered = 0;
  /** The fields in which this is the first waiting write to put a link, by key id. */
  claimed: string[] | undefined;

  constructor(job: Job) {
    this.job = job;
  }
}

/** Gives the drafts of writes their souls, by finding out where the links on their paths lead. */
export class Namer {
  readonly #known: KnownLinks;
  readonly #lookups: LinkLookups;
  readonly #onNews: (search: Search) => void;
  readonly #claims = new Map<string, Search>();

  /** `onNews` is called when all that a search waits for has come from the store, and when it has all been answered. */
  constructor(replica: Replica, known: KnownLinks, onNews: (search: Search) => void) {
    this.#known = known;
    this.#lookups = new LinkLookups(replica);
    this.#onNews = onNews;
  }

  /**
   * Returns whether every draft has its soul. With `mayAssume`, a field that the store lacks counts as empty, though
   * peers have yet to answer. Throws if a field cannot be read.
   */
  name(search: Search, mayAssume: boolean, recorder: PathRecorder | undefined): boolean {
    const lookup: Lookup = (soul, field, isNew) => this.#look(search, soul, field, isNew, mayAssume);
    if (nameDrafts(search.job.drafts, recorder?.recording(lookup) ?? lookup)) return true;
    this.lookAhead(search);
    return false;
  }

  /** Starts the look-ups that a write is likely to need when its turn comes, so that a queue shares its round trips. */
  lookAhead(search: Search): void {
    const lookup: Lookup = (soul, field, isNew) => {
      const held = this.#look(search, soul, field, isNew, false);
      if (typeof held === 'object' && typeof held.value === 'object' && held.value) return held;
      const id = keyId({ soul, field });
      const claimant = this.#claims.get(id) ?? search;
      // By then an earlier write will have put a link here, and what lies below it will be new no longer.
      if (claimant !== search)
        return { value: { '#': soulBelow(soul, field, held === 'unknown' ? undefined : held) }, state: 0 };
      if (!this.#claims.has(id)) {
        this.#claims.set(id, search);
        search.claimed ??= [];
        search.claimed.push(id);
      }
      return held;
    };
    try {
      nameDrafts(search.job.drafts, lookup);
    } catch {
      // An earlier write may yet put it right. If none does, it is thrown again at this write's turn.
    }
  }

  release({ held, claimed }: Search): void {
    if (held) for (const lookup of held) lookup.release();
    if (claimed) for (const id of claimed) this.#claims.delete(id);
  }

  #look(search: Search, soul: string, field: string, isNew: boolean, mayAssume: boolean): ReturnType<Lookup> {
    const known = this.#known.peek(soul, field, isNew);
    if (known !== 'unknown') return known;
    search.held ??= new Set();
    const { interest, onLoaded, onSettled } = this.#lookups.hold(soul, field, search.held);
    const { error } = interest;
    // A path that may not be read may still be written to, and a peer that fails for now is asked again later.
    if (error && !isDenial(error) && !(interest.ready && isTemporary(error))) throw error;
    const isUnloaded = waitsForStore(interest);
    if (interest.settled || (mayAssume && !isUnloaded)) return undefined;
    search.unanswered++;
    onSettled.push(() => --search.unanswered === 0 && this.#onNews(search));
    if (!isUnloaded) return 'unknown';
    search.unloaded++;
    onLoaded.push(() => --search.unloaded === 0 && this.#onNews(search));
    return 'unknown';
  }
}
