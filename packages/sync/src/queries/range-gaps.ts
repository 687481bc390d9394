import type { Key, Range } from '@x/graph';
import type { Row } from './range-row.js';
import type { RangeSource } from './range-source.js';

/**
 * The keys that a range lies between or ends with. A bound just after a key stands for that key, so a page that goes on
 * from another begins where that one ended. An open high end has no key.
 */
export function endsOf({ from, to }: Range): [low: Key, high: Key | undefined] {
  const keyAt = (soul: string, field: string): Key => ({ soul, field: field.replace(/\0$/, '') });
  return [keyAt(from.soul, from.field), to?.field === undefined ? undefined : keyAt(to.soul, to.field)];
}

export function isSameKey(a: Key, b: Key): boolean {
  return a.soul === b.soul && a.field === b.field;
}

/**
 * Where something may be missing among the first rows of a range that is not complete, as positions among their items.
 * `reachesEnd` says that no row is left after these.
 */
export function findGaps(
  { wereNeighbours }: RangeSource<unknown>,
  range: Range,
  rows: readonly Pick<Row<unknown>, 'key' | 'item' | 'lacksNode'>[],
  reachesEnd: boolean,
): number[] {
  const [low, high] = endsOf(range);
  const gaps = new Set<number>();
  let position = 0;
  let previous = range.reverse ? high : low;
  const stepTo = (key: Key | undefined): void => {
    const [a, b] = range.reverse ? [key, previous] : [previous, key];
    // New keys are mostly added at the high end, so an old answer is not trusted there.
    if (!a || !b || !(isSameKey(a, b) || (b !== high && wereNeighbours?.(a, b)))) gaps.add(position);
    previous = key;
  };
  for (const { key, item, lacksNode } of rows) {
    stepTo(key);
    if (item !== undefined) position++;
    else if (lacksNode) gaps.add(position);
  }
  if (reachesEnd) stepTo(range.reverse ? low : high);
  return [...gaps];
}
