import { type Key, keyId, nodeRange, soleSoul } from '@x/graph';
import type { Query } from '../model/query.js';
import type { Dormant } from './interest.js';
import { LiveQuery } from './live-query.js';

/** How a link came to a query that follows links. */
export type LinkArrival =
  /** In a reply, which carries the whole linked node. */
  | 'withNode'
  /** In a local write, together with fields of the linked node. */
  | 'writtenWithNode'
  | 'alone';

/** What following links needs of the set of live queries. */
export interface FollowerHost {
  /** Whether a node that came whole needs nothing from the store or a peer, and has no query of its own. */
  needsNoQuery(soul: string): boolean;
  find(query: Query): LiveQuery | undefined;
  openChild(query: Query, parent: LiveQuery, cameWhole: boolean): LiveQuery;
  /** Makes the query for a dormant node, without loading or announcing it. */
  revive(query: Query, parent: LiveQuery): LiveQuery;
  announce(soul: string): void;
  /** A node has lost one of its parents. */
  disowned(child: LiveQuery): void;
  review(live: LiveQuery): void;
}

/** Keeps a live query, or a dormant stand-in, for each node that a query's links lead to. */
export class FollowedNodes {
  readonly #host: FollowerHost;
  readonly #dormant = new Map<string, Dormant>();

  constructor(host: FollowerHost) {
    this.#host = host;
  }

  /** The query that follows this node, if the node is dormant. */
  dormantParent(soul: string): LiveQuery | undefined {
    return this.#dormant.get(soul)?.parent as LiveQuery | undefined;
  }

  /** Keeps the node that this field links to now, if any, in place of the one it linked to before. */
  follow(parent: LiveQuery, entry: Key, soul: string | undefined, arrival: LinkArrival): void {
    if (parent.closed) return;
    const host = this.#host;
    parent.children ??= new Map();
    const id = soleSoul(parent.query) === undefined ? keyId(entry) : entry.field;
    const followed = parent.children.get(id);
    if (followed && !(followed instanceof LiveQuery) && followed.soul === soul) return;
    const previous = followed && this.#wake(followed);
    // A local write holds all of a node only if the link is new, which a complete parent shows.
    const isNewNode = arrival === 'writtenWithNode' && parent.state.kind === 'complete';
    const cameWhole = arrival === 'withNode' || (isNewNode && previous?.query.from.soul !== soul);
    if (soul && cameWhole && !previous && !this.#dormant.has(soul) && host.needsNoQuery(soul)) {
      const dormant: Dormant = { soul, parent, id, onWake: undefined, note: undefined };
      parent.children.set(id, dormant);
      this.#dormant.set(soul, dormant);
      return host.announce(soul);
    }
    let child = previous;
    if (previous?.query.from.soul !== soul) {
      // Any other link says nothing of its node, so a reader has to ask for that itself.
      const isCovered = parent.query.limit === undefined && (!parent.settled || arrival === 'writtenWithNode');
      child = soul && (cameWhole || isCovered) ? this.#adopt(parent, soul, cameWhole) : undefined;
      if (child) parent.children.set(id, child);
      else parent.children.delete(id);
      if (child && arrival === 'writtenWithNode') child.ready = true;
      if (previous) this.#disown(previous, parent);
    }
    if (child && cameWhole && !child.cameWhole) {
      child.cameWhole = true;
      host.review(child);
    }
  }

  /** The queries for all the nodes that this one follows. Dormant ones wake. */
  childrenOf(parent: LiveQuery): LiveQuery[] {
    return [...(parent.children?.values() ?? [])].map((child) => this.#wake(child));
  }

  /** Lets go of the nodes that a closed query followed. */
  release(parent: LiveQuery): void {
    for (const child of parent.children?.values() ?? []) {
      if (child instanceof LiveQuery) this.#disown(child, parent);
      else this.#dormant.delete(child.soul);
    }
  }

  wakeSoul(soul: string): void {
    const dormant = this.#dormant.get(soul);
    if (dormant) this.#wake(dormant);
  }

  wakeAll(): void {
    for (const dormant of this.#dormant.values()) this.#wake(dormant);
  }

  #adopt(parent: LiveQuery, soul: string, cameWhole: boolean): LiveQuery {
    const query = nodeRange(soul);
    const child = this.#host.find(query);
    if (!child) return this.#host.openChild(query, parent, cameWhole);
    child.parents = [...child.parents, parent];
    return child;
  }

  #wake(followed: LiveQuery | Dormant): LiveQuery {
    if (followed instanceof LiveQuery) return followed;
    const parent = followed.parent as LiveQuery;
    const child = this.#host.revive(nodeRange(followed.soul), parent);
    this.#dormant.delete(followed.soul);
    parent.children?.set(followed.id, child);
    followed.onWake?.(followed);
    return child;
  }

  #disown(child: LiveQuery, parent: LiveQuery): void {
    const index = child.parents.indexOf(parent);
    child.parents = child.parents.filter((_, other) => other !== index);
    child.cameWhole &&= child.parents.length > 0;
    this.#host.disowned(child);
  }
}
