export { Chain, type Internals } from './chain.js';
export type { ChainPlugin, Context, RootOptions } from './context.js';
export type { PutOptions, Seal } from './job.js';
export type { ListenOptions } from './listener.js';
export type { Delivery } from './place.js';
export { ReadCheck } from './read-check.js';
export { createRoot, keyOf, listen, peek, resolveSoul } from './root.js';
export type * from './schema.js';
export type { StandIn } from './stand-in.js';
