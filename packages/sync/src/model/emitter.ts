import { attempt, type Host } from './host.js';

interface Listeners<Event> {
  readonly all: Set<(event: Event) => void>;
  /** A copy to call from, so that listeners may come and go meanwhile. It is made at the first event after a change. */
  copy?: ((event: Event) => void)[] | undefined;
}

/** Typed events. A listener that throws is reported, and the others still run. */
export class Emitter<Events> {
  readonly host: Host;
  readonly #listeners: { [Name in keyof Events]?: Listeners<Events[Name]> } = {};

  constructor(host: Host) {
    this.host = host;
  }

  /** Returns the function that removes the listener. */
  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): () => void {
    const listeners: Listeners<Events[Name]> = this.#listeners[name] ?? { all: new Set() };
    this.#listeners[name] = listeners;
    // One function may be added twice, and is then called twice.
    const own = (event: Events[Name]): void => listener(event);
    listeners.all.add(own);
    listeners.copy = undefined;
    return () => {
      listeners.all.delete(own);
      listeners.copy = undefined;
    };
  }

  /** @internal */
  isHeard(name: keyof Events): boolean {
    return !!this.#listeners[name]?.all.size;
  }

  emit<Name extends keyof Events>(name: Name, event: Events[Name]): void {
    const listeners = this.#listeners[name];
    if (!listeners) return;
    listeners.copy ??= [...listeners.all];
    for (const listener of listeners.copy) attempt(this.host, listener, event);
  }
}
