import type { Entry } from '@x/graph';

/** An entry in a query's range, with the node that it links to if the query follows links. */
export interface Row {
  readonly entry: Entry;
  readonly linked: readonly Entry[];
  /** The linked node is large. The same entry comes again with more of it. */
  readonly partial?: boolean;
}
