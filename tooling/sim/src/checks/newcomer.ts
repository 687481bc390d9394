import { chainAt, type Process } from '../peers/process.js';
import { mismatch, type Truth } from '../world/truth.js';
import type { World } from '../world/world.js';

/** A client with nothing must be able to read everything, through whichever relay it happens to dial. */
export async function checkNewcomer(world: World, newcomer: Process, paths: string[][], truth: Truth): Promise<void> {
  // After this a relay stops waiting for its neighbours, and what they have is only pushed.
  const impatientMs = world.nowMs + newcomer.replica.lackMs / 2;
  let unread = paths.length;
  for (const path of paths) {
    const chain = chainAt(newcomer, path);
    const read = (): Promise<unknown> => chain.read({ until: 'peer' }).catch(String);
    const compare = (value: unknown): void => {
      unread--;
      const fault = mismatch(value, truth.at(path));
      world.judge('wrong read', fault && `${path.join('.')} through ${newcomer.plan.dials} ${fault}`);
    };
    const readAgain = (): void => {
      chain.subscribe(() => {});
      world.after(30_000, () => read().then(compare));
    };
    read().then((value) => (world.nowMs < impatientMs ? compare(value) : readAgain()));
  }
  if (unread > 0) await world.runFor(60_000, () => unread === 0);
  world.judge('unfinished', unread > 0 && `${unread} of the newcomer's reads`);
}
