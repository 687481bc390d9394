import { GunError, nodeRange } from '@x/graph';
import { HANDSHAKE_WAIT_MS } from '../client/dialler.js';
import type { Network } from '../client/network.js';
import { greet } from '../exchange/handshake.js';
import { isTemporary } from '../model/limits.js';
import type { Query } from '../model/query.js';
import type { Message } from '../protocol/message.js';
import { Peer } from '../session/peer.js';
import type { Accept } from '../session/transport.js';
import { sendAway } from './drain.js';
import { isNeighbour, Neighbours } from './neighbours.js';
import { PlainPeers } from './plain-peers.js';
import { Router } from './push-router.js';
import { rateLimiter } from './rate-limiter.js';
import { Desk } from './subscription-server.js';
import { Topics } from './topics.js';

/** How many ids of broadcast messages are remembered, to drop those that come round again. */
const REMEMBERED_IDS = 50_000;

const byNetwork = new WeakMap<Network, Relay>();

/** What a cluster attaches itself to. */
export interface RelayParts {
  readonly network: Network;
  readonly topics: Topics;
  readonly desk: Desk;
  readonly router: Router;
}

/** Makes a network a relay: it accepts peers, answers them, and keeps their subscriptions. */
export class Relay {
  /** @internal */
  readonly parts: RelayParts;
  readonly #network: Network;
  readonly #topics = new Topics();
  readonly #neighbours: Neighbours;
  readonly #plainPeers: PlainPeers;
  readonly #desk: Desk;
  #recentIds = new Set<string>();
  #olderIds = new Set<string>();
  #isDraining = false;

  static of(network: Network): Relay | undefined {
    return byNetwork.get(network);
  }

  /** Construct it before the network has peers and before the replica is watched. */
  constructor(network: Network) {
    this.#network = network;
    byNetwork.set(network, this);
    this.#neighbours = new Neighbours(network, this.#topics);
    this.#plainPeers = new PlainPeers(network);
    this.#desk = new Desk(network, this.#topics, this.#neighbours, this.#plainPeers);
    const router = new Router(network, this.#topics, this.#neighbours, this.#plainPeers);
    this.parts = { network, topics: this.#topics, desk: this.#desk, router };
    network.isRelay = true;
    network.mayCommitLater = () => this.#neighbours.count === 0 && !network.replica.announce;
    network.serve = (message, peer) => this.#serve(message, peer);
    network.replica.interests.source = this.#desk;
    network.on('hi', (peer) => {
      if (peer.url === undefined) return;
      this.#meet(peer);
      for (const interest of network.replica.interests.index.all())
        if (!interest.within) this.#desk.awaitPeers(interest);
    });
    network.on('extended', (peer) => {
      if (network.peers.has(peer)) this.#meet(peer);
    });
  }

  /** The subscriptions held for peers and for the relay's own readers. */
  get subscriptionCount(): number {
    return this.#topics.subscriptionCount;
  }

  /** Give this to a transport. */
  readonly accept: Accept = (connection, context) => {
    const network = this.#network;
    const peer = new Peer(network, undefined, context);
    const admit = rateLimiter(network.host, network.replica.limits);
    const meetIfPlain = (): void => {
      stopWaiting?.();
      stopWaiting = undefined;
      if (!peer.extended && !peer.closed) this.#meet(peer);
    };
    let stopWaiting: (() => void) | undefined = network.host.after(HANDSHAKE_WAIT_MS, meetIfPlain);
    peer.connection = connection;
    if (network.closed || this.#isDraining) peer.close();
    else {
      greet(network, peer);
      network.join(peer);
    }
    return {
      open() {},
      frame(text) {
        network.receive(peer, text, undefined, admit);
        if (stopWaiting) meetIfPlain();
      },
      close() {
        peer.close();
        meetIfPlain();
      },
    };
  };

  /** Accepts no more peers, and sends each accepted one away once the writes that it has sent so far are answered. */
  drain(patienceMs: number): Promise<void> {
    this.#isDraining = true;
    return sendAway(this.#network, patienceMs);
  }

  /** Keeps a full copy of each dialled relay, and gives back whatever one of them loses. Needs `useCatchUp`. */
  mirror(): void {
    const network = this.#network;
    const copy = (peer: Peer): void => {
      if (peer.url === undefined || peer.closed) return;
      const caughtUp = network.catchingUp();
      network.subscribe(network, peer, {
        query: { from: { soul: '', field: '' } },
        x: { own: true },
        end(error) {
          caughtUp();
          if (error && isTemporary(error)) network.replica.retry(() => copy(peer));
          else if (error) network.host.report(error);
        },
      });
    };
    network.on('hi', copy);
    network.peers.forEach(copy);
  }

  #meet(peer: Peer): void {
    if (!peer.extended) return this.#plainPeers.add(peer, () => this.#everythingRead());
    this.#plainPeers.remove(peer);
    if (isNeighbour(peer)) this.#neighbours.add(peer);
  }

  *#everythingRead(): Iterable<Query> {
    for (const { query, followed = [] } of this.#topics.index.all()) {
      yield query;
      for (const soul of followed) yield nodeRange(soul);
    }
    for (const { query, parents } of this.#network.replica.interests.index.all()) if (parents.length > 0) yield query;
  }

  #serve(message: Message, peer: Peer): void {
    const { gate } = this.#network.replica;
    // Guards may still be at work on this peer's earlier writes, and what it reads next should show them.
    if (!gate) return this.#take(message, peer);
    gate({ entries: [], peer }, () => {
      try {
        this.#take(message, peer);
      } catch (cause) {
        this.#network.reject(message, peer, cause);
      }
    });
  }

  #take(message: Message, peer: Peer): void {
    if (peer.closed) return;
    if (message.get !== undefined) this.#desk.get(message, peer);
    else if (message.dam === undefined) this.#broadcast(message, peer);
    else if (peer.extended && message.dam === 'off') this.#desk.off(message, peer);
    else if (peer.extended && message.dam === 'via') this.#desk.reroute(message, peer);
  }

  /** GUN passes a message of no known kind to every other peer, and add-ons use that for signalling. */
  #broadcast(message: Message, sender: Peer): void {
    const id = message['#'];
    if (typeof id !== 'string' || id.length > 100) throw new GunError('INVALID_MESSAGE', 'The message has no valid id');
    // Where reading is restricted, no one gets to address every reader.
    if (this.#recentIds.has(id) || this.#olderIds.has(id) || this.#network.replica.screen) return;
    if (this.#recentIds.add(id).size >= REMEMBERED_IDS / 2)
      [this.#olderIds, this.#recentIds] = [this.#recentIds, new Set()];
    const text = JSON.stringify(message);
    for (const peer of this.#network.peers)
      if (peer !== sender && (!peer.extended || isNeighbour(peer))) peer.sendText(text);
  }
}
