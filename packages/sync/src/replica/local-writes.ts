import type { Range } from '@x/graph';
import type { WritePipeline } from './pipeline.js';
import { LOCAL } from './write.js';

/** The local writes that the guards have yet to finish with. */
export class LocalWrites {
  readonly #pipeline: WritePipeline;

  /** @internal */
  constructor(pipeline: WritePipeline) {
    this.#pipeline = pipeline;
  }

  get count(): number {
    return this.#pipeline.countFrom(LOCAL);
  }

  /** Some guard judges each write in view of the earlier ones. */
  get areJudgedInOrder(): boolean {
    return this.#pipeline.isOrdered;
  }

  /** True during a call to a guard. A read that a guard starts must not wait for the guard's own verdict. */
  get isJudging(): boolean {
    return this.#pipeline.isJudging;
  }

  /** Whether one of them has an entry in this range. */
  touches(range: Range): boolean {
    return this.#pipeline.touches(LOCAL, range);
  }

  /** Runs `task` when the local writes made so far have been merged or refused, or wait only for the clock. */
  after(task: () => void): void {
    this.#pipeline.after(LOCAL, task);
  }
}
