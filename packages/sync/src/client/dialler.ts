import { GunError } from '@x/graph';
import { greet } from '../exchange/handshake.js';
import { AUTH_FRAMES } from '../model/errors.js';
import { Peer } from '../session/peer.js';
import type { Dial } from '../session/transport.js';
import type { Network } from './network.js';

const FIRST_BACKOFF_MS = 100;
const LONGEST_BACKOFF_MS = 10_000;
const HEARTBEAT_MS = 10_000;
/** GUN's handshake is optional. A peer that has said nothing for this long is taken to be plain GUN. */
export const HANDSHAKE_WAIT_MS = 250;
const MOST_MISSED_HEARTBEATS = 12;

/** Keeps a connection to one URL: dials, watches its heartbeat, and dials again for ever. */
export class Dialler {
  /** The current attempt or connection. Absent while backing off. */
  peer: Peer | undefined;
  /** Set while backing off from an attempt that failed to authenticate. */
  denial: GunError | undefined;
  readonly #network: Network;
  readonly #dial: Dial;
  readonly #url: string;
  #failures = 0;
  /** A huge frame on a slow link looks like silence, so each timeout makes the next wait longer. */
  #patience = 1;
  #stopTimer: (() => void) | undefined;
  #stopped = false;

  constructor(network: Network, dial: Dial, url: string) {
    this.#network = network;
    this.#dial = dial;
    this.#url = url;
  }

  connect(): void {
    const network = this.#network;
    const peer = new Peer(network, this.#url);
    const dialledMs = network.host.now();
    let missed = 0;
    let answersProbes = true;
    let isProbing = false;
    const answered = (): void => {
      isProbing = false;
      answersProbes = true;
      this.#patience = Math.max(this.#patience - 1, 1);
    };
    const beat = (): void => {
      if (answersProbes && missed++ >= this.#patience) {
        this.#patience = Math.min(this.#patience + 1, MOST_MISSED_HEARTBEATS);
        return peer.close();
      }
      // Timers are set before greeting: sending may close the peer, and the back-off must then replace them.
      this.#after(HEARTBEAT_MS, beat);
      if (!network.peers.has(peer)) return;
      this.#failures = 0;
      // One answer is awaited at a time, or a peer that gives none would collect a handler for each beat.
      greet(network, peer, isProbing ? undefined : answered);
      isProbing = true;
    };
    const join = (): void => {
      if (peer.closed || network.peers.has(peer)) return;
      this.#after(HEARTBEAT_MS, beat);
      network.join(peer);
    };
    const close = (cause?: Error, denial?: GunError): void => {
      if (peer.closed) return;
      this.denial = denial;
      if (cause) network.emit('unreachable', { url: this.#url, cause });
      peer.close();
    };
    this.peer = peer;
    this.denial = undefined;
    network.statusMayChange();
    this.#after(HEARTBEAT_MS, beat);
    peer.connection = this.#dial(this.#url, {
      open: () => {
        if (peer.closed) return;
        answersProbes = false;
        this.#after(HANDSHAKE_WAIT_MS, join);
        greet(network, peer, () => {
          answersProbes = true;
        });
      },
      frame: (text) => {
        missed = 0;
        if (text === AUTH_FRAMES.failed) {
          const denial = new GunError('UNAUTHENTICATED', 'Authentication failed');
          close(denial, denial);
        } else if (text !== AUTH_FRAMES.pending) {
          network.receive(peer, text, dialledMs);
          join();
        } else if (!peer.closed) {
          // The silence that follows is not that of plain GUN.
          answersProbes = true;
          this.#after(HEARTBEAT_MS, beat);
        }
      },
      close: (cause) => close(cause),
    });
  }

  /** Full jitter keeps a crowd of clients from coming back all at once. */
  backOff(): void {
    this.peer = undefined;
    const ceilingMs = Math.min(FIRST_BACKOFF_MS * 2 ** this.#failures++, LONGEST_BACKOFF_MS);
    if (!this.#stopped) this.#after(ceilingMs * (0.25 + 0.75 * this.#network.host.random()), () => this.connect());
  }

  stop(): void {
    this.#stopped = true;
    this.#stopTimer?.();
    this.peer?.flush();
    this.peer?.close();
  }

  #after(ms: number, task: () => void): void {
    this.#stopTimer?.();
    this.#stopTimer = this.#network.host.after(ms, task);
  }
}
