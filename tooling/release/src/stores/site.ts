import type { App, Foreign } from '../app.js';

/** An app, and an empty place where one kind of store keeps its data. */
export interface Site {
  readonly app: App;
  /** Sets the app's `gun` to an instance on that place. */
  start(peers: string[]): Promise<void>;
  /** What the place holds, as JSON, read with no code of the product's. */
  dump(): Promise<unknown>;
  load(dump: Foreign): Promise<void>;
}

/** Makes a site that runs the code of a built repository. */
export type OpenSite = (root: string) => Promise<Site>;
