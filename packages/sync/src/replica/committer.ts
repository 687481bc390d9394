import { type Entry, type GunError, toGunError } from '@x/graph';
import type { Store } from '@x/store-types';
import type { Host } from '../model/host.js';
import { type Change, PATIENCE_MS, type Write } from './write.js';

/** A group of this size gains nothing by waiting for more. */
const FULL_GROUP_SIZE = 100_000;

/** What goes to the store together. */
export class Group {
  readonly changes: Change[] = [];
  readonly retract: Entry[] = [];
  readonly side: Map<string, string | null> = new Map();
  size = 0;
  /** It holds nothing but patient writes, and nobody waits for it. */
  isPatient = true;
  /** Set while it is waiting for more of them. */
  wake: (() => void) | undefined;
}

/** Keeps one commit in flight, and gathers whatever arrives meanwhile into the next. */
export class Committer {
  /** The size of the entries not yet committed. */
  backlog = 0;
  store: Pick<Store, 'write'>;
  readonly #host: Host;
  readonly #finished: (group: Group, error?: GunError) => void;
  readonly #groups: Group[] = [];
  #open: Group | undefined;
  #last: Promise<void> = Promise.resolve();

  constructor(store: Store, host: Host, finished: (group: Group, error?: GunError) => void) {
    this.store = store;
    this.#host = host;
    this.#finished = finished;
  }

  /** The group that will be committed next. */
  group(isPatient = false): Group {
    if (!this.#open) {
      const group = new Group();
      this.#open = group;
      this.#groups.push(group);
      this.#last = this.#last.then(() => this.#gathered(group)).then(() => this.#commit(group));
    }
    if (!isPatient) this.#hurry();
    return this.#open;
  }

  add(change: Change, size: number): void {
    const group = this.group(change.write.isPatient && this.backlog < FULL_GROUP_SIZE);
    group.changes.push(change);
    group.size += size;
    this.backlog += size;
  }

  /** Sends what follows in a group of its own. */
  split(): void {
    this.#hurry();
    this.#open = undefined;
  }

  uncommitted(): Write[] {
    return this.#groups.flatMap((group) => group.changes.map((change) => change.write));
  }

  /** Resolves once everything added so far has been committed or has failed. */
  flushed(): Promise<void> {
    this.#hurry();
    return this.#last;
  }

  #hurry(): void {
    if (!this.#open?.isPatient) return;
    this.#open.isPatient = false;
    this.#open.wake?.();
  }

  #gathered(group: Group): Promise<void> {
    return new Promise((go) => {
      if (!group.isPatient) return this.#host.soon(go);
      const stop = this.#host.after(PATIENCE_MS, go);
      group.wake = () => {
        stop();
        this.#host.soon(go);
      };
    });
  }

  async #commit(group: Group): Promise<void> {
    if (this.#open === group) this.#open = undefined;
    const entries: Entry[] = [];
    for (const { write } of group.changes) for (const entry of write.entries) entries.push(entry);
    const { retract, side } = group;
    let error: GunError | undefined;
    try {
      const isEmpty = entries.length + retract.length + side.size === 0;
      const winners = isEmpty ? [] : await this.store.write({ entries, retract, side });
      const some = winners.length < entries.length && new Set(winners);
      for (const change of group.changes) {
        change.stored = some ? change.write.entries.filter((entry) => some.has(entry)) : change.write.entries;
      }
    } catch (cause) {
      error = toGunError(cause, 'STORE_FAILED');
    }
    this.backlog -= group.size;
    this.#groups.shift();
    this.#finished(group, error);
  }
}
