import { Chain, type PutAck, type PutOptions, peek, resolveSoul } from '@x/chain';
import { type Entry, GunError, isValue, type Value, type WireNode } from '@x/graph';
import { receivedSoul } from '@x/serializer';
import type { Host, Replica } from '@x/sync';
import { checkFunction } from './arguments.js';
import { leafSoul, linksToLeaf } from './buckets.js';
import { knownLinks } from './known-links.js';

export type AckCallback = (ack: PutAck) => void;

/** A record's place in its timeline. */
export interface RecordId {
  readonly key: string;
  readonly time: number;
}

/** Keys sort as their states do, and a state holds a thousand steps in each millisecond. */
export function newKey(host: Host, state: number): string {
  const ms = Math.floor(state);
  const digits = (value: number, count: number): string => Math.floor(value).toString(36).padStart(count, '0');
  return digits(Math.max(ms, 0), 9) + digits((state - ms) * 36 ** 2, 2) + digits(host.random() * 36 ** 6, 6);
}

/** The same path, in the space of whoever is logged in now, even after they have left. */
function pinned(item: Chain): Chain {
  const { context, steps } = Chain.internals(item);
  const [first, ...fields] = steps;
  if (!context.standIn || typeof first !== 'string' || fields.some((step) => typeof step !== 'string')) return item;
  return (fields as string[]).reduce((ref, field) => ref.get(field), item.back(-1).get(context.standIn.pin(first)));
}

/** During a login, the user chain still shows the last user's souls. */
function knownSoul(item: Chain): string | undefined {
  const { context, steps } = Chain.internals(item);
  const { standIn } = context;
  const [first] = steps;
  return typeof first === 'string' && standIn?.pin(first) !== standIn?.resolve(first) ? undefined : peek(item).soul;
}

/** The fields of a node that was read which the cache shows to have been edited since. The others may be stale. */
function editsIn(replica: Replica, soul: string, { _, ...fields }: WireNode): object | undefined {
  const edits = Object.entries(fields).filter(([field, value]) => {
    const state = _['>']?.[field];
    const entry = replica.graph.get(soul, field);
    if (!entry || entry.state !== state) return typeof state !== 'number';
    return !isValue(value) || JSON.stringify(value) !== JSON.stringify(replica.unwrap(entry));
  });
  return edits.length > 0 ? Object.fromEntries(edits) : undefined;
}

/** Acks once: with the first failure, or when every part has succeeded. */
export class Acks {
  readonly #callback: AckCallback;
  #awaited = 0;

  constructor(ref: Chain, callback: AckCallback | null | undefined) {
    if (callback) checkFunction(callback, 'Options come third: the callback');
    const { host } = Chain.internals(ref).context.replica;
    this.#callback =
      callback ?? (({ err, code = 'REFUSED' }) => err && code !== 'TIMEOUT' && host.report(new GunError(code, err)));
  }

  part(): AckCallback {
    this.#awaited++;
    return (ack) => {
      if (this.#awaited < 1 || (!ack.err && --this.#awaited > 0)) return;
      this.#awaited = -Infinity;
      this.#callback(ack);
    };
  }
}

/** One change to one record of the timeline at `ref`. */
export class RecordWrite {
  readonly #ref: Chain;
  readonly #id: RecordId;
  readonly #options: PutOptions;
  readonly #acks: Acks;

  constructor(ref: Chain, id: RecordId, options: PutOptions & { state: number }, acks: Acks) {
    this.#ref = ref;
    this.#id = id;
    this.#options = options;
    this.#acks = acks;
  }

  /** An object becomes a node of its own; anything else is kept in the leaf. */
  insert(data: unknown): void {
    const { context, steps } = Chain.internals(this.#ref);
    const known = data instanceof Chain ? knownSoul(data) : receivedSoul(data);
    const edits = known && !(data instanceof Chain) ? editsIn(context.replica, known, data as WireNode) : undefined;
    if (data === null || data === undefined) {
      this.fail(new GunError('INVALID_DATA', `Invalid data: a record cannot be ${data}. To take one out, use remove`));
    } else if (known && !edits) this.file({ '#': known });
    else if (isValue(data)) this.file(data);
    else if (data instanceof Chain) this.#linkTo(data);
    else {
      const path = steps.filter((step) => typeof step === 'string');
      const soul = known ?? context.newId(this.#options.state as number, path, this.#options);
      // Called only if the data is valid. When the timeline's soul is known, record and index are one batch.
      const extra: PutOptions['extra'] = (written = soul, _state, soulAt) => {
        const [first, ...fields] = path;
        const top = context.standIn ? context.standIn.resolve(first) : first;
        const timeline = top && soulAt?.([top, ...fields]);
        if (timeline) return this.#entries(timeline, { '#': written });
        this.file({ '#': written });
        return [];
      };
      this.#ref
        .back(-1)
        .get(soul)
        .put(edits ?? data, this.#acks.part(), this.#optionsWith(extra));
    }
  }

  /** Sets the record's field in its leaf. Writing nothing at `ref` finds its soul, and makes the path if need be. */
  file(value: Value, gate?: Promise<void>): void {
    const extra = (timeline: string | undefined): Entry[] => this.#entries(timeline as string, value);
    this.#ref.put({}, this.#acks.part(), this.#optionsWith(extra, gate));
  }

  fail({ message, code }: GunError): void {
    const ack = this.#acks.part();
    Chain.internals(this.#ref).context.replica.host.soon(() => ack({ err: message, code }));
  }

  /** The write is made now, so that it belongs to whoever is logged in now, and waits for the item's soul. */
  #linkTo(item: Chain): void {
    const link = { '#': '' };
    const gate = resolveSoul(pinned(item)).then((soul) => {
      if (!soul) throw new GunError('INVALID_DATA', 'Invalid data: the ref leads to no node');
      link['#'] = soul;
    });
    // A write that is refused at once never looks at its gate.
    gate.catch(() => {});
    this.file(link, gate);
  }

  /** Not a spread, which V8 is slow to add new properties to. */
  #optionsWith(extra: PutOptions['extra'], gate?: Promise<void>): PutOptions {
    return Object.assign({}, this.#options, { extra, waitFor: gate });
  }

  #entries(timeline: string, value: Value): Entry[] {
    const { key, time } = this.#id;
    const state = this.#options.state as number;
    const entries = linksToLeaf(timeline, time, state, knownLinks(Chain.internals(this.#ref).context, state));
    const copy = typeof value === 'object' && value ? { ...value } : value;
    entries.push({ soul: leafSoul(timeline, time), field: key, value: copy, state });
    return entries;
  }
}
