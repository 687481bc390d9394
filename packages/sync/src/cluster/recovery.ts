import type { Hub } from '../exchange/hub.js';
import { drained } from '../exchange/reply.js';
import { scan, screenFor } from '../exchange/scan.js';
import type { Query } from '../model/query.js';
import type { LiveQuery } from '../queries/live-query.js';
import { isNeighbour } from '../server/neighbours.js';
import type { SubscriptionServer } from '../server/subscription-server.js';
import type { Peer } from '../session/peer.js';

/** Peers catch up at random moments, about this far apart, so that they do not all read the store at once. */
const SPREAD_PER_PEER_MS = 1;
const LONGEST_SPREAD_MS = 30_000;
/** How many of a GUN client's subscriptions are read together. */
const MOST_AT_ONCE = 32;

/** Brings every reader of a relay up to date with the store, after writes may have gone unheard. */
export class Recovery {
  readonly #hub: Hub;
  readonly #server: SubscriptionServer;
  /** The peers whose turn is still to come, with what cancels it. */
  readonly #due = new Map<Peer, () => void>();

  constructor(hub: Hub, server: SubscriptionServer) {
    this.#hub = hub;
    this.#server = server;
    hub.on('bye', (peer) => {
      this.#due.get(peer)?.();
      this.#due.delete(peer);
    });
  }

  start(): void {
    const { host, peers, replica } = this.#hub;
    this.#reload(replica.queries.index.all().filter(({ within }) => !within));
    const spreadMs = Math.min(peers.size * SPREAD_PER_PEER_MS, LONGEST_SPREAD_MS);
    for (const peer of peers) {
      if (this.#due.has(peer)) continue;
      const cancel = host.after(host.random() * spreadMs, () => {
        this.#due.delete(peer);
        this.#catchUp(peer);
      });
      this.#due.set(peer, cancel);
    }
  }

  #reload(interests: readonly LiveQuery[]): void {
    const { replica } = this.#hub;
    for (const interest of interests) {
      if (interest.closed) continue;
      // Those within it may outlive it, and would not load for themselves.
      const parts = [...(interest.parts ?? [])];
      const again = (): void => this.#reload(interest.closed ? parts : [interest]);
      replica.load(interest.query).catch(() => replica.retry(again));
    }
  }

  #catchUp(peer: Peer): void {
    if (!peer.extended) this.#pushAgain(peer, this.#server.queriesOf(peer));
    // A link between relays carries subscriptions both ways, and a reconnection renews them all.
    else if (isNeighbour(peer)) peer.close();
    else peer.send({ dam: 'gap' });
  }

  /** GUN cannot be asked to catch up, so it is sent all that it subscribes to. */
  async #pushAgain(peer: Peer, queries: readonly Query[]): Promise<void> {
    const { replica } = this.#hub;
    const failed: Query[] = [];
    const push = (query: Query): Promise<unknown> =>
      scan(replica, query, { screen: screenFor(replica, peer) }, async (rows) => {
        peer.sendEntries(rows.map(({ entry }) => entry));
        await drained(replica, peer);
        return !peer.closed;
      }).catch(() => failed.push(query));
    for (let start = 0; start < queries.length && !peer.closed; start += MOST_AT_ONCE) {
      await Promise.all(queries.slice(start, start + MOST_AT_ONCE).map(push));
    }
    if (failed.length > 0) replica.retry(() => this.#pushAgain(peer, failed));
  }
}
