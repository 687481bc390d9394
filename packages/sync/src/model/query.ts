import type { Range } from '@x/graph';

/** What a reader wants. A subscription covers the whole range: `limit` bounds only the first answer. */
export interface Query extends Range {
  /** Also the nodes that the fields in range link to, one level deep. */
  readonly follow?: boolean | undefined;
}
