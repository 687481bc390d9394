import { beats, type Entry, entrySize, keyId } from '@x/graph';
import { sizeOf } from '../model/patch.js';
import { encodeGraphs } from '../protocol/encode.js';
import type { Doubt } from '../protocol/message.js';
import type { Row } from '../protocol/row.js';
import type { Replica } from '../replica/replica.js';
import type { Peer } from '../session/peer.js';

const PART_SIZE = 100_000;
const DRAIN_POLL_MS = 5;

/** The latest entry for each key, in the place of the first, since strict JSON parsers reject a graph that repeats a name. */
export function distinct(entries: readonly Entry[]): Entry[] {
  const byKey = new Map<string, Entry>();
  for (const entry of entries) {
    const id = keyId(entry);
    if (beats(entry, byKey.get(id))) byKey.set(id, entry);
  }
  return [...byKey.values()];
}

/** Writes rows to a peer as the parts of a reply. A link leaves together with, or after, the last of its node. */
export class Reply {
  readonly #peer: Peer;
  readonly #id: string;
  readonly #answering: string;
  #entries: Entry[] = [];
  #size = 0;
  /** How each node came into this part. Only one that came by a link and in another way too can repeat a field. */
  readonly #cameBy = new Map<string, 'range' | 'link'>();
  #mayRepeat = false;

  constructor(peer: Peer, id: string) {
    this.#peer = peer;
    this.#id = id;
    this.#answering = `,"@":${JSON.stringify(id)}`;
  }

  add({ entry, linked, partial }: Row): void {
    const size = entrySize(entry) + sizeOf(linked);
    if (this.#size + size > Math.min(PART_SIZE, this.#peer.graphSize)) this.flush();
    // A node that spans messages is announced by its bare link, or the asker might not keep its first pieces.
    if (partial || (linked.length > 0 && size > this.#peer.graphSize)) this.#peer.sendEntries([entry]);
    if (linked[0]) this.#note(linked[0].soul, 'link');
    this.#note(entry.soul, 'range');
    for (const piece of linked) this.#entries.push(piece);
    if (!partial) this.#entries.push(entry);
    this.#size += size;
  }

  /** Sends what has been added, saying that more may follow. */
  flush(): void {
    this.#peer.sendEntries(this.#takePart(), `${this.#answering},"%":1`);
  }

  /** Sends the last part. To GUN, a reply with no data means not found. */
  end(differ?: number[], doubt?: Doubt): void {
    const peer = this.#peer;
    const x = peer.extended ? { end: true, differ, doubt } : undefined;
    const graphs = encodeGraphs(this.#takePart(), peer.graphSize);
    const last = graphs.pop();
    for (const graph of graphs) peer.sendGraph(graph, `${this.#answering},"%":1`);
    if (last) peer.sendGraph(last, x ? `${this.#answering},"x":${JSON.stringify(x)}` : this.#answering);
    else peer.send({ '@': this.#id, x });
  }

  #note(soul: string, way: 'range' | 'link'): void {
    const earlier = this.#cameBy.get(soul);
    if (!earlier) this.#cameBy.set(soul, way);
    else if (earlier === 'link' || way === 'link') this.#mayRepeat = true;
  }

  #takePart(): Entry[] {
    const entries = this.#mayRepeat ? distinct(this.#entries) : this.#entries;
    this.#entries = [];
    this.#size = 0;
    this.#cameBy.clear();
    this.#mayRepeat = false;
    return entries;
  }
}

/** Waits until the peer has read most of what it was sent, so that a long reply goes at the reader's pace. */
export async function drained({ host, limits }: Replica, peer: Peer): Promise<void> {
  // A part's text is shorter than its size. It leaves now, so that the reader works while the next page is read.
  if (peer.queuedSize > PART_SIZE / 4) peer.flush();
  while (!peer.closed && peer.connection.bufferedBytes() > limits.sendQueueSize / 32) {
    await new Promise<void>((resolve) => host.after(DRAIN_POLL_MS, resolve));
  }
}
