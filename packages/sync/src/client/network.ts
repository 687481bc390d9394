import { type Entry, fromWire, GunError, isRecord, toGunError } from '@x/graph';
import { takeGreeting } from '../exchange/handshake.js';
import { type Ask, request } from '../exchange/request.js';
import { Emitter } from '../model/emitter.js';
import { randomId } from '../model/host.js';
import { isTemporary, MEGABYTE, overLimit } from '../model/limits.js';
import { failure, type Message } from '../protocol/message.js';
import type { Interest } from '../queries/interest.js';
import type { Replica } from '../replica/replica.js';
import { joined } from '../replica/write.js';
import { Sender } from '../session/frame-sender.js';
import { digestWith, type Peer } from '../session/peer.js';
import type { Dial } from '../session/transport.js';
import { Dialler } from './dialler.js';
import { Outbox } from './outbox.js';
import { Subscriptions } from './subscriptions.js';

/** Past this much waiting for the store, a peer that sends more is not read until the store catches up. */
const PAUSE_BACKLOG = 4 * MEGABYTE;

export interface Status {
  /** `online`: some dialled peer is connected. `connecting`: none is, and an attempt is under way. */
  readonly connection: 'offline' | 'connecting' | 'online';
  /** Every write is confirmed and everything watched has caught up. With no peer to dial, always true. */
  readonly synced: boolean;
  /** Writes that no peer has confirmed yet. */
  readonly unconfirmed: number;
}

export interface NetworkEvents {
  status: Status;
  hi: Peer;
  bye: Peer;
  /** @internal The peer turned out to speak our extensions. */
  extended: Peer;
  /** @internal The peer may have failed to push some changes. */
  gap: Peer;
  /** A peer is being told that its message failed. */
  refusing: { peer: Peer; code: string };
  /** The first message of a turn has been queued; and, later, all of that turn's have gone to their connections. */
  sending: undefined;
  sent: undefined;
  /** A peer refused these entries. If they were written here, they have been rolled back. */
  refused: { error: GunError; entries: readonly Entry[] };
  /** A connection failed or could not be made, as with a `cause.code` of `UNAUTHENTICATED`. It will be tried again. */
  unreachable: { url: string; cause: Error };
}

/** Passes a message on by calling `next`, with that message or another; drops it by not calling. */
export type Middleware = (message: Message, peer: Peer, next: (message: Message) => void) => void;

export interface NetworkOptions {
  /** Needed to add a peer. */
  dial?: Dial | undefined;
  /** This instance's id in handshakes. Random by default. */
  pid?: string | undefined;
}

/** Connects a replica to peers: subscribes to what it watches, and delivers what it writes. */
export class Network extends Emitter<NetworkEvents> {
  readonly replica: Replica;
  readonly pid: string;
  /** The connected peers, dialled and accepted. */
  readonly peers: Set<Peer> = new Set();
  /** Messages from and to all peers, since the start. */
  receivedCount = 0;
  sentCount = 0;
  inbound: Middleware | undefined;
  outbound: Middleware | undefined;

  /** @internal */
  readonly diallers: Map<string, Dialler> = new Map();
  /** @internal Makes a subscription. `useCatchUp` replaces it with one that transfers only what differs. */
  subscribe: Ask = request;
  /** @internal Takes the messages that are neither writes nor answers. */
  serve: ((message: Message, peer: Peer) => void) | undefined;
  /** @internal Whether a commit would tell nobody but the writer, so that a patient write can wait for it. */
  mayCommitLater: (() => boolean) | undefined;
  /** @internal */
  readonly sender: Sender = new Sender(this);
  /** @internal */
  isRelay = false;
  /** @internal */
  closed = false;

  readonly #dial: Dial | undefined;
  readonly #outbox: Outbox;
  #catchingUp = 0;
  #statusText: string | undefined;
  #statusDue = false;
  #waiting: ((status: Status) => boolean)[] = [];

  constructor(replica: Replica, { dial, pid = randomId(replica.host) }: NetworkOptions = {}) {
    super(replica.host);
    this.replica = replica;
    this.pid = pid;
    this.#dial = dial;
    this.#outbox = replica.outbox = new Outbox(this);
    replica.interests.source = new Subscriptions(this);
  }

  /** The URLs being dialled. */
  get urls(): string[] {
    return [...this.diallers.keys()];
  }

  addPeer(url: string): void {
    if (!this.#dial) throw new TypeError(`There is no transport to dial ${url} with`);
    if (this.closed || this.diallers.has(url)) return;
    const dialler = new Dialler(this, this.#dial, url);
    this.diallers.set(url, dialler);
    this.#outbox.restore();
    dialler.connect();
    this.statusMayChange();
  }

  removePeer(url: string): void {
    this.diallers.get(url)?.stop();
    this.diallers.delete(url);
    this.statusMayChange();
  }

  status(): Status {
    const attempts = [...this.diallers.values()].flatMap(({ peer }) => peer ?? []);
    const online = attempts.some((peer) => this.peers.has(peer));
    return {
      connection: online ? 'online' : attempts.length > 0 ? 'connecting' : 'offline',
      synced: this.diallers.size === 0 || (online && this.#outbox.isEmpty && this.#catchingUp === 0),
      unconfirmed: this.#outbox.count,
    };
  }

  /** Resolves when `status().synced` is true, however long that takes. Rejects with `CLOSED` if it never will be. */
  async synced(): Promise<void> {
    let synced = false;
    await this.#until((status) => {
      synced = status.synced && !this.closed;
      return synced || this.closed;
    });
    if (!synced) throw new GunError('CLOSED', 'The database closed before it was synced');
  }

  /**
   * Gives reachable peers a moment to confirm the outbox, then disconnects.
   * With no store the outbox is the only copy, so that moment is `lackMs`.
   */
  async close(): Promise<void> {
    const { store, lackMs } = this.replica;
    await new Promise<void>((resolve) => {
      const stop = this.host.after(store ? Math.min(lackMs, 1000) : lackMs, resolve);
      this.#until(({ connection }) => connection === 'offline' || this.#outbox.isEmpty)
        .then(stop)
        .then(resolve);
    });
    this.closed = true;
    for (const peer of this.peers) peer.flush();
    for (const dialler of this.diallers.values()) dialler.stop();
    for (const peer of this.peers) peer.close();
    this.#outbox.close();
    this.statusMayChange();
  }

  /** @internal */
  get connecting(): boolean {
    for (const { peer } of this.diallers.values()) if (peer && !this.peers.has(peer)) return true;
    return false;
  }

  /** @internal Set while no peer is connected or being tried, and one of them has refused to authenticate us. */
  get denial(): GunError | undefined {
    let denial: GunError | undefined;
    for (const dialler of this.diallers.values()) {
      if (dialler.peer) return undefined;
      denial ??= dialler.denial;
    }
    return denial;
  }

  /** @internal Keeps the status from being synced until the returned function is called. */
  catchingUp(): () => void {
    if (this.#catchingUp++ === 0) this.statusMayChange();
    return () => {
      if (--this.#catchingUp === 0) this.statusMayChange();
    };
  }

  /** @internal */
  statusMayChange(): void {
    if (this.#statusDue) return;
    if (this.#waiting.length === 0 && !this.isHeard('status')) {
      this.#statusText = undefined;
      return;
    }
    this.#statusDue = true;
    this.host.soon(() => {
      this.#statusDue = false;
      const status = this.status();
      const previous = this.#statusText;
      this.#statusText = JSON.stringify(status);
      this.#waiting = this.#waiting.filter((isMet) => !isMet(status));
      if (previous !== this.#statusText) this.emit('status', status);
    });
  }

  /** @internal */
  join(peer: Peer): void {
    this.peers.add(peer);
    this.emit('hi', peer);
    if (peer.url !== undefined) this.#linksChanged();
  }

  /** @internal */
  lose(peer: Peer): void {
    const wasJoined = this.peers.delete(peer);
    if (peer.url !== undefined) this.diallers.get(peer.url)?.backOff();
    for (const handler of peer.handlers.values()) handler(undefined);
    peer.handlers.clear();
    if (wasJoined) this.emit('bye', peer);
    if (peer.url !== undefined) this.#linksChanged();
  }

  /** @internal `admit` may refuse a message by throwing. `sinceMs` is a time before the frame can have been sent. */
  receive(peer: Peer, frame: string, sinceMs?: number, admit?: () => void): void {
    if (peer.closed) return;
    const digest = peer.receivedDigest;
    peer.receivedDigest = digestWith(digest, frame);
    let messages: unknown[];
    try {
      if (frame.length > this.replica.limits.frameSize) throw overLimit(this.replica.limits, 'frameSize');
      const parsed = JSON.parse(frame);
      messages = Array.isArray(parsed) ? parsed : [parsed];
    } catch (cause) {
      return this.reject({}, peer, cause);
    }
    this.receivedCount += messages.length;
    const take = (message: Message): void => {
      try {
        if (!isRecord(message)) throw new Error('A message must be an object');
        if (typeof (message['#'] ?? '') !== 'string') throw new Error('A message id must be a string');
        if (message.dam === '?') return takeGreeting(this, peer, message, digest, sinceMs);
        admit?.();
        this.#dispatch(message, peer);
      } catch (cause) {
        this.reject(isRecord(message) ? message : {}, peer, cause);
      }
    };
    // A sender that fills its frames has more of them on the way.
    const isPrompt = messages.length === 1 && this.sender.startFrame();
    try {
      for (const message of messages as Message[]) {
        // A frame's answers can be far larger than the frame, and only a flush holds them to the send queue's limit.
        if (peer.queuedSize > MEGABYTE) peer.flush();
        if (peer.closed) break;
        if (this.inbound && isRecord(message)) this.inbound(message, peer, take);
        else take(message);
      }
    } finally {
      if (isPrompt) this.sender.endFrame();
    }
    const { committer } = this.replica;
    if (committer && committer.backlog > PAUSE_BACKLOG && !peer.paused) {
      peer.paused = true;
      peer.connection.pause?.();
      committer.flushed().then(() => {
        peer.paused = false;
        if (!peer.closed) peer.connection.resume?.();
      });
    }
  }

  /** @internal Merges what a peer holds. If that cannot be done now, the catch-up after a reconnection will. */
  takeOffer(entries: readonly Entry[], peer: Peer, message?: Message, answers?: Interest): void {
    peer.offerDone ??= Object.assign((error?: GunError) => error?.code === 'BUSY' && peer.close(), {
      isUnawaited: true,
    });
    // One error at most, and none to a dialled relay, which would get the same from each of its clients.
    const isAnswered = message && !message.err && peer.url === undefined;
    const skipped = isAnswered ? joined(1, (error) => peer.send(failure(message['#'], error as GunError))) : undefined;
    this.replica.write({ entries, peer, answers, offer: true, done: peer.offerDone, skipped });
  }

  #dispatch(message: Message, peer: Peer): void {
    const { '@': answered, put } = message;
    if (answered !== undefined) {
      const handler = peer.handlers.get(answered);
      if (handler) handler(message);
      else if (put) this.takeOffer(fromWire(put), peer, message);
    } else if (message.dam === 'gap') this.emit('gap', peer);
    else if (put === undefined) this.serve?.(message, peer);
    else this.#takePut(message, peer);
    if (put !== undefined && message.get !== undefined) this.serve?.(message, peer);
  }

  #takePut(message: Message, peer: Peer): void {
    const { '#': id, put, ok, x } = message;
    const entries = fromWire(put);
    // GUN passes any ack on to the writer, so a push from a GUN relay is acked only if it is kept on disk.
    const wantsAck = peer.extended ? ok : peer.url === undefined || (ok && this.replica.store);
    if (!wantsAck) return this.takeOffer(entries, peer, message);
    peer.unanswered++;
    this.replica.write({
      entries,
      peer,
      isPatient: peer.extended && x?.patient === true && this.mayCommitLater?.(),
      done: (error) => {
        if (error) peer.send(failure(id, error));
        else if (id !== undefined) peer.sendText(`{"#":"${randomId(this.host)}","@":${JSON.stringify(id)},"ok":true}`);
        if (error?.code === 'BUSY' && peer.url !== undefined) peer.close();
        peer.unanswered--;
        peer.onAnswered?.();
      },
    });
  }

  /** @internal */
  reject(message: Message, peer: Peer, cause: unknown): void {
    const error = toGunError(cause, 'INVALID_MESSAGE');
    const id = message['#'];
    // Answering an error with an error could go on for ever.
    if (!message.err) peer.send(failure(typeof id === 'string' ? id : undefined, error));
    // Nobody waits for an answer to an offer, so only a catch-up can bring it back.
    if (peer.extended && isTemporary(error) && !message.ok && !message.get) peer.close();
  }

  #linksChanged(): void {
    this.replica.interests.reviewAll();
    this.statusMayChange();
  }

  #until(isMet: (status: Status) => boolean): Promise<void> {
    this.#outbox.streamEndMs = 0;
    return new Promise((resolve) => {
      this.#waiting.push((status) => {
        const met = isMet(status);
        if (met) resolve();
        return met;
      });
      this.statusMayChange();
    });
  }
}
