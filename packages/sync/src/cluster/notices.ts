import { type Entry, fromWire, type Key } from '@x/graph';
import { append } from '../model/collections.js';
import { MEGABYTE } from '../model/limits.js';
import { encodeGraphs } from '../protocol/encode.js';
import type { BusMessage } from './bus.js';
import { channelOf, GAPS_CHANNEL, KEYS_CHANNEL } from './channels.js';

const FORMAT = 1;
const KEYS_PER_NOTICE = 1000;

/** What one relay tells the others. */
export interface Notice {
  /** The sender's id, new at each start. */
  readonly from: string;
  readonly entries: readonly Entry[];
  readonly keys: readonly Key[];
  /** Names a gap, so that it is recovered from once however many relays report it. */
  readonly gap: string | undefined;
}

const textOf = (from: string, name: string, json: string): string =>
  `{"v":${FORMAT},"from":"${from}","${name}":${json}}`;

export function writeNotices(from: string, entries: readonly Entry[]): BusMessage[] {
  const bySoul = new Map<string, Entry[]>();
  for (const entry of entries) append(bySoul, entry.soul, entry);
  const messages: BusMessage[] = [];
  for (const [soul, node] of bySoul) {
    for (const graph of encodeGraphs(node, MEGABYTE)) messages.push([channelOf(soul), textOf(from, 'put', graph)]);
  }
  for (let start = 0; start < entries.length; start += KEYS_PER_NOTICE) {
    const keys = entries.slice(start, start + KEYS_PER_NOTICE).map(({ soul, field }) => [soul, field]);
    messages.push([KEYS_CHANNEL, textOf(from, 'keys', JSON.stringify(keys))]);
  }
  return messages;
}

export function gapNotice(from: string, gap: string): BusMessage {
  return [GAPS_CHANNEL, textOf(from, 'gap', JSON.stringify(gap))];
}

/** Throws if the text is no notice in this format. */
export function readNotice(text: string): Notice {
  const { v, from, put, keys = [], gap } = JSON.parse(text);
  if (v !== FORMAT) throw new Error(`its format is ${v}, not ${FORMAT}`);
  return {
    from,
    entries: put === undefined ? [] : fromWire(put),
    keys: (keys as unknown[][]).map(([soul, field]) => ({ soul: String(soul), field: String(field) })),
    gap: gap === undefined ? gap : String(gap),
  };
}
