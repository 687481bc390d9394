import { type Entry, inRange, keyId, nodeRange, type Range, soleSoul } from '@x/graph';
import { append } from '../model/collections.js';
import type { NodePatch } from '../model/patch.js';
import type { Query } from '../model/query.js';
import { type Match, Matches, QueryIndex } from '../queries/query-index.js';
import type { Peer } from '../session/peer.js';

/** One reader's hold on a topic. */
export interface Subscription {
  readonly topic: Topic;
  /** Absent for the relay's own readers. */
  readonly peer: Peer | undefined;
  /** The id of the get. */
  readonly id: string;
  /** The relays that the get came through, starting at the reader's. */
  via: readonly string[];
  /** The reader wants this relay's data alone. */
  readonly own: boolean;
  /** Changes are pushed from when the answer begins. It takes in the earlier ones. */
  live: boolean;
  /** Under read rules: those of the topic's followed souls whose links this reader was allowed to see. */
  shown?: Set<string>;
  /** Set while the reader has had only a doubtful answer. */
  stopDoubting?: () => void;
}

/** A query that at least one reader subscribes to. */
export interface Topic {
  readonly query: Query;
  readonly subscriptions: Set<Subscription>;
  /** For a query that follows links: the souls that it links to, and some that it used to. */
  followed?: Set<string>;
  /** For such a query: what each field was last seen to link to, by field or, if the query spans souls, by key id. */
  links?: Map<string, { state: number; soul: string | undefined; isPushed: boolean }>;
  /** During a search for souls that are no longer linked: those not yet seen to be. */
  unlinked?: Set<string> | undefined;
  /** How many souls may be followed before the next such search. */
  pruneAt?: number;
}

export function noteShown(subscription: Subscription, soul: string): void {
  subscription.shown ??= new Set();
  subscription.shown.add(soul);
}

/** Is told what a relay needs to hear changes in. Each `hold` comes before the range is read, and has one `release`. */
export interface Listener {
  hold(range: Range): void;
  release(range: Range): void;
}

/** Who is subscribed to what at a relay. It holds no data. */
export class Topics {
  readonly index: QueryIndex<Topic> = new QueryIndex();
  listener: Listener | undefined;
  readonly #followers = new Map<string, Topic[]>();
  #subscriptions = 0;

  get subscriptionCount(): number {
    return this.#subscriptions;
  }

  open(query: Query): Topic {
    let topic = this.index.find(query);
    if (!topic) {
      topic = { query, subscriptions: new Set() };
      this.index.add(topic);
      this.listener?.hold(query);
    }
    return topic;
  }

  add(subscription: Subscription): void {
    subscription.topic.subscriptions.add(subscription);
    this.#subscriptions++;
  }

  delete(subscription: Subscription): void {
    const { topic } = subscription;
    if (!topic.subscriptions.delete(subscription)) return;
    this.#subscriptions--;
    if (topic.subscriptions.size > 0) return;
    this.index.delete(topic);
    this.listener?.release(topic.query);
    this.unfollow(topic, topic.followed ?? []);
  }

  unfollow(topic: Topic, souls: Iterable<string>): void {
    for (const soul of souls) {
      if (topic.followed?.delete(soul)) this.listener?.release(nodeRange(soul));
      for (const { shown } of topic.subscriptions) shown?.delete(soul);
      const rest = this.#followers.get(soul)?.filter((other) => other !== topic);
      if (rest?.length) this.#followers.set(soul, rest);
      else this.#followers.delete(soul);
    }
  }

  /**
   * Notes what a field in range links to, if anything. Returns whether it is a link that the field did not hold before.
   * Its node may be followed already, and still be unknown to readers that came while the field held something else.
   * In a cluster, one reader's answer can find a link before it is pushed, and it is then still news to the others.
   */
  relink(topic: Topic, entry: Entry, soul: string | undefined, isPush = false): boolean {
    topic.links ??= new Map();
    const id = linkId(topic, entry);
    const previous = topic.links.get(id);
    const isLatest = !previous || entry.state >= previous.state;
    const isSame = !!previous && previous.soul === soul;
    const wasPushed = isSame && previous.isPushed;
    if (isLatest) topic.links.set(id, { state: entry.state, soul, isPushed: isPush || wasPushed });
    const isKnown = isPush && this.listener ? wasPushed : isSame;
    return soul !== undefined && (this.#follow(topic, soul) || (isLatest && !isKnown));
  }

  /** A reader has found no link in this field. One that was pushed may have won only in the cache, and lost in the store. */
  unlink(topic: Topic, entry: Entry): void {
    if (topic.links?.has(linkId(topic, entry))) this.relink(topic, entry, undefined);
  }

  /** The entries that concern each topic: those in its range, and those of the nodes it follows. */
  match(patches: readonly NodePatch[]): Match<Topic>[] {
    const matches = new Matches<Topic>();
    this.index.match(patches, matches);
    if (this.#followers.size === 0) return matches.list;
    for (const { soul, entries } of patches) {
      for (const topic of this.#followers.get(soul) ?? []) {
        const beyond = entries.filter((entry) => !inRange(entry, topic.query));
        if (beyond.length > 0) matches.add(topic, beyond);
      }
    }
    return matches.list;
  }

  /** Extends a topic to a linked node. Returns whether that is news. */
  #follow(topic: Topic, soul: string): boolean {
    topic.followed ??= new Set();
    topic.unlinked?.delete(soul);
    if (topic.followed.has(soul) || topic.subscriptions.size === 0) return false;
    topic.followed.add(soul);
    this.listener?.hold(nodeRange(soul));
    append(this.#followers, soul, topic);
    return true;
  }
}

function linkId({ query }: Topic, entry: Entry): string {
  return soleSoul(query) === undefined ? keyId(entry) : entry.field;
}
