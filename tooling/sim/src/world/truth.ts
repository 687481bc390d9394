import { type Entry, linkedSoul, type Value } from '@x/graph';
import type { Disk } from './disk.js';

/** The conflict rule, written again so that a fault in the engine's cannot hide itself. */
export function isAtLeast(a: Entry | undefined, b: Entry): boolean {
  return !!a && (a.state === b.state ? JSON.stringify(a.value) >= JSON.stringify(b.value) : a.state > b.state);
}

/** Text that is equal for equal values, whatever their metadata and key order. */
function canonical(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const fields = Object.entries(value).filter(([field]) => field !== '_');
  return JSON.stringify(fields.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Says how two values differ, if they do. */
export function mismatch(actual: unknown, expected: unknown): string | false {
  return canonical(actual) !== canonical(expected) && `has ${canonical(actual)}, not ${canonical(expected)}`;
}

/** What the database holds: everything on the relays' disks, merged. */
export class Truth {
  readonly #nodes = new Map<string, Map<string, Entry>>();

  static async of(disks: readonly Disk[]): Promise<Truth> {
    const truth = new Truth();
    for (const { durable } of new Set(disks)) {
      for (const entry of (await durable.read([{ from: { soul: '', field: '' } }])).flat()) {
        const node = truth.#nodes.get(entry.soul) ?? new Map();
        if (!isAtLeast(node.get(entry.field), entry)) truth.#nodes.set(entry.soul, node.set(entry.field, entry));
      }
    }
    return truth;
  }

  entry(soul: string, field: string): Entry | undefined {
    return this.#nodes.get(soul)?.get(field);
  }

  fields(soul: string): string[] {
    return [...(this.#nodes.get(soul)?.keys() ?? [])].sort();
  }

  /** What a reader of this path should get. */
  at([soul = '', ...fields]: readonly string[]): unknown {
    let value: Value | undefined = { '#': soul };
    for (const field of fields) value = this.entry(linkedSoul(value) ?? '', field)?.value;
    const linked = linkedSoul(value);
    if (linked === undefined) return value;
    const node = this.#nodes.get(linked);
    return node && Object.fromEntries([...node].map(([field, entry]) => [field, entry.value]));
  }
}
