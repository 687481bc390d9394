import { type Entry, GunError, soleField, soleSoul } from '@x/graph';
import type { Query } from '../model/query.js';

/** The version of our extensions to GUN's protocol. */
export const PROTOCOL_VERSION = 1;

/** GUN's Node build loses fields from larger frames. */
export const PLAIN_FRAME_SIZE = 30_000;

/** A longer pid is cut to this. */
export const LONGEST_PID = 64;

/** What our peers add to GUN's messages. It counts only from a peer whose handshake carried a version. */
export interface Extension {
  /** Handshake: the protocol version, the sender's time, its frame limit, and whether it is a relay. */
  v?: number;
  now?: number;
  frameSize?: number;
  relay?: boolean;
  /** Handshake and heartbeat: a digest of the frames sent before this one. */
  digest?: number;
  /** Get: the query, where GUN's own form cannot say it. */
  query?: Query | undefined;
  /** Get: answer, but do not subscribe. */
  once?: boolean | undefined;
  /** Get: answer from your own data, and ask no one else. */
  own?: boolean | undefined;
  /** Get: the relays it has passed through. */
  via?: readonly string[] | undefined;
  /** Get: fingerprints of what the asker holds, and whether to send what differs or only to name it. */
  prints?: readonly Print[] | undefined;
  salt?: number | undefined;
  pull?: boolean | undefined;
  /** Write: nobody waits for the ack. */
  patient?: boolean;
  /** Reply: this is the last part, and these fingerprints differed. */
  end?: boolean;
  differ?: number[] | undefined;
  /** With `err`: the stable code. */
  code?: string;
}

/** A fingerprint, and the key at which its stretch starts: a field, or a field and a soul. The first has no key. */
export type Print = [hash: string, field?: string, soul?: string];

/** A message as received. Nothing in it has been checked. */
export interface Message {
  '#'?: string;
  '@'?: string;
  dam?: string;
  pid?: string;
  get?: unknown;
  put?: unknown;
  ok?: unknown;
  err?: unknown;
  '%'?: unknown;
  x?: Extension | undefined;
  [other: string]: unknown;
}

/** A store's own message may name a path or a database, which is no business of a peer's. */
export function failure(id: string | undefined, { message, code }: GunError): Message {
  const err = code.startsWith('STORE_') ? "The peer's store failed; its log says why" : message;
  return { ...(id === undefined ? { dam: '!' } : { '@': id }), err, x: { code } };
}

/** GUN refuses with a text, and passes a failing disk's error on as an object. */
export function errorIn({ err, x }: Message): GunError | undefined {
  if (!err) return undefined;
  // Nested objects are left out: they may be too deep to print.
  const shallow = (_: string, part: unknown): unknown => (part === err || typeof part !== 'object' ? part : undefined);
  if (typeof err !== 'string') return new GunError('STORE_FAILED', JSON.stringify(err, shallow));
  return new GunError(typeof x?.code === 'string' ? x.code : 'REFUSED', err);
}

/** The nearest thing to a query that GUN answers correctly. It may bring more than was asked for, never less. */
export function plainGet(query: Query): object {
  const { from, to } = query;
  const soul = soleSoul(query);
  // Without a prefix, even an empty one, GUN puts "undefined" before each soul in its reply.
  return soul === undefined
    ? { '#': { '*': '', '>': from.soul, '<': to?.soul ?? '\uffff' }, '%': 100_000 }
    : { '#': soul, '.': soleField(query) };
}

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
