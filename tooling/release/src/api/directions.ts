/**
 * Which way a type may change depends on who makes its values. One that we make may gain members, and a member may not
 * widen. One that apps make may take more, and may not ask for more. A type in neither list is one that we make, unless
 * it is a union or is named `...Options`.
 */
const MADE_BY_APPS = new Set([
  ...['AccessRules', 'Adapter', 'Guard', 'Middleware', 'Watcher', 'Write', 'Subject', 'Subject$2', 'Timing'],
  ...['LexMatch', 'LexQuery', 'ListQuery', 'CollectionQuery', 'TimeWindowQuery', 'ImportFilter', 'GunDataFilter'],
]);

const MADE_BY_BOTH = new Set([
  ...['Store', 'Batch', 'Bus', 'BusMessage', 'Broker', 'Link', 'Host', 'Dial', 'Accept', 'Connection$2', 'Done'],
  ...['Entry', 'Key', 'Link$2', 'Range', 'End', 'Bounds', 'Query', 'Message', 'WireGraph', 'WireNode', 'NodeMeta'],
  ...['Pair', 'RecordId', 'SiblingUpdate', 'Lookup', 'Order'],
]);

/** `name` is a declaration's in the report. */
export function makersOf(name: string, isUnion = false): { apps: boolean; we: boolean } {
  const onlyApps = isUnion || name.endsWith('Options') || MADE_BY_APPS.has(name);
  return { apps: onlyApps || MADE_BY_BOTH.has(name), we: !onlyApps };
}
