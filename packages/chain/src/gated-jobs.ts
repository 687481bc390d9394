import { lanesOf } from './footprint.js';
import type { Job } from './job.js';

interface Parked<T> {
  readonly item: T;
  readonly lanes: readonly string[];
  isOpen: boolean;
}

/**
 * Holds the jobs that wait for a gate, such as a login, and the later jobs on the same paths.
 * All others pass them, since opening the gate may itself take a write.
 */
export class GatedJobs<T> {
  readonly #release: (items: T[]) => void;
  #parked: Parked<T>[] = [];
  #blocked = new Set<string>();
  #isCheckDue = false;

  constructor(release: (items: T[]) => void) {
    this.#release = release;
  }

  /** Returns whether the job has to wait here. `onFailure` is called if its gate rejects, before it is released. */
  holds(item: T, job: Job, onFailure: (cause: unknown) => void): boolean {
    const { gate } = job;
    if (!gate && this.#parked.length === 0) return false;
    const lanes = lanesOf(job);
    if (!gate && !lanes.some((lane) => this.#blocked.has(lane))) return false;
    const parked = { item, lanes, isOpen: !gate };
    this.#park(parked);
    gate?.catch(onFailure).then(() => {
      parked.isOpen = true;
      // Gates tend to open together, and one look serves them all.
      if (!this.#isCheckDue) Promise.resolve().then(() => this.#check());
      this.#isCheckDue = true;
    });
    return true;
  }

  #park(parked: Parked<T>): void {
    this.#parked.push(parked);
    for (const lane of parked.lanes) this.#blocked.add(lane);
  }

  #check(): void {
    const freed: T[] = [];
    this.#isCheckDue = false;
    this.#blocked = new Set();
    for (const parked of this.#parked.splice(0)) {
      if (parked.isOpen && !parked.lanes.some((lane) => this.#blocked.has(lane))) freed.push(parked.item);
      else this.#park(parked);
    }
    this.#release(freed);
  }
}
