import { attempt, type Host } from './host.js';

/** Typed events. A listener that throws is reported, and the others still run. */
export class Emitter<Events> {
  readonly host: Host;
  readonly #listeners: { [Name in keyof Events]?: ((event: Events[Name]) => void)[] } = {};

  constructor(host: Host) {
    this.host = host;
  }

  /** Returns the function that removes the listener. */
  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): () => void {
    this.#listeners[name] = [...(this.#listeners[name] ?? []), listener];
    return () => {
      this.#listeners[name] = this.#listeners[name]?.filter((other) => other !== listener) ?? [];
    };
  }

  /** @internal */
  isHeard(name: keyof Events): boolean {
    return !!this.#listeners[name]?.length;
  }

  emit<Name extends keyof Events>(name: Name, event: Events[Name]): void {
    const listeners = this.#listeners[name];
    if (listeners) for (const listener of listeners) attempt(this.host, listener, event);
  }
}
