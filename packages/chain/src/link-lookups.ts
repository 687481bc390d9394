import { fieldRange, keyId } from '@x/graph';
import type { Interest, Replica } from '@x/sync';

/** One field that writes are finding out about. It stays in the cache until the last of them lets go. */
export interface FieldLookup {
  readonly interest: Interest;
  /** Each is called one time: when the store has answered, and when the peers have too or are waited for no more. */
  readonly onLoaded: (() => void)[];
  readonly onSettled: (() => void)[];
  holders: number;
  release(): void;
}

export const waitsForStore = ({ state }: Interest): boolean => state.kind === 'loading' && state.waitsFor === 'store';

/** However many writes need a field, the replica sees one watcher. */
export class LinkLookups {
  readonly #replica: Replica;
  readonly #open = new Map<string, FieldLookup>();

  constructor(replica: Replica) {
    this.#replica = replica;
  }

  /** Adds the field's lookup to those that a write holds. */
  hold(soul: string, field: string, held: Set<FieldLookup>): FieldLookup {
    const id = keyId({ soul, field });
    const lookup = this.#open.get(id) ?? this.#start(id, soul, field);
    if (!held.has(lookup)) lookup.holders++;
    held.add(lookup);
    return lookup;
  }

  #start(id: string, soul: string, field: string): FieldLookup {
    const watcher = (): void => {
      const { interest, onLoaded, onSettled } = lookup;
      if (!waitsForStore(interest)) for (const proceed of onLoaded.splice(0)) proceed();
      if (interest.settled) for (const proceed of onSettled.splice(0)) proceed();
    };
    const lookup: FieldLookup = {
      interest: this.#replica.watch(fieldRange(soul, field), watcher),
      onLoaded: [],
      onSettled: [],
      holders: 0,
      release: () => {
        if (--lookup.holders > 0) return;
        this.#open.delete(id);
        lookup.interest.unwatch(watcher);
      },
    };
    this.#open.set(id, lookup);
    return lookup;
  }
}
