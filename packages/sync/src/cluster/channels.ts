import { type Range, soleSoul } from '@x/graph';
import type { Bus } from './bus.js';

/** Names the keys of every write, without their values, for the readers of ranges that no other channel covers. */
export const KEYS_CHANNEL = 'keys';
/** Every relay listens here, for word that writes may have gone unpublished. */
export const GAPS_CHANNEL = 'gaps';

/** A date and a time to the millisecond, at the end of a soul. This is part of version 1 of the bus's format. */
const TIME_SUFFIX = /:\d{4}(?::\d\d){5}:\d{3}$/;

/** Souls that differ only in a closing time share one channel, so that a range of any number of them needs only that. */
export function channelOf(soul: string): string {
  const time = TIME_SUFFIX.exec(soul);
  return time ? `time:${soul.slice(0, time.index)}` : `soul:${soul}`;
}

function channelFor(range: Range): string {
  const { from, to, soulLength } = range;
  const first = channelOf(from.soul);
  const isOneChannel =
    soleSoul(range) !== undefined || (to && soulLength === from.soul.length && first === channelOf(to.soul));
  return isOneChannel ? first : KEYS_CHANNEL;
}

interface Listening {
  holds: number;
  /** Absent once the subscription is in force. */
  pending: Promise<void> | undefined;
}

/** Keeps a bus subscribed to exactly the channels that some reader needs. */
export class Channels {
  readonly #bus: Bus;
  readonly #byName = new Map<string, Listening>();

  constructor(bus: Bus) {
    this.#bus = bus;
  }

  get count(): number {
    return this.#byName.size;
  }

  hold(range: Range): void {
    const name = channelFor(range);
    const known = this.#byName.get(name);
    if (known) return void known.holds++;
    const listening: Listening = {
      holds: 1,
      pending: this.#bus.subscribe(name).then(() => {
        listening.pending = undefined;
      }),
    };
    this.#byName.set(name, listening);
  }

  release(range: Range): void {
    const name = channelFor(range);
    const listening = this.#byName.get(name);
    if (!listening || --listening.holds > 0) return;
    this.#byName.delete(name);
    this.#bus.unsubscribe(name);
  }

  /**
   * What a read of this range must wait for, so that any write that it misses is heard on the bus.
   * The store is not told a query's `soulLength`, so a range over several souls may belong to either of two channels.
   */
  pendingFor(range: Range): Promise<void>[] {
    const names = [channelOf(range.from.soul), ...(soleSoul(range) === undefined ? [KEYS_CHANNEL] : [])];
    return names.flatMap((name) => this.#byName.get(name)?.pending ?? []);
  }
}
