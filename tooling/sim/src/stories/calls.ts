import type { Chain } from '@x/chain';
import { chainAt, type Process } from '../peers/process.js';
import type { World } from '../world/world.js';

export interface Hearer {
  hear?(value: unknown, key: string): void;
  /** The listener says that what it has shown is complete. */
  completed?(): void;
}

interface Listening {
  readonly process: Process;
  readonly name: string;
  readonly end: () => void;
  isComplete: boolean;
  isDenied: boolean;
}

/** The calls that are still owed an answer, and the listeners that are still open. */
export class Calls {
  readonly #world: World;
  readonly #unfinished = new Set<{ process: Process; call: string }>();
  readonly #listening = new Set<Listening>();
  #serial = 0;

  constructor(world: World) {
    this.#world = world;
  }

  /** Returns the function to call with the answer. */
  expect(process: Process, call: string): (answer?: unknown) => void {
    const world = this.#world;
    const owed = { process, call: `${process.plan.name}'s ${call}` };
    world.trace(() => owed.call);
    this.#unfinished.add(owed);
    return (answer) => {
      world.trace(() => `${owed.call} gives ${answer instanceof Error ? answer : JSON.stringify(answer)}`);
      world.judge('answered twice', !this.#unfinished.delete(owed) && owed.call);
    };
  }

  /** Writes, and says whether that was acknowledged. */
  put(process: Process, path: readonly string[], data: unknown, done?: (isAcked: boolean) => void): void {
    const answered = this.expect(process, `put of ${JSON.stringify(data)?.slice(0, 100)} at ${path.join('.')}`);
    chainAt(process, path).put(data, (ack) => {
      answered(ack);
      if (process.alive) done?.(!ack.err);
    });
  }

  /** Returns the function that ends the listener. */
  listen(process: Process, place: string, chain: Chain, { hear, completed }: Hearer = {}): () => void {
    const world = this.#world;
    const name = `${process.plan.name}'s listener ${this.#serial++} on ${place}`;
    const end = (): void => {
      if (!this.#listening.delete(listening) || !process.alive) return;
      world.trace(() => `${name} ends`);
      unsubscribe();
    };
    const listening: Listening = { process, name, end, isComplete: false, isDenied: false };
    this.#listening.add(listening);
    world.trace(() => `${name} starts`);
    const unsubscribe = chain.subscribe(
      (value, key) => {
        world.trace(() => `${name} hears ${key} ${JSON.stringify(value)}`);
        hear?.(value, key);
      },
      {
        onError(error) {
          if (error.code === 'READ_DENIED') listening.isDenied = true;
          else process.replica.host.report(error);
        },
        onComplete(isComplete) {
          world.trace(() => `${name} is ${isComplete ? 'complete' : 'incomplete'}`);
          listening.isComplete = isComplete;
          if (isComplete && process.alive) completed?.();
        },
      },
    );
    return end;
  }

  get areAnswered(): boolean {
    return [...this.#unfinished].every(({ process }) => !process.alive);
  }

  /** Once all is well, every call has its answer and every listener knows that it is complete. */
  check(): void {
    for (const { process, call } of this.#unfinished) this.#world.judge('unfinished', process.alive && call);
    for (const { process, name, isComplete, isDenied } of this.#listening) {
      if (process.alive && !isDenied) this.#world.judge('never complete', !isComplete && name);
    }
  }

  endListeners(): void {
    for (const { end } of this.#listening) end();
  }
}
