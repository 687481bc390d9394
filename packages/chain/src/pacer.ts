import type { Host } from '@x/sync';

/** How deep writes may nest, each made by a listener to the one before. */
const MOST_DEPTH = 32;
/** How many such writes may be made before the event loop gets a turn. */
const MOST_REACTIONS = 1000;

/** Keeps listeners that write from overflowing the stack, and from starving the event loop. */
export class Pacer {
  /** Writes must wait until `resume` is called, in a later turn. */
  isPaused = false;
  /** How many local writes are being merged, one inside another's listener. */
  depth = 0;
  readonly #host: Host;
  readonly #resume: () => void;
  #reactions = 0;
  #isTurnAwaited = false;

  constructor(host: Host, resume: () => void) {
    this.#host = host;
    this.#resume = resume;
  }

  /** Counts a write that a listener makes on hearing of a local one. */
  noteReaction(): void {
    this.isPaused ||= ++this.#reactions > MOST_REACTIONS || this.depth >= MOST_DEPTH;
    // Waiting from halfway means that reactions spread over many turns never cause a pause.
    if (this.#isTurnAwaited || !(this.isPaused || this.#reactions > MOST_REACTIONS / 2)) return;
    this.#isTurnAwaited = true;
    this.#host.after(0, () => {
      this.#isTurnAwaited = this.isPaused = false;
      this.#reactions = 0;
      this.#resume();
    });
  }
}
