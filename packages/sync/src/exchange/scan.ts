import { beats, type Entry, linkedSoul, nodeRange, type Range, rangeAfter, soleSoul } from '@x/graph';
import { MEGABYTE } from '../model/limits.js';
import type { Query } from '../model/query.js';
import type { Replica } from '../replica/replica.js';
import { sizeOf } from '../replica/write.js';
import type { Peer } from '../session/peer.js';

/** Nothing is known of the values' size until a page has been read, so pages start small and then adapt. */
const FIRST_PAGE = 32;
const LARGEST_PAGE = 2048;
const PAGE_SIZE = MEGABYTE / 2;

/** An entry in a query's range, with the node that it links to if the query follows links. */
export interface Row {
  readonly entry: Entry;
  readonly linked: readonly Entry[];
  /** The linked node is large. The same entry comes again with more of it. */
  readonly partial?: boolean;
}

/** Takes one page. The scan waits for it, and stops if it gives `false`. */
export type Visit = (rows: readonly Row[]) => unknown;

export interface ScanOptions {
  /** Only what this peer may read. */
  readonly peer?: Peer | undefined;
  /** Called with each linked soul before its node is read. */
  follows?(soul: string, link: Entry): void;
}

type Page = Range & { limit: number };

const NONE: readonly never[] = [];

/** Reads a query in pages, in constant memory. It sees every write merged before it began, and fills no cache. */
export async function scan(replica: Replica, query: Query, options: ScanOptions, visit: Visit): Promise<boolean> {
  let range: Range = query;
  let wanted = query.limit ?? Infinity;
  let limit = FIRST_PAGE;
  while (wanted > 0) {
    limit = Math.min(limit, wanted);
    const page = await readPage(replica, { ...range, limit });
    const entries = await screened(replica, page, options.peer);
    let size = sizeOf(page);
    const measure: Visit = (rows) => {
      if (query.follow) for (const { linked } of rows) size += sizeOf(linked);
      return visit(rows);
    };
    const going = query.follow
      ? await followLinks(replica, entries, options, measure)
      : await visit(entries.map((entry) => ({ entry, linked: NONE })));
    if (going === false) return false;
    if (page.length < limit) break;
    wanted -= entries.length;
    range = rangeAfter(range, page.at(-1) as Entry);
    limit = Math.min(Math.ceil((limit * PAGE_SIZE) / size), limit * 8, LARGEST_PAGE);
  }
  return true;
}

/** Makes rows of these entries by reading the nodes that they link to. */
export async function followLinks(
  replica: Replica,
  entries: readonly Entry[],
  { peer, follows }: ScanOptions,
  visit: Visit,
): Promise<boolean> {
  const pages = await firstPages(replica, entries, follows);
  if (!replica.screen && pages.every((page) => page.length < FIRST_PAGE)) {
    return (
      (await visit(entries.map((entry, index) => ({ entry, linked: pages[index] as readonly Entry[] })))) !== false
    );
  }
  let rows: Row[] = [];
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index] as Entry;
    const page = pages[index] as readonly Entry[];
    const linked = replica.screen ? await screened(replica, page, peer) : page;
    if (page.length < FIRST_PAGE) {
      rows.push({ entry, linked });
      continue;
    }
    // The newest piece is kept back, because the row that ends the node must not be partial.
    let piece = linked;
    const last = page.at(-1) as Entry;
    const going = await scan(replica, rangeAfter(nodeRange(last.soul), last), { peer }, (more) => {
      piece = piece.concat(more.map((row) => row.entry));
      if (sizeOf(piece) < PAGE_SIZE) return true;
      const full = [...rows, { entry, linked: piece, partial: true }];
      rows = [];
      piece = NONE;
      return visit(full);
    });
    if (!going) return false;
    rows.push({ entry, linked: piece });
    if ((await visit(rows)) === false) return false;
    rows = [];
  }
  return (await visit(rows)) !== false;
}

/** For each entry, the first page of the node that it links to. */
async function firstPages(
  replica: Replica,
  entries: readonly Entry[],
  follows: ScanOptions['follows'],
): Promise<(readonly Entry[])[]> {
  const ranges: Page[] = [];
  const places = entries.map((entry) => {
    const soul = linkedSoul(replica.unwrap(entry));
    if (soul === undefined) return undefined;
    follows?.(soul, entry);
    return ranges.push({ from: { soul, field: '' }, to: { soul }, limit: FIRST_PAGE }) - 1;
  });
  const { reader, backlog } = replica;
  const pages = await (reader && backlog === 0 && ranges.length > 0
    ? reader.readAll(ranges)
    : Promise.all(ranges.map((range) => readPage(replica, range))));
  return places.map((place) => (place === undefined ? NONE : (pages[place] as readonly Entry[])));
}

function screened(
  replica: Replica,
  entries: readonly Entry[],
  peer?: Peer,
): Promise<readonly Entry[]> | readonly Entry[] {
  return peer && replica.screen ? replica.screen(entries, peer) : entries;
}

/** The store's entries, overlaid with those still on their way to it. */
function readPage(replica: Replica, range: Page): Promise<readonly Entry[]> | readonly Entry[] {
  const { graph, reader, committer } = replica;
  if (!reader || !committer) return graph.read(range);
  if (replica.backlog === 0) return reader.read(range);
  // Putting every cached soul in order would cost more than waiting for the commit.
  if (soleSoul(range) === undefined) return committer.flushed().then(() => reader.read(range));
  // Taken first: an entry stays cached until it is committed, so one of the two reads is sure to see it.
  const cached = graph.read(range);
  if (cached.length === 0) return reader.read(range);
  return reader.read(range).then((stored) => {
    const byField = new Map(stored.map((entry) => [entry.field, entry]));
    for (const entry of cached) if (beats(entry, byField.get(entry.field))) byField.set(entry.field, entry);
    const order = range.reverse ? -1 : 1;
    return [...byField.values()].sort((a, b) => (a.field < b.field ? -order : order)).slice(0, range.limit);
  });
}
