import { type Range, rangeAfter } from '@x/graph';
import type { Portion } from './arguments.js';
import { leafSoul, startingAt, timelineOf } from './buckets.js';
import type { KeyedRecord, LenientCheck, RecordRead } from './read.js';

/** Where a window is: a range that starts at its anchor and runs away from it. */
export interface Position {
  readonly range: Range;
  readonly size: number;
  /** The anchor is the end of the whole span. */
  readonly isAtEnd: boolean;
}

/** What a move starts from, when its turn has come. */
export interface MoveStart {
  /** The whole timeline within its bounds, oldest first. */
  readonly span: Range;
  readonly position: Position;
  /** The newest record that the window shows. */
  readonly newest: KeyedRecord | undefined;
  readonly read: RecordRead;
  /** Says whether all that `read` has read so far was complete. */
  readonly check: LenientCheck;
}

/** Finds a window's next position. To stay, it gives the one that it started from. */
export type Move = (start: MoveStart) => Position | Promise<Position>;

export function following(span: Range, size: number): Position {
  return { range: { ...span, reverse: true }, size, isAtEnd: true };
}

/** The window ends with this record, and arrivals leave it alone. */
function endingWith({ span, position }: MoveStart, anchor: KeyedRecord | undefined): Position {
  if (!anchor) return position;
  return { range: startingAt({ ...span, reverse: true }, anchor.key), size: position.size, isAtEnd: false };
}

export function toPortionOf({ fromNewest, skip, count }: Portion): Move {
  return async ({ span, read }) => {
    const whole = { ...span, reverse: fromNewest };
    const range = await read.skip(whole, skip);
    // An empty timeline has no record to anchor to, whatever was to be skipped.
    return { range, size: count, isAtEnd: range === whole };
  };
}

export function older(count: number | undefined): Move {
  return async (start) => {
    const { span, position, newest, read, check } = start;
    const { size, range } = position;
    // An empty window that looks back has passed the oldest record already.
    if (!newest && range.reverse) return position;
    const backwards = { ...span, reverse: true };
    const found = await read.first(newest ? startingAt(backwards, newest.key) : backwards, size + (count ?? size));
    if (found.length > size) return endingWith(start, found[found.length - size]);
    // The oldest record here may be far from the oldest there is, to which a window at that end would later leap.
    if (!check.isComplete) return newest ? position : endingWith(start, found[0]);
    return range.reverse ? position : { range: span, size, isAtEnd: true };
  };
}

export function newer(count: number | undefined): Move {
  return async (start) => {
    const { span, position, newest, read } = start;
    const step = count ?? position.size;
    const ahead = newest ? rangeAfter(span, newest.key) : position.range.reverse ? span : position.range;
    const found = await read.first(ahead, step + 1);
    return found.length <= step ? following(span, position.size) : endingWith(start, found[step - 1]);
  };
}

export function jump(timeMs: number): Move {
  return async ({ span, position: { size }, read, check }) => {
    const soul = leafSoul(timelineOf(span), timeMs);
    const range = soul <= span.from.soul ? span : startingAt(span, { soul, field: '' });
    const [found, [oldest]] = await Promise.all([read.first(range, size + 1), read.first(span, 1)]);
    if (found.length <= size) return following(span, size);
    const isAtEnd = range === span || (check.isComplete && !!oldest && oldest.key.soul >= soul);
    return { range: isAtEnd ? span : range, size, isAtEnd };
  };
}

/** Stops following, at `record` or else at the newest one shown. */
export function pin(record: KeyedRecord | undefined): Move {
  return (start) => {
    const { position, newest } = start;
    return position.isAtEnd && position.range.reverse ? endingWith(start, record ?? newest) : position;
  };
}
