import { GunError } from '@x/graph';
import { greet } from '../exchange/handshake.js';
import type { Hub } from '../exchange/hub.js';
import { receive } from '../exchange/receive.js';
import { AUTH_FRAMES } from '../protocol/message.js';
import { Peer } from '../session/peer.js';
import type { Dial } from '../session/transport.js';

const FIRST_BACKOFF_MS = 100;
const LONGEST_BACKOFF_MS = 10_000;
/** A connection that lasts this long has worked, so its end, as at a token's expiry, is followed by a prompt redial. */
const STEADY_MS = 1000;
const HEARTBEAT_MS = 10_000;
/** GUN's handshake is optional. A peer that has said nothing for this long is taken to be plain GUN. */
export const HANDSHAKE_WAIT_MS = 250;
const MOST_MISSED_HEARTBEATS = 12;

/** Keeps a connection to one URL: dials, watches its heartbeat, and dials again for ever. */
export class Dialler {
  peer: Peer | undefined;
  isExpected = true;
  denial: GunError | undefined;
  readonly #hub: Hub;
  readonly #dial: Dial;
  readonly #url: string;
  #failures = 0;
  /** When the current connection was made. */
  #joinedMs: number | undefined;
  /** How many heartbeats may go unanswered. A huge frame on a slow link looks like silence, so each timeout adds one. */
  #allowedMisses = 1;
  #stopTimer: (() => void) | undefined;
  #stopped = false;

  constructor(hub: Hub, dial: Dial, url: string) {
    this.#hub = hub;
    this.#dial = dial;
    this.#url = url;
  }

  connect(): void {
    const hub = this.#hub;
    const peer = new Peer(hub, 'upstream', this.#url);
    const reception = { sinceMs: hub.host.now() };
    let missed = 0;
    let answersProbes = true;
    let isProbing = false;
    const answered = (): void => {
      isProbing = false;
      answersProbes = true;
      this.#allowedMisses = Math.max(this.#allowedMisses - 1, 1);
    };
    const beat = (): void => {
      if (answersProbes && missed++ >= this.#allowedMisses) {
        this.#allowedMisses = Math.min(this.#allowedMisses + 1, MOST_MISSED_HEARTBEATS);
        return peer.close();
      }
      // Timers are set before greeting: sending may close the peer, and the back-off must then replace them.
      this.#after(HEARTBEAT_MS, beat);
      if (!hub.peers.has(peer)) return;
      // One answer is awaited at a time, or a peer that gives none would collect a handler for each beat.
      greet(hub, peer, isProbing ? undefined : answered);
      isProbing = true;
    };
    const join = (): void => {
      if (peer.closed || hub.peers.has(peer)) return;
      this.#joinedMs = hub.host.now();
      this.#after(HEARTBEAT_MS, beat);
      hub.join(peer);
    };
    const close = (cause?: Error, denial?: GunError): void => {
      if (peer.closed) return;
      this.denial = denial;
      if (cause) hub.emit('unreachable', { url: this.#url, cause });
      peer.close();
    };
    this.peer = peer;
    this.denial = undefined;
    hub.statusMayChange();
    this.#after(HEARTBEAT_MS, beat);
    peer.connection = this.#dial(this.#url, {
      open: () => {
        if (peer.closed) return;
        answersProbes = false;
        this.#after(HANDSHAKE_WAIT_MS, join);
        greet(hub, peer, () => {
          answersProbes = true;
        });
      },
      frame: (text) => {
        missed = 0;
        if (text === AUTH_FRAMES.failed) {
          const denial = new GunError('UNAUTHENTICATED', 'Authentication failed');
          close(denial, denial);
        } else if (text !== AUTH_FRAMES.pending) {
          receive(hub, peer, text, reception);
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
    const { host } = this.#hub;
    const joinedMs = this.#joinedMs;
    this.peer = this.#joinedMs = undefined;
    this.isExpected = joinedMs !== undefined && !this.#stopped && !this.denial;
    if (joinedMs !== undefined && host.now() - joinedMs >= STEADY_MS) this.#failures = 0;
    const ceilingMs = Math.min(FIRST_BACKOFF_MS * 2 ** this.#failures++, LONGEST_BACKOFF_MS);
    if (!this.#stopped) this.#after(ceilingMs * (0.25 + 0.75 * host.random()), () => this.connect());
  }

  stop(): void {
    this.#stopped = true;
    this.isExpected = false;
    this.#stopTimer?.();
    this.peer?.flush();
    this.peer?.close();
  }

  #after(ms: number, task: () => void): void {
    this.#stopTimer?.();
    this.#stopTimer = this.#hub.host.after(ms, task);
  }
}
