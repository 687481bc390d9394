import { type Entry, type GunError, toGunError } from '@x/graph';
import type { Store } from '@x/store-types';
import type { Host } from '../model/host.js';
import { versionId } from '../model/patch.js';
import type { Merge } from './write.js';

/** How long a relay may leave unhurried writes uncommitted, so that a stream of them shares one commit and one ack frame. */
export const UNHURRIED_MS = 20;
/** A group of this size gains nothing by waiting for more. */
const FULL_GROUP_SIZE = 100_000;

/** What goes to the store together, and is committed whole or not at all. */
export class Group {
  readonly merges: Merge[] = [];
  readonly retract: Entry[] = [];
  readonly side: Map<string, string | null> = new Map();
  size = 0;
  /** It holds nothing but unhurried writes, and nobody waits for it. */
  isUnhurried = true;
  /** Set while it is waiting for more of them. */
  wake: (() => void) | undefined;
  #versions: Set<string> | undefined;
  #indexed = 0;

  /** The index is built only when this is asked, and then kept up with. */
  holdsAny(entries: readonly Entry[]): boolean {
    this.#versions ??= new Set();
    for (; this.#indexed < this.merges.length; this.#indexed++) {
      for (const entry of (this.merges[this.#indexed] as Merge).write.entries) this.#versions.add(versionId(entry));
    }
    return entries.some((entry) => this.#versions?.has(versionId(entry)));
  }

  get entries(): Entry[] {
    const entries: Entry[] = [];
    for (const { write } of this.merges) for (const entry of write.entries) entries.push(entry);
    return entries;
  }
}

/** Keeps one commit in flight, and gathers whatever arrives meanwhile into the next. */
export class Committer {
  /** The size of the entries not yet committed. */
  backlog = 0;
  /** Oldest first. */
  readonly groups: Group[] = [];
  readonly #write: Store['write'];
  readonly #host: Host;
  readonly #finished: (group: Group, error?: GunError) => void;
  #open: Group | undefined;
  #last: Promise<void> = Promise.resolve();

  constructor(write: Store['write'], host: Host, finished: (group: Group, error?: GunError) => void) {
    this.#write = write;
    this.#host = host;
    this.#finished = finished;
  }

  /** The group that will be committed next. */
  group(isUnhurried = false): Group {
    if (!this.#open) {
      const group = new Group();
      this.#open = group;
      this.groups.push(group);
      this.#last = this.#last.then(() => this.#gathered(group)).then(() => this.#commit(group));
    }
    if (!isUnhurried) this.#hurry();
    return this.#open;
  }

  add(merge: Merge, size: number): void {
    const group = this.group(merge.write.isUnhurried && this.backlog < FULL_GROUP_SIZE);
    group.merges.push(merge);
    group.size += size;
    this.backlog += size;
  }

  /** Sends what follows in a group of its own. */
  split(): void {
    this.#hurry();
    this.#open = undefined;
  }

  /** Resolves once everything added so far has been committed or has failed. */
  flushed(): Promise<void> {
    this.#hurry();
    return this.#last;
  }

  #hurry(): void {
    if (!this.#open?.isUnhurried) return;
    this.#open.isUnhurried = false;
    this.#open.wake?.();
  }

  #gathered(group: Group): Promise<void> {
    return new Promise((go) => {
      if (!group.isUnhurried) return this.#host.soon(go);
      const stop = this.#host.after(UNHURRIED_MS, go);
      group.wake = () => {
        stop();
        this.#host.soon(go);
      };
    });
  }

  async #commit(group: Group): Promise<void> {
    if (this.#open === group) this.#open = undefined;
    const { entries, retract, side } = group;
    let error: GunError | undefined;
    try {
      const isEmpty = entries.length + retract.length + side.size === 0;
      const winners = isEmpty ? [] : await this.#write({ entries, retract, side });
      const some = winners.length < entries.length && new Set(winners);
      for (const merge of group.merges) {
        merge.stored = some ? merge.write.entries.filter((entry) => some.has(entry)) : merge.write.entries;
      }
    } catch (cause) {
      error = toGunError(cause, 'STORE_FAILED');
    }
    this.backlog -= group.size;
    this.groups.shift();
    this.#finished(group, error);
  }
}
