import type { Entry } from '@x/graph';
import { memoryStore } from '@x/store-memory';
import type { Store } from '@x/store-types';
import type { Host } from '@x/sync';
import { History } from './history.js';
import type { World } from './world.js';

/** What survives a crash. */
export class Disk {
  readonly durable: Store = memoryStore();
  readonly history: History = new History();
  readonly #world: World;
  readonly #name: string;
  readonly #slowestMs: number;

  constructor(world: World, name: string) {
    this.#world = world;
    this.#name = name;
    this.#slowestMs = world.random.pick([2, 20, 200]);
  }

  /** Puts entries here as if they had always been. */
  async preload(entries: readonly Entry[]): Promise<void> {
    this.history.add(entries, await this.durable.write({ entries }), -Infinity);
  }

  /** A store for one run of a process. Its timers are that process's, so a crash drops what has not reached the disk. */
  open(host: Host): Store {
    const world = this.#world;
    const { durable } = this;
    const delay = (): Promise<void> =>
      new Promise((resolve) => host.after(world.random.between(0, this.#slowestMs), resolve));
    const mayFail = (): void => {
      if (!world.random.chance(world.faults.storeError)) return;
      world.trace(() => `${this.#name} store error`);
      throw new Error('Simulated store error');
    };
    // A call can fail after it has taken effect, as when a database's answer is lost.
    const slowly = async <T>(call: () => Promise<T>): Promise<T> => {
      await delay();
      mayFail();
      const result = await call();
      await delay();
      mayFail();
      return result;
    };
    return {
      read: (ranges) => slowly(() => durable.read(ranges)),
      readSide: (prefix) => slowly(() => durable.readSide(prefix)),
      purge: (souls) => slowly(() => durable.purge(souls)),
      write: (batch) =>
        slowly(async () => {
          world.trace(() => `${this.#name} commits ${JSON.stringify({ ...batch, side: [...(batch.side ?? [])] })}`);
          const won = await durable.write(batch);
          this.history.add(batch.entries, won, world.nowMs);
          return won;
        }),
      close: async () => {},
    };
  }
}
