import { type Entry, isField, isValue, linkedSoul } from '@x/graph';
import { copyOf, Draft, invalid, isObject, type Path, toDrafts } from './draft.js';

/** What a field holds, or `undefined` for nothing. */
export type Held = Pick<Entry, 'value' | 'state'> | undefined;

/**
 * What a field holds now: its value and state, `undefined` for nothing, or `'unknown'` while that is being found out.
 * `isNew` says that nothing linked to this soul before, so there is no need to ask far.
 */
export type Lookup = (soul: string, field: string, isNew: boolean) => Held | 'unknown';

/**
 * Gives each draft its soul: the one it was given, or else the one that `soulBelow` chooses.
 * Returns false if a lookup was unknown. All others that could be made have been; call again when there is news.
 */
export function nameDrafts(drafts: readonly Draft[], lookup: Lookup): boolean {
  let isComplete = true;
  for (const draft of drafts) {
    const { parent, field } = draft;
    draft.soul = draft.givenSoul;
    if (draft.soul || !parent?.soul) continue;
    const held = lookup(parent.soul, field, parent.isNew);
    if (held === 'unknown') {
      isComplete = false;
      continue;
    }
    draft.isNew = !linkedSoul(held?.value);
    if (draft.isReference && draft.isNew && held && held.value !== null) {
      throw invalid('a link to a primitive', parent, field);
    }
    draft.soul = soulBelow(parent.soul, field, held);
  }
  return isComplete;
}

/** The soul of an object that is written at this field of `parent`, over what the field holds. */
export function soulBelow(parent: string, field: string, held: Held): string {
  if (!held) return `${parent}/${field}`;
  // Any value may have replaced a link, whose node keeps its fields. So its successor needs another soul: one that
  // every peer would choose.
  return linkedSoul(held.value) ?? `${parent}/${field}/${stampOf(held.state)}`;
}

/** Present-day states have eight whole digits in base 36, so their stamps sort as they do. */
const stampOf = (state: number): string => state.toString(36).replace('.', '');

/** If `soul` is one that an object got over a primitive in this field: whether that primitive came before `state`. */
export function isFreshBefore(soul: string, parent: string, field: string, state: number): boolean | undefined {
  const start = `${parent}/${field}/`;
  const stamp = soul.startsWith(start) ? soul.slice(start.length) : '';
  return /^[0-9a-z]{8,}$/.test(stamp) ? stamp < stampOf(state) : undefined;
}

/**
 * The entries that drafts would give, without the drafts, for the commonest write: a value or a plain object of values,
 * at a path that is known. Gives `undefined` for anything else, invalid data included.
 */
export function flatEntries(path: Path, data: unknown, state: number, lookup: Lookup): Entry[] | undefined {
  const isSingle = isValue(data);
  if (isSingle ? path.length < 2 : !isPlainObject(data)) return undefined;
  let soul = path[0];
  if (!soul) return undefined;
  const entries: Entry[] = [];
  let isNew = false;
  for (let depth = 1; depth < path.length; depth++) {
    const field = path[depth] as string;
    if (!isField(field)) return undefined;
    if (isSingle && depth === path.length - 1) {
      entries.push({ soul, field, value: copyOf(data), state });
      return entries;
    }
    const held = lookup(soul, field, isNew);
    if (held === 'unknown') return undefined;
    const below = soulBelow(soul, field, held);
    entries.push({ soul, field, value: { '#': below }, state });
    isNew = !linkedSoul(held?.value);
    soul = below;
  }
  for (const field of Object.keys(data as object)) {
    const value = (data as Record<string, unknown>)[field];
    if (!isField(field) || !isValue(value)) return undefined;
    entries.push({ soul, field, value: copyOf(value), state });
  }
  return entries;
}

/** An instance of a class, or an object with `_`, may stand for a node that exists. */
function isPlainObject(data: unknown): boolean {
  return isObject(data) && Object.getPrototypeOf(data) === Object.prototype && data._ === undefined;
}

/** The entries of drafts that have been named. */
export function toEntries(drafts: readonly Draft[], state: number): Entry[] {
  const entries: Entry[] = [];
  for (const draft of drafts) {
    const soul = draft.soul as string;
    for (const { field, value } of draft.fields) {
      entries.push({ soul, field, value: value instanceof Draft ? { '#': value.soul as string } : value, state });
    }
  }
  return entries;
}

/** The entries that write `data` at `path`, for a caller that can say at once what a field holds. */
export function serialize(
  path: Path,
  data: unknown,
  state: number,
  lookup: (soul: string, field: string) => Held = () => undefined,
): Entry[] {
  const drafts = toDrafts(path, data);
  nameDrafts(drafts, lookup);
  return toEntries(drafts, state);
}
