import { Chain } from './chain.js';
import { Context, type RootOptions } from './context.js';
import { register, start } from './listen.js';
import type { ListenOptions } from './listener.js';
import { type Delivery, type Place, placeAt } from './place.js';
import { readOnce } from './read.js';
import type { ReadCheck } from './read-check.js';
import { isPlural, lastKey } from './step.js';

/** The root chain of a database. */
export function createRoot(options: RootOptions): Chain {
  return new Chain(new Context(options));
}

/** The last soul or field on the way to a chain. */
export function keyOf(chain: Chain): string | undefined {
  return lastKey(Chain.internals(chain).steps);
}

/** Where a chain leads, as far as the cache knows: the soul of a node, or else the value of a field. */
export function peek(chain: Chain): Pick<Place, 'soul' | 'value'> {
  const { context, steps } = Chain.internals(chain);
  const [soul, ...fields] = isPlural(steps) ? [] : steps.filter((step) => typeof step === 'string');
  const top = { key: '', soul: context.standIn ? context.standIn.resolve(soul) : soul };
  return fields.reduce<Place>((place, field) => placeAt(context.replica, place, field), top);
}

/** The soul of the node that a chain leads to, once earlier writes have landed and its links have been looked up. */
export async function resolveSoul(chain: Chain, check?: ReadCheck): Promise<string | undefined> {
  const { context, steps } = Chain.internals(chain);
  return (await readOnce(context, steps, { wantsPlace: true, check })).place.soul;
}

/** The listener behind `on` and `subscribe`, with all its options. `off` ends it, as does the function returned. */
export function listen(chain: Chain, options: ListenOptions, callback: (delivery: Delivery) => void): () => void {
  const { context, steps } = Chain.internals(chain);
  const listener = register(context, steps, options, callback);
  start(context, listener);
  return listener.off;
}
