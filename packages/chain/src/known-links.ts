import { type Entry, keyId, linkedSoul, type Value } from '@x/graph';
import { type Lookup, type Path, soulBelow } from '@x/serializer';
import type { PathLink, Replica, WritePath } from '@x/sync';

/** A field as an earlier write leaves it. */
interface Unmerged {
  readonly value: Value;
  readonly state: number;
  /** It is a link that the write goes through, and that no peer has vouched for. */
  readonly isAssumed: boolean;
}

/** What the fields on a write's path hold, in view of the cache and of the earlier writes that have yet to reach it. */
export class KnownLinks {
  readonly #replica: Replica;
  readonly #unmerged = new Map<string, Unmerged>();

  constructor(replica: Replica) {
    this.#replica = replica;
  }

  /** What a field holds, if that can be told without waiting for the store or a peer. */
  readonly peek: Lookup = (soul, field, isNew) => {
    const replica = this.#replica;
    const entry = replica.graph.get(soul, field);
    const unmerged = this.#unmerged.size > 0 ? this.#unmerged.get(keyId({ soul, field })) : undefined;
    if (unmerged && !(entry && entry.state > unmerged.state)) return unmerged;
    if (entry && (isNew || !replica.mayBeStale?.(entry))) return { value: replica.unwrap(entry), state: entry.state };
    if (isNew) return undefined;
    const kind = entry ? undefined : replica.stateAt({ soul, field })?.kind;
    return kind === 'complete' || kind === 'unknown' ? undefined : 'unknown';
  };

  /** Lets later writes build on these entries while they are being sealed or judged. Returns what ends that. */
  expect(entries: readonly Entry[], path: WritePath | undefined): () => void {
    const assumed = new Set(path?.isVerified ? [] : path?.links.map(keyId));
    const added = entries.map((entry): [string, Unmerged] => {
      const id = keyId(entry);
      return [id, { value: this.#replica.unwrap(entry), state: entry.state, isAssumed: assumed.has(id) }];
    });
    for (const [id, field] of added)
      if (!((this.#unmerged.get(id)?.state ?? -Infinity) > field.state)) this.#unmerged.set(id, field);
    return () => {
      for (const [id, field] of added) if (this.#unmerged.get(id) === field) this.#unmerged.delete(id);
    };
  }
}

/** Notes the links that one write goes through, and whether a peer vouches for them all. */
export class PathRecorder {
  readonly #replica: Replica;
  readonly #links: PathLink[] = [];
  #targets: Set<string> | undefined;
  #isVerified = true;

  constructor(replica: Replica) {
    this.#replica = replica;
  }

  /** Gives a lookup that records what `lookup` finds. */
  recording(lookup: Lookup): Lookup {
    return (soul, field, isNew) => {
      const held = lookup(soul, field, isNew);
      // Below a node with a fresh id, no peer can hold anything.
      if (held === 'unknown' || (isNew && !this.#targets?.has(soul))) return held;
      const isAssumed = (held as Unmerged | undefined)?.isAssumed;
      const state = isNew ? undefined : this.#replica.stateAt({ soul, field });
      const isLive = !isAssumed && (isNew ? this.#isVerified : state?.kind === 'complete' && state.by === 'peer');
      const target = soulBelow(soul, field, held);
      this.#isVerified &&= isLive;
      this.#targets ??= new Set();
      this.#targets.add(target);
      this.#links.push({ soul, field, target, seen: held && !isAssumed ? held.state : isLive ? 0 : undefined });
      return held;
    };
  }

  /** Records the links that lead to the node at this path, all of which `peek` knows. */
  walk([first = '', ...fields]: Path, peek: Lookup): void {
    if (fields.length === 0) return;
    const lookup = this.recording(peek);
    let soul = first;
    let isNew = false;
    for (const field of fields) {
      const held = lookup(soul, field, isNew) as Exclude<ReturnType<Lookup>, 'unknown'>;
      soul = soulBelow(soul, field, held);
      isNew = !linkedSoul(held?.value);
    }
  }

  pathOf(state: number, note: string | undefined): WritePath | undefined {
    return this.#links.length > 0 || note
      ? { links: this.#links, state, isVerified: this.#isVerified, note }
      : undefined;
  }
}

/** The soul that a path leads to, if each of its links is known. */
export function soulAt([first, ...fields]: Path, lookup: Lookup): string | undefined {
  let soul = first;
  for (const field of fields) {
    const held = soul === undefined ? undefined : lookup(soul, field, false);
    soul = typeof held === 'object' ? linkedSoul(held.value) : undefined;
  }
  return soul;
}
