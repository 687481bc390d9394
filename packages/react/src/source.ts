import type { GunError } from '@x/graph';

export interface Progress {
  /** The first answer has not come. */
  readonly loading: boolean;
  /**
   * A peer has answered for all that is shown and pushes each change or, with no peer to ask, the store has answered.
   * Only then does `undefined`, or an empty list, mean that there is no data. Otherwise it is what this device has.
   */
  readonly complete: boolean;
  readonly error: GunError | undefined;
}

/**
 * What one hook shows, in the form that `useSyncExternalStore` asks for. React may make a source and throw it away, so
 * only `subscribe` may start anything. It may also subscribe again after unsubscribing.
 */
export abstract class Source<State extends object> {
  /** Never depends on the data, so that a page hydrates to the markup that the server sent. */
  readonly #serverState: State;
  #state: State | undefined;
  #notify: (() => void) | undefined;

  constructor(serverState: State) {
    this.#serverState = serverState;
  }

  /** Begins to publish. Returns the function that releases everything. */
  protected abstract start(): () => void;

  /** The state for a first render in the browser, from the cache alone. */
  protected peek(): State {
    return this.#serverState;
  }

  readonly subscribe = (notify: () => void): (() => void) => {
    this.#notify = notify;
    const stop = this.start();
    return () => {
      this.#notify = undefined;
      stop();
    };
  };

  readonly getSnapshot = (): State => {
    this.#state ??= this.peek();
    return this.#state;
  };

  readonly getServerSnapshot = (): State => this.#serverState;

  /** Renders again, unless every part of the state is as it was. */
  protected publish(state: State): void {
    const shown = this.getSnapshot();
    if ((Object.keys(state) as (keyof State)[]).every((part) => Object.is(state[part], shown[part]))) return;
    this.#state = state;
    this.#notify?.();
  }
}
