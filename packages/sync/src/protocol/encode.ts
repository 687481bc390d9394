import type { Entry } from '@x/graph';

interface NodeText {
  readonly name: string;
  fields: number;
  states: string;
  values: string;
}

const LAST_PLACE = 16;

function encodeEntry({ soul, field, value, state }: Entry): string {
  const soulName = JSON.stringify(soul);
  const name = JSON.stringify(field);
  return `{${soulName}:{"_":{"#":${soulName},">":{${name}:${state}}},${name}:${JSON.stringify(value)}}}`;
}

/** The entries as JSON graphs in wire form, each within `maxSize` unless one entry alone exceeds it. */
export function encodeGraphs(entries: readonly Entry[], maxSize: number): string[] {
  if (entries.length === 1) return [encodeEntry(entries[0] as Entry)];
  const graphs: string[] = [];
  const nodes = new Map<string, NodeText>();
  // Nodes that travel together tend to have the same fields in the same order, so each place keeps its last label.
  const labels: { field: string; text: string }[] = [];
  let size = 0;
  const finish = (): void => {
    let text = '';
    for (const { name, states, values } of nodes.values()) {
      text += `${text && ','}${name}:{"_":{"#":${name},">":{${states}}}${values}}`;
    }
    graphs.push(`{${text}}`);
    nodes.clear();
    size = 0;
  };
  for (const { soul, field, value, state } of entries) {
    let node = nodes.get(soul);
    const place = Math.min(node?.fields ?? 0, LAST_PLACE);
    if (labels[place]?.field !== field) labels[place] = { field, text: `,${JSON.stringify(field)}:` };
    const label = labels[place].text;
    const stateText = `${state}`;
    const valueText = typeof value === 'string' || typeof value === 'object' ? JSON.stringify(value) : `${value}`;
    const fieldSize = 2 * label.length + stateText.length + valueText.length;
    const nodeSize = 2 * soul.length + 26;
    if (size > 0 && size + fieldSize + nodeSize > maxSize) {
      finish();
      node = undefined;
    }
    if (!node) {
      node = { name: JSON.stringify(soul), fields: 0, states: '', values: '' };
      nodes.set(soul, node);
      size += nodeSize;
    }
    node.states += (node.fields++ > 0 ? label : label.slice(1)) + stateText;
    node.values += label + valueText;
    size += fieldSize;
  }
  if (size > 0) finish();
  return graphs;
}
