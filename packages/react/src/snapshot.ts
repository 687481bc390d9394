import { Chain, keyOf, peek } from '@x/chain';
import { fieldRange, isRecord, linkedSoul, nodeRange, type Range, setOwn, toWireNode, type WireNode } from '@x/graph';

/** What a listener would be given, if the cache is sure of it. A node counts only when all of it is there. */
export function cachedSnapshot(chain: Chain): unknown {
  const { replica } = Chain.internals(chain).context;
  const { soul, value } = peek(chain);
  if (soul === undefined) return value;
  const node = replica.graph.nodes.get(soul);
  const isWhole = replica.find(nodeRange(soul))?.ready;
  return node && isWhole ? toWireNode(soul, node.values(), replica.unwrap) : undefined;
}

/** Whether other readers keep the chain's links, and the node that it leads to, complete. */
export function isCacheComplete(chain: Chain): boolean {
  const { replica } = Chain.internals(chain).context;
  const isComplete = (range: Range): boolean => replica.find(range)?.state.kind === 'complete';
  for (let ref = chain; Chain.internals(ref).steps.length > 1; ref = ref.back()) {
    const { soul } = peek(ref.back());
    if (!soul || !(isComplete(fieldRange(soul, keyOf(ref) as string)) || isComplete(nodeRange(soul)))) return false;
  }
  const { soul } = peek(chain);
  return soul === undefined || isComplete(nodeRange(soul));
}

/** Whether two snapshots hold the same data at the same states. */
export function isSameSnapshot(a: unknown, b: unknown): boolean {
  if (!isNode(a) || !isNode(b)) return Object.is(a, b);
  const fields = Object.keys(a).filter((field) => field !== '_');
  const isSameField = (field: string): boolean => {
    const soul = linkedSoul(a[field]);
    return a._['>'][field] === b._['>'][field] && (soul ? soul === linkedSoul(b[field]) : a[field] === b[field]);
  };
  return a._['#'] === b._['#'] && fields.length + 1 === Object.keys(b).length && fields.every(isSameField);
}

/** A snapshot as it will be after `put(data)`, as far as can be told without knowing any link. */
export function withEdit(snapshot: unknown, data: unknown): unknown {
  if (isScalar(data)) return data;
  if (!isRecord(data) || data instanceof Chain || linkedSoul(data) || isNode(data)) return snapshot;
  const node = isNode(snapshot) ? { ...snapshot } : toWireNode('', []);
  for (const [field, value] of Object.entries(data)) if (field !== '_' && isScalar(value)) setOwn(node, field, value);
  return node;
}

function isScalar(value: unknown): boolean {
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

function isNode(value: unknown): value is WireNode {
  return isRecord(value) && isRecord(value._);
}
