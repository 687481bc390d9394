import { type End, inRange, isBefore, type Key } from '@x/graph';
import type { Query } from '../model/query.js';

export interface HasQuery {
  readonly query: Query;
}

interface TreeNode<T> {
  readonly item: T;
  /** No child has a greater one. They are as good as random, which keeps the tree shallow. */
  readonly priority: number;
  left: TreeNode<T> | undefined;
  right: TreeNode<T> | undefined;
  /** Where the range that reaches furthest in this subtree ends. */
  furthest: End | undefined;
}

/** `undefined` is an open end, and so comes last. */
function compare<T>(a: T | undefined, b: T | undefined): number {
  return a === b ? 0 : b === undefined || (a !== undefined && (a as T & {}) < (b as T & {})) ? -1 : 1;
}

function compareEnds(a: End | undefined, b: End | undefined): number {
  return compare(a?.soul, b?.soul) || compare(a?.field, b?.field);
}

/** Orders queries by where they start. Zero only for queries that mean the same. */
export function compareQueries(a: Query, b: Query): number {
  return (
    compareEnds(a.from, b.from) ||
    compareEnds(a.to, b.to) ||
    compare(a.limit, b.limit) ||
    compare(a.soulLength, b.soulLength) ||
    compare(!a.reverse, !b.reverse) ||
    compare(!a.follow, !b.follow)
  );
}

function measured<T extends HasQuery>(node: TreeNode<T>): TreeNode<T> {
  node.furthest = node.item.query.to;
  for (const child of [node.left, node.right]) {
    if (child && compareEnds(child.furthest, node.furthest) > 0) node.furthest = child.furthest;
  }
  return node;
}

/** Every query in `low` comes before every one in `high`. */
function join<T extends HasQuery>(low?: TreeNode<T>, high?: TreeNode<T>): TreeNode<T> | undefined {
  if (!low || !high) return low ?? high;
  if (low.priority > high.priority) return measured(Object.assign(low, { right: join(low.right, high) }));
  return measured(Object.assign(high, { left: join(low, high.left) }));
}

/** The nodes before the query and those after it. A node for the query itself is dropped. */
function split<T extends HasQuery>(node: TreeNode<T> | undefined, query: Query): (TreeNode<T> | undefined)[] {
  if (!node) return [];
  const order = compareQueries(node.item.query, query);
  if (order === 0) return [node.left, node.right];
  const [low, high] = split(order < 0 ? node.right : node.left, query);
  if (order < 0) return [measured(Object.assign(node, { right: low })), high];
  return [low, measured(Object.assign(node, { left: high }))];
}

function collect<T extends HasQuery>(node: TreeNode<T> | undefined, key: Key | undefined, found: T[]): T[] {
  for (let at = node; at && !(key && at.furthest && !isBefore(key, at.furthest)); at = at.right) {
    collect(at.left, key, found);
    if (key && isBefore(key, at.item.query.from)) break;
    if (!key || inRange(key, at.item.query)) found.push(at.item);
  }
  return found;
}

/** Items with distinct queries, as an interval treap: finding those that hold a key costs the logarithm of their number. */
export class RangeTree<T extends HasQuery> {
  #root: TreeNode<T> | undefined;
  #random = 1;

  get isEmpty(): boolean {
    return !this.#root;
  }

  find(query: Query): T | undefined {
    for (let node = this.#root; node; ) {
      const order = compareQueries(query, node.item.query);
      if (order === 0) return node.item;
      node = order < 0 ? node.left : node.right;
    }
    return undefined;
  }

  add(item: T): void {
    // Lehmer's generator, so that a run can be replayed.
    this.#random = (this.#random * 48_271) % 0x7fffffff;
    const node = { item, priority: this.#random, left: undefined, right: undefined, furthest: item.query.to };
    const [low, high] = split(this.#root, item.query);
    this.#root = join(join(low, node), high);
  }

  delete(item: T): void {
    this.#root = join(...split(this.#root, item.query));
  }

  /** The items whose range holds the key or, with no key, all of them. */
  holding(key?: Key): T[] {
    return collect(this.#root, key, []);
  }
}
