import type { Network } from '../client/network.js';
import type { Asked } from '../exchange/request.js';
import { isTemporary } from '../model/limits.js';
import { LONGEST_PID } from '../protocol/message.js';
import type { Peer } from '../session/peer.js';
import type { Subscription, Topic, Topics } from './topics.js';

/** Whether a peer is another relay. */
export function isNeighbour(peer: Peer): boolean {
  return peer.relay || peer.url !== undefined;
}

/** Others' gets name souls that are not for everyone, so where reading is restricted only dialled peers hear them. */
export function mayHearGets({ replica }: Network, peer: Peer): boolean {
  return !replica.screen || peer.url !== undefined;
}

interface Ask {
  readonly asked: Asked;
  readonly x: { via: readonly string[] };
  /** The path that it first left with, which decides what the other relay waits for. */
  readonly firstVia: readonly string[];
  /** Absent once the reply has ended. */
  reply: Promise<void> | undefined;
}

/**
 * Subscribes at the neighbouring relays that speak our extensions to whatever this relay's readers subscribe to.
 * Each get carries the relays that it has passed and goes to none of them again, so in a ring no subscription
 * keeps itself alive after its reader has gone.
 */
export class Neighbours {
  readonly #network: Network;
  readonly #topics: Topics;
  readonly #asks = new Map<Peer, Map<Topic, Ask>>();

  constructor(network: Network, topics: Topics) {
    this.#network = network;
    this.#topics = topics;
    network.on('bye', (peer) => this.#asks.delete(peer));
  }

  /** Neighbours of either kind. */
  get count(): number {
    return this.#asks.size + this.#network.diallers.size;
  }

  add(peer: Peer): void {
    if (this.#asks.has(peer)) return;
    this.#asks.set(peer, new Map());
    for (const topic of this.#topics.index.all()) this.update(topic);
  }

  askedFor(topic: Topic): Peer[] {
    return [...this.#asks].flatMap(([peer, asks]) => (asks.has(topic) ? peer : []));
  }

  /** Brings the asks for a topic into line with its subscriptions. */
  update(topic: Topic): void {
    for (const [peer, asks] of this.#asks) {
      const reason = mayHearGets(this.#network, peer) ? shortestPath(topic, peer) : undefined;
      const ask = asks.get(topic);
      const via = [...(reason ?? []), this.#network.pid.slice(0, LONGEST_PID)];
      if (!reason) {
        asks.delete(topic);
        ask?.asked.cancel();
      } else if (!ask) asks.set(topic, this.#ask(peer, topic, via));
      else if (via.join() !== ask.x.via.join()) {
        ask.x.via = via;
        if (ask.asked.id !== undefined) peer.send({ dam: 'via', id: ask.asked.id, via });
      }
    }
  }

  /**
   * The replies that this subscription's answer should wait for. Among the gets that began at one relay, each waits
   * only for those that have travelled further, so they cannot wait for each other in a circle.
   */
  repliesFor({ topic, peer: reader, via }: Subscription): Promise<void>[] {
    const replies: Promise<void>[] = [];
    for (const [peer, asks] of this.#asks) {
      const ask = asks.get(topic);
      if (!ask?.reply || peer === reader || via.includes(peer.pid ?? '')) continue;
      if (ask.firstVia[0] !== via[0] || ask.firstVia.length > via.length) replies.push(ask.reply);
    }
    return replies;
  }

  #ask(peer: Peer, topic: Topic, via: readonly string[]): Ask {
    const network = this.#network;
    const x = { via };
    let replied: () => void;
    const reply = new Promise<void>((resolve) => {
      replied = resolve;
    });
    const caughtUp = network.catchingUp();
    const asked = network.subscribe(network, peer, {
      query: topic.query,
      x,
      end: (error) => {
        ask.reply = undefined;
        replied();
        caughtUp();
        if (!error || !isTemporary(error)) return;
        network.replica.retry(() => {
          const asks = this.#asks.get(peer);
          if (asks?.get(topic) === ask && asks.delete(topic)) this.update(topic);
        });
      },
    });
    const ask: Ask = { asked, x, firstVia: via, reply };
    return ask;
  }
}

/** The shortest path by which a reader of this topic came without passing `peer`. */
function shortestPath(topic: Topic, peer: Peer): readonly string[] | undefined {
  let shortest: readonly string[] | undefined;
  for (const { via, peer: reader, own } of topic.subscriptions) {
    if (own || reader === peer || via.includes(peer.pid ?? '')) continue;
    if (via.length === 0) return via;
    if (!shortest || via.length < shortest.length) shortest = via;
  }
  return shortest;
}
