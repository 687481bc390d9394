import { type Entry, inRange, linkedSoul } from '@x/graph';
import type { Network } from '../client/network.js';
import { distinct, Reply } from '../exchange/reply.js';
import { followLinks, type Row, scan } from '../exchange/scan.js';
import { append } from '../model/query.js';
import type { Replica } from '../replica/replica.js';
import { type Change, versionId, type Write } from '../replica/write.js';
import type { Peer } from '../session/peer.js';
import { isNeighbour, type Neighbours } from './neighbours.js';
import type { PlainPeers } from './plain-peers.js';
import { Gatherer, sharedPush } from './push-batcher.js';
import { push } from './screened-pushes.js';
import { noteShown, type Subscription, type Topic, type Topics } from './topics.js';

/** Below this many followed nodes, it is not worth looking for those that are no longer linked. */
const FEW_FOLLOWED = 1000;

const isClient = (peer: Peer): boolean => !isNeighbour(peer);

/**
 * Pushes changes to their subscribers. Clients hear as soon as the cache has merged a change. Other relays hear once
 * the store has found it to be news, which no size of cache can get wrong, so nothing circles a ring.
 */
export class Router {
  readonly #replica: Replica;
  readonly #topics: Topics;
  readonly #neighbours: Neighbours;
  readonly #plainPeers: PlainPeers;
  readonly #gatherer: Gatherer;
  /** New links that are held back until they can be sent with their nodes, and the write that each came in. */
  readonly #completing = new Map<Topic, Map<Entry, Write>>();

  constructor(network: Network, topics: Topics, neighbours: Neighbours, plainPeers: PlainPeers) {
    const { replica } = network;
    this.#gatherer = new Gatherer(network);
    this.#replica = replica;
    this.#topics = topics;
    this.#neighbours = neighbours;
    this.#plainPeers = plainPeers;
    replica.on('change', ({ won, write }) => this.#route(won, write, isClient));
    replica.on('commit', (change) => this.#committed(change));
  }

  /** Pushes what another relay has put in the shared store. */
  pushStored(entries: readonly Entry[]): void {
    this.#committed({ write: { entries, offer: true }, won: [], stored: entries });
  }

  #committed({ write, won, stored = [], isForwarded }: Change): void {
    // The cache had these already from an attempt that the store failed, so later subscribers may have missed them.
    if (won.length < write.entries.length && stored !== won) {
      const pushed = new Set(won);
      const late = stored.filter((entry) => !pushed.has(entry));
      this.#route(late, write, isClient);
    }
    if (this.#neighbours.count === 0) return;
    const wants = (peer: Peer): boolean => isNeighbour(peer) && !(isForwarded && peer.url !== undefined);
    this.#route(stored, write, wants);
    // A neighbour follows only the links that it knows of.
    for (const [topic, entries] of this.#topics.index.match(stored)) {
      if (!topic.query.follow) continue;
      for (const peer of this.#neighbours.askedFor(topic))
        if (peer !== write.peer && wants(peer)) push(this.#replica, peer, entries);
    }
  }

  #route(changed: readonly Entry[], write: Write, wants: (peer: Peer) => boolean): void {
    if (this.#topics.subscriptionCount === 0) return;
    const matches = this.#topics.match(changed);
    if (matches.size > 1 || this.#replica.screen) return this.#routeByPeer(matches, write, wants);
    for (const [topic, matched] of matches) {
      const entries = topic.query.follow ? this.#withoutNewLinks(topic, matched, write) : matched;
      if (entries.length > 0) this.#gatherer.add(topic, entries, write.peer, wants);
    }
  }

  /** Each peer gets one push, of all that its subscriptions cover and that it may read. */
  #routeByPeer(matches: Map<Topic, Entry[]>, write: Write, wants: (peer: Peer) => boolean): void {
    const { screen, host } = this.#replica;
    const listsByPeer = new Map<Peer, Entry[][]>();
    for (const [topic, matched] of matches) {
      const entries = topic.query.follow ? this.#withoutNewLinks(topic, matched, write) : matched;
      if (entries.length === 0) continue;
      for (const { peer, live, shown } of topic.subscriptions) {
        if (!peer || !live || peer === write.peer || !wants(peer)) continue;
        // A node behind a hidden link would give the link's value away.
        const isReached = (entry: Entry): unknown => inRange(entry, topic.query) || shown?.has(entry.soul);
        append(listsByPeer, peer, screen ? entries.filter(isReached) : entries);
      }
    }
    const pushesByList = new Map<Entry[], (peer: Peer) => void>();
    for (const [peer, lists] of listsByPeer) {
      const list = lists[0] as Entry[];
      if (lists.length > 1 || screen) push(this.#replica, peer, [...new Set(lists.flat())]);
      else {
        const pushTo = pushesByList.get(list) ?? sharedPush(host, list);
        pushesByList.set(list, pushTo);
        pushTo(peer);
      }
    }
  }

  #withoutNewLinks(topic: Topic, entries: Entry[], write: Write): Entry[] {
    return entries.filter((entry) => {
      if (!inRange(entry, topic.query)) return true;
      let links = this.#completing.get(topic);
      if (!this.#topics.relink(topic, entry, linkedSoul(this.#replica.unwrap(entry)), true)) return !links?.has(entry);
      if (!links) {
        links = new Map();
        this.#completing.set(topic, links);
        this.#replica.host.soon(() => this.#complete(topic));
      }
      links.set(entry, write);
      return false;
    });
  }

  async #complete(topic: Topic): Promise<void> {
    const replica = this.#replica;
    const links = this.#completing.get(topic) as Map<Entry, Write>;
    this.#completing.delete(topic);
    await this.#plainPeers.askForNodes([...links.keys()].map((link) => linkedSoul(replica.unwrap(link)) as string));
    const readers = [...topic.subscriptions].filter(({ peer, live }) => peer && live);
    // With read rules, each reader sees something different.
    const groups = replica.screen ? readers.map((reader) => [reader]) : [readers];
    const deliver = async (group: Subscription[]): Promise<void> => {
      const [first] = group;
      if (!first?.peer) return;
      const { peer } = first;
      const follows = (soul: string): unknown => replica.screen && noteShown(first, soul);
      try {
        const visible = (await replica.screen?.([...links.keys()], peer)) ?? [...links.keys()];
        await followLinks(replica, visible, { peer, follows }, (rows) => {
          for (const reader of group) sendRows(reader, rows, links);
        });
      } catch {
        // The store has failed. The catch-up after a reconnection delivers these nodes once it works.
        for (const reader of group) reader.peer?.close();
      }
    };
    await Promise.all(groups.map(deliver));
    await this.#prune(topic);
  }

  /** Stops following the nodes whose links were overwritten. Waiting for as many new links as rows spreads the cost. */
  async #prune(topic: Topic): Promise<void> {
    const { followed, pruneAt = FEW_FOLLOWED, query } = topic;
    if (!followed || followed.size < pruneAt || topic.unlinked) return;
    const unlinked = new Set(followed);
    let rowCount = 0;
    topic.unlinked = unlinked;
    await scan(this.#replica, { from: query.from, to: query.to, soulLength: query.soulLength }, {}, (rows) => {
      for (const { entry } of rows) unlinked.delete(linkedSoul(this.#replica.unwrap(entry)) ?? '');
      rowCount += rows.length;
      return unlinked.size > 0 && topic.subscriptions.size > 0;
    }).catch(() => unlinked.clear());
    this.#topics.unfollow(topic, unlinked);
    topic.unlinked = undefined;
    topic.pruneAt = followed.size + Math.max(rowCount, FEW_FOLLOWED);
  }
}

function sendRows({ peer, id }: Subscription, rows: readonly Row[], links: Map<Entry, Write>): void {
  if (!peer) return;
  const reply = new Reply(peer, id);
  const written = new Map<Write, Set<string>>();
  const bare: Entry[] = [];
  for (const row of rows) {
    const write = links.get(row.entry) as Write;
    if (write.peer === peer) {
      const known = written.get(write) ?? new Set(write.entries.map(versionId));
      written.set(write, known);
      for (const entry of row.linked) if (!known.has(versionId(entry))) bare.push(entry);
    }
    // An empty node may be one that only another relay holds. Given the link alone, the reader asks for it.
    else if (row.linked.length === 0) bare.push(row.entry);
    else reply.add(row);
  }
  reply.flush();
  peer.sendEntries(distinct(bare));
}
