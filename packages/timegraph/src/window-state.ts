import type { Untyped } from '@x/chain';
import type { GunError } from '@x/graph';
import type { TimeRecord } from './reader.js';

/** What a window shows, and how that differs from the state before. It is never changed in place. */
export interface WindowState<Value = Untyped> {
  /** Oldest first. A record is the same object until it is edited. */
  readonly records: readonly TimeRecord<Value>[];
  readonly entered: readonly TimeRecord<Value>[];
  readonly left: readonly TimeRecord<Value>[];
  readonly edited: readonly TimeRecord<Value>[];
  /** The window is at the newest end, and slides as records arrive. */
  readonly following: boolean;
  /** It is known that nothing older is left to scroll to. */
  readonly atOldest: boolean;
  /** A peer has answered for all of `records` and pushes each change or, with no peer to ask, the store has answered. */
  readonly complete: boolean;
  /**
   * Each `n` for which records may be missing just before `records[n]`, in order. `records.length` stands for after the
   * last one. Empty while the window is complete.
   */
  readonly gaps: readonly number[];
  /** The window is opening or moving. Until it has, `records` are the old ones or the locally stored ones. */
  readonly loading: boolean;
  readonly error: GunError | undefined;
}

export type WindowChange = Partial<Omit<WindowState, 'entered' | 'left' | 'edited'>>;

export const OPENING: WindowState = {
  records: [],
  entered: [],
  left: [],
  edited: [],
  following: false,
  atOldest: false,
  complete: false,
  gaps: [],
  loading: true,
  error: undefined,
};

const idOf = ({ time, key }: TimeRecord): string => `${time} ${key}`;

/** The old list if the new one holds the same, so that lists can be compared by identity. */
function reuse<T>(old: readonly T[], list: readonly T[] = old): readonly T[] {
  return list.length === old.length && list.every((each, index) => each === old[index]) ? old : list;
}

/** The state after a change, which is the old one if nothing differs. */
export function nextState(old: WindowState, change: WindowChange): WindowState {
  const parts = { ...change, records: reuse(old.records, change.records), gaps: reuse(old.gaps, change.gaps) };
  if (Object.entries(parts).every(([name, value]) => old[name as keyof WindowState] === value)) return old;
  const before = new Map(old.records.map((record) => [idOf(record), record]));
  const entered: TimeRecord[] = [];
  const edited: TimeRecord[] = [];
  for (const record of parts.records) {
    const previous = before.get(idOf(record));
    if (previous !== record) (previous ? edited : entered).push(record);
    before.delete(idOf(record));
  }
  return { ...old, ...parts, entered, edited, left: [...before.values()] };
}
