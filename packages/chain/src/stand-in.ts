import type { Job } from './job.js';
import type { Place } from './place.js';
import type { Step } from './step.js';

/** Lets an add-on give chains a first step that stands for a soul which changes, such as the current user's. */
export interface StandIn {
  /** The soul that a first step means now. Any ordinary soul means itself. */
  resolve(soul: string | undefined): string | undefined;
  /** The same, for a call that must not follow later changes. While a change is under way, the step itself. */
  pin(soul: string): string;
  /** Called after each change in what `resolve` gives. */
  readonly listeners: { add(listener: () => void): unknown; delete(listener: () => void): unknown };
  /** Sees each listener as it starts. Returning true says that the add-on moves `top`, now and from now on. */
  follow(
    listener: { readonly steps: readonly Step[]; readonly isOnce: boolean; onOff: (() => void) | undefined },
    top: { move(place: Place | undefined): void },
  ): boolean;
  /** Whether `route` has a say in a write to a path that starts at this soul. */
  claims(soul: string): boolean;
  /** Sees a write as it is made, and gives the job to run in its place. Throwing refuses the write. */
  route(job: Job): Job;
}
