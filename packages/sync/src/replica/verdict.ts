import { type Entry, type GunError, toGunError } from '@x/graph';
import type { Guard } from './guard.js';
import type { Write } from './write.js';

/** What the guards have against one write. */
export class Verdict {
  /** The entries that will not be merged. */
  readonly excluded: Set<Entry> = new Set();
  /** Answers that are still to come. They never reject. */
  readonly pending: Promise<unknown>[] = [];
  error: GunError | undefined;

  take(entry: Entry, answer: unknown): void {
    if (answer === 'omit') this.excluded.add(entry);
    else {
      const settled = Promise.resolve(answer).then(
        (late) => late === 'omit' && this.excluded.add(entry),
        (cause) => this.refuse(entry, cause),
      );
      this.pending.push(settled);
    }
  }

  refuse(entry: Entry, cause: unknown): void {
    this.excluded.add(entry);
    this.error ??= toGunError(cause, 'REFUSED');
  }

  recheck(guards: readonly Guard[], write: Write): void {
    for (const entry of write.entries) {
      try {
        if (!this.excluded.has(entry)) for (const guard of guards) guard.recheck?.(entry, write);
      } catch (cause) {
        this.refuse(entry, cause);
      }
    }
  }
}

/** Adds these guards' answers to a verdict. Gives none, and allocates nothing, if they all allow the write at once. */
export function judge(guards: readonly Guard[], write: Write, earlier?: Verdict): Verdict | undefined {
  let verdict = earlier;
  const { entries } = write;
  // Every entry of every write passes here, mostly before the code is optimised, when an index costs less than an iterator.
  for (let index = 0; index < entries.length && !(verdict?.error && !write.offer); index++) {
    const entry = entries[index] as Entry;
    try {
      for (let turn = 0; turn < guards.length; turn++) {
        const answer = (guards[turn] as Guard).write?.(entry, write.peer, write);
        if (!answer) continue;
        verdict ??= new Verdict();
        verdict.take(entry, answer);
      }
    } catch (cause) {
      verdict ??= new Verdict();
      verdict.refuse(entry, cause);
    }
  }
  return verdict;
}
