import type { Network } from '../client/network.js';
import { Answerer, type Job } from '../exchange/answerer.js';
import { scan } from '../exchange/scan.js';
import { overLimit } from '../model/limits.js';
import type { Query } from '../model/query.js';
import { readGet, readVia, weightOf } from '../protocol/get.js';
import type { Message } from '../protocol/message.js';
import type { OpenInterest, Source } from '../queries/interest.js';
import type { Peer } from '../session/peer.js';
import type { Neighbours } from './neighbours.js';
import type { PlainPeers, PlainReplies } from './plain-peers.js';
import { noteShown, type Subscription, type Topic, type Topics } from './topics.js';
import { Attempts } from './upstreams.js';

interface Holding {
  readonly subscription: Subscription;
  readonly weight: number;
  /** Let go once it is answered, since a get may hold hundreds of fingerprints. */
  job?: Job | undefined;
}

interface Reader {
  readonly answerer: Answerer;
  /** Our peers name a subscription by the id of its get. GUN never ends one, so its repeats are told by topic. */
  readonly held: Map<string | Topic, Holding>;
  /** The weight of the gets that are held. */
  weight: number;
}

/** Takes a relay's reads, from peers and from its own code: subscribes them, consults other peers, and answers. */
export class Desk implements Source {
  readonly #network: Network;
  readonly #topics: Topics;
  readonly #neighbours: Neighbours;
  readonly #plainPeers: PlainPeers;
  readonly #attempts: Attempts;
  readonly #readers = new Map<Peer, Reader>();
  readonly #local = new Map<OpenInterest, Subscription>();
  /** The relay's own interests that the listener holds. Those in followed nodes have no topic to do it for them. */
  readonly #listenedFor = new Set<OpenInterest>();

  constructor(network: Network, topics: Topics, neighbours: Neighbours, plainPeers: PlainPeers) {
    this.#network = network;
    this.#topics = topics;
    this.#neighbours = neighbours;
    this.#plainPeers = plainPeers;
    this.#attempts = new Attempts(network);
    plainPeers.onHolds = (client, query) => this.#subscribeHolder(client, query);
    network.on('bye', (peer) => {
      for (const { subscription } of this.#readers.get(peer)?.held.values() ?? []) this.#unsubscribe(subscription);
      this.#readers.delete(peer);
    });
  }

  get connecting(): boolean {
    return this.#network.connecting;
  }

  ask(interest: OpenInterest): void {
    if (this.#local.has(interest)) return;
    const { query, parents } = interest;
    const { listener } = this.#topics;
    if (listener && !this.#listenedFor.has(interest)) {
      this.#listenedFor.add(interest);
      listener.hold(query);
    }
    // Our own relays send a followed node with its link.
    if (parents.length === 0) this.#local.set(interest, this.#subscribe(query, undefined, '', [], false));
    this.awaitPeers(interest);
  }

  /** Keeps one of the relay's own reads unsettled while other peers are answering it. */
  awaitPeers(interest: OpenInterest): void {
    const consulted = this.#consult(interest.query, this.#local.get(interest));
    if (!consulted) return;
    const answered = this.#network.replica.interests.expect(interest);
    consulted.then(() => answered());
  }

  drop(interest: OpenInterest): void {
    const subscription = this.#local.get(interest);
    this.#local.delete(interest);
    if (subscription) this.#unsubscribe(subscription);
    if (this.#listenedFor.delete(interest)) this.#topics.listener?.release(interest.query);
  }

  /** What a peer is subscribed to. */
  queriesOf(peer: Peer): Query[] {
    return [...(this.#readers.get(peer)?.held.values() ?? [])].map(({ subscription }) => subscription.topic.query);
  }

  get(message: Message, peer: Peer): void {
    const { replica } = this.#network;
    const get = readGet(message, peer);
    const reader = this.#readerFor(peer);
    const { answerer, held } = reader;
    if (answerer.backlog >= replica.limits.subscriptions) throw overLimit(replica.limits, 'subscriptions', 'BUSY');
    if (get.once) return answerer.add({ get });

    const earlier = held.get(peer.extended ? get.id : (this.#topics.index.find(get.query) ?? ''));
    const weight = reader.weight + weightOf(get) - (earlier?.weight ?? 0);
    if (weight > replica.limits.subscriptions) throw overLimit(replica.limits, 'subscriptions');
    reader.weight = weight;
    const subscription = earlier?.subscription ?? this.#subscribe(get.query, peer, get.id, get.via, !!get.own);
    const name = peer.extended ? get.id : subscription.topic;
    const holding: Holding = { subscription, weight: weightOf(get) };
    holding.job = {
      get,
      start() {
        subscription.live = true;
      },
      follows: (soul, link) => {
        if (replica.screen) noteShown(subscription, soul);
        if (this.#topics.relink(subscription.topic, link, soul)) this.#plainPeers.askForNodes([soul]);
      },
      // Our peers ask again after a failure. GUN does not, so it keeps what subscription it can.
      failed: () => peer.extended && this.#release(peer, name),
      ended() {
        holding.job = undefined;
      },
    };
    held.set(name, holding);
    answerer.add(holding.job, get.own ? undefined : this.#consultOnceLinked(get.query, subscription));
  }

  off({ id }: Message, peer: Peer): void {
    this.#release(peer, id as string);
  }

  /** A neighbour's reason for a subscription has changed. */
  reroute({ id, via }: Message, peer: Peer): void {
    const subscription = this.#readers.get(peer)?.held.get(id as string)?.subscription;
    if (!subscription) return;
    subscription.via = readVia(via);
    this.#neighbours.update(subscription.topic);
  }

  #readerFor(peer: Peer): Reader {
    const { replica } = this.#network;
    const reader = this.#readers.get(peer) ?? { answerer: new Answerer(replica, peer), held: new Map(), weight: 0 };
    this.#readers.set(peer, reader);
    return reader;
  }

  /** A GUN client may listen to what it wrote without ever asking for it, so GUN's relays take an answer for a get. */
  #subscribeHolder(client: Peer, query: Query): void {
    if (client.closed || client.extended) return;
    const reader = this.#readerFor(client);
    const get = { id: '', query, via: [] };
    const weight = reader.weight + weightOf(get);
    if (reader.held.has(this.#topics.index.find(query) ?? '') || weight > this.#network.replica.limits.subscriptions)
      return;
    const subscription = this.#subscribe(query, client, '', [], false);
    subscription.live = true;
    reader.weight = weight;
    reader.held.set(subscription.topic, { subscription, weight: weightOf(get) });
  }

  #subscribe(query: Query, peer: Peer | undefined, id: string, via: readonly string[], own: boolean): Subscription {
    const subscription = { topic: this.#topics.open(query), peer, id, via, own, live: false };
    this.#topics.add(subscription);
    this.#neighbours.update(subscription.topic);
    return subscription;
  }

  #unsubscribe(subscription: Subscription): void {
    this.#topics.delete(subscription);
    this.#neighbours.update(subscription.topic);
  }

  #release(peer: Peer, name: string | Topic): void {
    const reader = this.#readers.get(peer);
    const holding = reader?.held.get(name);
    if (!reader || !holding) return;
    reader.held.delete(name);
    reader.weight -= holding.weight;
    if (holding.job) holding.job.cancelled = true;
    this.#unsubscribe(holding.subscription);
  }

  /** A link that is still connecting is worth waiting for if the answer would otherwise be that there is nothing. */
  #consultOnceLinked(query: Query, subscription: Subscription): Promise<void> | undefined {
    const { connecting } = this.#network;
    if (!connecting) return this.#consult(query, subscription);
    return this.#atMostHalfOfLack(async () => {
      if (await this.#isMiss(query)) await this.#attempts.over();
      if (subscription.topic.subscriptions.has(subscription)) await this.#consult(query, subscription);
    });
  }

  /** If other peers may know more, a promise for when they have said so or have had long enough. */
  #consult(query: Query, subscription: Subscription | undefined): Promise<void> | undefined {
    const { upstream, clients }: PlainReplies = this.#plainPeers.ask(query, subscription?.peer);
    const replies = upstream.concat(subscription ? this.#neighbours.repliesFor(subscription) : []);
    if (replies.length + clients.length === 0) return undefined;
    return this.#atMostHalfOfLack(() => this.#gather(query, replies, clients, upstream.length > 0));
  }

  /** Half, so that the reader, who waits for `lackMs`, still gets what this relay has. */
  #atMostHalfOfLack(wait: () => Promise<void>): Promise<void> {
    const { replica, host } = this.#network;
    return new Promise((resolve) => {
      const stopTimer = host.after(replica.lackMs / 2, resolve);
      wait()
        .catch(() => 'The answer itself reports a failing store')
        .then(stopTimer)
        .then(resolve);
    });
  }

  #isMiss(query: Query): Promise<boolean> {
    return scan(this.#network.replica, { ...query, limit: 1, follow: false }, {}, (rows) => rows.length === 0);
  }

  async #gather(query: Query, replies: Promise<void>[], clients: Promise<void>[], isPlain: boolean): Promise<void> {
    const { replica } = this.#network;
    await Promise.all(replies);
    if (clients.length > 0 && (await this.#isMiss(query))) await Promise.all(clients);
    if (!query.follow || !isPlain) return;
    const souls: string[] = [];
    await scan(replica, query, { follows: (soul) => souls.push(soul) }, () => true);
    await this.#plainPeers.askForNodes(souls);
  }
}
