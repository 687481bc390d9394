import type { Plan } from './peers/plan.js';
import { Process, type Surroundings } from './peers/process.js';

/** The latest process of each peer. One that crashes is started again. */
export class Fleet {
  readonly #surroundings: Surroundings;
  readonly #prepare: (process: Process) => void;
  readonly #started: (process: Process) => void;
  readonly #processes = new Map<Plan, Process>();

  /** `prepare` runs before a process dials anyone, and `started` after. */
  constructor(surroundings: Surroundings, prepare: (process: Process) => void, started: (process: Process) => void) {
    this.#surroundings = surroundings;
    this.#prepare = prepare;
    this.#started = started;
  }

  get processes(): Process[] {
    return [...this.#processes.values()];
  }

  start(plan: Plan): void {
    this.#surroundings.world.trace(() => `${plan.name} starts`);
    const process = new Process(this.#surroundings, plan, this.#prepare);
    this.#processes.set(plan, process);
    this.#started(process);
  }

  crash(process: Process): void {
    const { world } = this.#surroundings;
    if (!process.alive) return;
    world.trace(() => `${process.plan.name} crashes`);
    process.crash();
    world.after(world.random.between(0, 5000), () => this.start(process.plan));
  }

  /** For the moments when a crash would hurt most. */
  mayCrash(process: Process): void {
    const { world } = this.#surroundings;
    if (world.isChaos && world.random.chance(0.02)) world.after(0, () => this.crash(process));
  }
}
