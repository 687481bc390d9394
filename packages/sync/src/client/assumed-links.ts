import { type Entry, inRange, type Key, keyId, linkedSoul, soleSoul, type Value } from '@x/graph';
import { keepNewest } from '../model/collections.js';
import type { PathLink, WritePath } from '../model/path.js';
import type { Query } from '../model/query.js';

const MOST_FROM_SIBLINGS = 10_000;

interface Assumed {
  readonly link: PathLink;
  /** The path of the latest write to go through the link. */
  readonly path: WritePath;
  /** The link of that path which leads to the node that holds this one. */
  readonly above: Assumed | undefined;
}

/**
 * The links that unsent writes have put in the cache without knowing what a peer holds there. They look like any other
 * link, so a later write that finds one must not take it for something that it has seen.
 */
export class AssumedLinks {
  readonly #bySoul = new Map<string, Map<string, Assumed>>();
  /** For each soul that was made up for an unseen link: the path that leads to it. */
  readonly #madeUp = new Map<string, Assumed>();
  /** Other tabs' links, by key id. Their tab does not say when they are resolved, and checking one again does no harm. */
  readonly #siblings = new Map<string, PathLink>();

  get isEmpty(): boolean {
    return this.#bySoul.size + this.#siblings.size === 0;
  }

  /** Gives the path that a new write really depends on, in view of the earlier writes. */
  inherit(path: WritePath): WritePath {
    if (this.isEmpty) return path;
    let { isVerified } = path;
    const links = path.links.map((link) => {
      const earlier = this.#at(link);
      if (earlier?.target !== link.target) return link;
      isVerified = false;
      return link.seen === undefined ? link : { ...link, seen: earlier.seen };
    });
    return { ...path, links, isVerified };
  }

  /** The app may write straight to a made-up soul that it was shown. Such a write moves when that node does. */
  linksBehind(entries: readonly Entry[], path: WritePath | undefined, decode: (entry: Entry) => Value): PathLink[] {
    if (this.#madeUp.size === 0) return [];
    const found = new Map<string, PathLink>();
    const covered = new Set(path?.links.map(({ target }) => target));
    const trace = (soul: string | undefined): void => {
      const upwards: PathLink[] = [];
      let step = soul === undefined || covered.has(soul) ? undefined : this.#madeUp.get(soul);
      for (; step && !found.has(keyId(step.link)); step = step.above) upwards.push(step.link);
      for (const link of upwards.reverse()) found.set(keyId(link), link);
    };
    for (const entry of entries) {
      trace(entry.soul);
      trace(linkedSoul(decode(entry)));
    }
    return [...found.values()];
  }

  add(path: WritePath): void {
    const byTarget = new Map<string, Assumed>();
    for (const link of path.links) {
      const { soul, field, target, seen } = link;
      const assumed = { link, path, above: byTarget.get(soul) };
      byTarget.set(target, assumed);
      const fields = this.#bySoul.get(soul) ?? new Map<string, Assumed>();
      if ((fields.get(field)?.path.state ?? -Infinity) > path.state) continue;
      this.#bySoul.set(soul, fields.set(field, assumed));
      if (seen === undefined && target.startsWith(`${soul}/${field}`)) this.#madeUp.set(target, assumed);
    }
  }

  addFromSibling(path: WritePath): void {
    for (const link of path.links) this.#siblings.set(keyId(link), link);
    keepNewest(this.#siblings, MOST_FROM_SIBLINGS);
  }

  /** The path has been resolved, or its write has left the outbox. */
  delete(path: WritePath): void {
    for (const { soul, field, target } of path.links) {
      const fields = this.#bySoul.get(soul);
      if (fields?.get(field)?.path === path && fields.delete(field) && fields.size === 0) this.#bySoul.delete(soul);
      if (this.#madeUp.get(target)?.path === path) this.#madeUp.delete(target);
    }
  }

  has(key: Key): boolean {
    return !this.isEmpty && !!this.#at(key);
  }

  /** The assumed links among these entries, for a sibling to know of. */
  among(entries: readonly Entry[]): WritePath | undefined {
    const links = this.isEmpty ? [] : entries.flatMap((entry) => this.#at(entry) ?? []);
    return links.length > 0 ? { links, state: (entries[0] as Entry).state, isVerified: false } : undefined;
  }

  /** Whether one of this replica's own lies in the query's range, or may lie in a node that it follows. */
  touches(query: Query): boolean {
    const soul = soleSoul(query);
    if (soul === undefined || query.follow) return this.#bySoul.size > 0;
    const fields = this.#bySoul.get(soul);
    if (!fields || fields.has(query.from.field)) return !!fields;
    return query.to?.field !== `${query.from.field}\0` && [...fields.values()].some(({ link }) => inRange(link, query));
  }

  #at(key: Key): PathLink | undefined {
    return this.#bySoul.get(key.soul)?.get(key.field)?.link ?? this.#siblings.get(keyId(key));
  }
}
