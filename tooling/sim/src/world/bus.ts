import type { Bus, BusEvents, BusMessage, Host } from '@x/sync';
import type { World } from './world.js';

/** A bus server that is as bad as the contract allows: it delays, repeats and reorders, and loses across outages. */
export class Broker {
  readonly links: Set<BusLink> = new Set();
  readonly world: World;
  /** Set once an outage, a failed publish or a relay's death may have kept a message from a relay. */
  hasLost = false;
  readonly #slowestMs: number;

  constructor(world: World) {
    this.world = world;
    this.#slowestMs = world.random.pick([2, 30, 300]);
  }

  latency(): number {
    return this.world.random.between(0, this.#slowestMs);
  }
}

/** One process's connection to the broker. Its timers are that process's, so a crash drops what it had yet to publish. */
export class BusLink implements Bus {
  events: BusEvents | undefined;
  readonly #broker: Broker;
  readonly #host: Host;
  readonly #name: string;
  /** Each wanted channel, and the promise that its subscription is in force. */
  readonly #wanted = new Map<string, Promise<void>>();
  readonly #inForce = new Set<string>();
  #isUp = true;
  #outages = 0;

  constructor(broker: Broker, host: Host, name: string) {
    this.#broker = broker;
    this.#host = host;
    this.#name = name;
  }

  open(events: BusEvents): void {
    this.events = events;
    this.#broker.links.add(this);
    this.#host.soon(() => this.#isUp && events.up());
  }

  subscribe(channel: string): Promise<void> {
    const subscribed: Promise<void> =
      this.#wanted.get(channel) ??
      this.#delay().then(() => {
        if (this.#wanted.get(channel) === subscribed) this.#inForce.add(channel);
      });
    this.#wanted.set(channel, subscribed);
    return subscribed;
  }

  unsubscribe(channel: string): void {
    this.#wanted.delete(channel);
    this.#inForce.delete(channel);
  }

  /** It may fail before, after or part of the way through. */
  async publish(messages: readonly BusMessage[]): Promise<void> {
    const { world, links } = this.#broker;
    await this.#delay();
    const fails = !this.#isUp || world.random.chance(world.faults.storeError);
    const taken = !this.#isUp ? 0 : fails ? world.random.between(0, messages.length) : messages.length;
    if (fails) this.#broker.hasLost = true;
    for (const message of messages.slice(0, taken)) {
      world.trace(() => `${this.#name} publishes ${message.join(' ')}`);
      for (const link of links) link.#deliver(message);
    }
    await this.#delay();
    if (fails) throw new Error('Simulated bus error');
  }

  async close(): Promise<void> {
    this.#broker.links.delete(this);
    this.#broker.hasLost = true;
  }

  /** Loses whatever is on its way, and all that is published for `ms`. */
  cut(ms: number): void {
    if (!this.#isUp) return;
    this.#broker.world.trace(() => `${this.#name} loses the bus for ${ms}`);
    this.#broker.hasLost = true;
    this.#isUp = false;
    this.#outages++;
    this.events?.down(new Error('Simulated bus outage'));
    this.#host.after(ms, () => {
      this.#isUp = true;
      for (const channel of this.#wanted.keys()) this.#inForce.add(channel);
      this.events?.up();
    });
  }

  #deliver([channel, text]: BusMessage): void {
    if (!this.#isUp || !this.#inForce.has(channel)) return;
    const { random, faults } = this.#broker.world;
    const outages = this.#outages;
    for (let copies = random.chance(faults.duplication) ? 2 : 1; copies > 0; copies--) {
      const lateMs = random.chance(faults.reordering) ? random.between(1, 2000) : 0;
      this.#host.after(this.#broker.latency() + lateMs, () => {
        if (outages === this.#outages && this.#inForce.has(channel)) this.events?.message(channel, text);
      });
    }
  }

  #delay(): Promise<void> {
    return new Promise((resolve) => this.#host.after(this.#broker.latency(), resolve));
  }
}
