import type { Entry } from '@x/graph';
import { type Host, randomId } from '../model/host.js';
import { type Limits, MEGABYTE } from '../model/limits.js';
import { encodeGraphs } from '../protocol/encode.js';
import { type Dialect, type Message, PLAIN_FRAME_SIZE } from '../protocol/message.js';
import type { FrameSender } from './frame-sender.js';
import type { Connection } from './transport.js';

/** Small enough that a page parses and merges one frame without a pause that anyone notices. */
const FRAME_SIZE = 100_000;
/** Between our peers a write travels whole, and so is merged or refused whole, up to this size. */
const MESSAGE_SIZE = 4 * MEGABYTE;

/**
 * What a peer is to this side. An `upstream` was chosen by the app and dialled: it is sent every write, its ack confirms
 * one, and its data and its clock are trusted. A `client` dialled us: it gets what it asks for, and all it sends is judged.
 */
export type Role = 'upstream' | 'client';

/** Passes a message on by calling `next`, with that message or another; drops it by not calling. */
export type Middleware = (message: Message, peer: Peer, next: (message: Message) => void) => void;

/**
 * Takes the answers to one message. Gets `undefined` if the connection ends while it is registered, which may be before
 * `send` has returned the message's id. A closed peer drops its handlers by itself.
 */
export type AnswerHandler = (answer: Message | undefined) => void;

/** @internal What a peer needs of the network that it belongs to. */
export interface PeerOwner {
  readonly host: Host;
  readonly limits: Limits;
  readonly sender: FrameSender;
  readonly outboundFilter: Middleware | undefined;
  sentCount: number;
  emit(name: 'refusing', event: { peer: Peer; code: string }): void;
  lose(peer: Peer): void;
}

/**
 * Folds a frame into a running digest. Every frame starts with a random id, so its first characters identify it.
 * Peers compare digests at each heartbeat, which exposes a transport that lost, repeated or reordered a frame.
 */
export function digestWith(digest: number, frame: string): number {
  let next = digest;
  for (let index = 6; index < 16; index++) next = (Math.imul(next, 0x01000193) ^ frame.charCodeAt(index)) | 0;
  return next;
}

/** The other end of one connection. A reconnection makes a new one. */
export class Peer {
  readonly role: Role;
  /** The address of an upstream. */
  readonly url: string | undefined;
  /** What the transport knows about an accepted connection. */
  readonly context: unknown;
  connection!: Connection;
  /** The id that the peer gave in its handshake. */
  pid: string | undefined;
  dialect: Dialect = 'gun';
  /** The peer says that it is a relay. That earns it no trust. */
  relay = false;
  closed = false;
  /** The peer's writes that have been neither acked nor refused yet. */
  unanswered = 0;

  /** @internal The longest frame that the peer takes. */
  frameSize: number = Infinity;
  /** @internal By the id of the message being answered. */
  readonly handlers: Map<string, AnswerHandler> = new Map();
  /** @internal Names the line in which the peer's replies wait for guards, if they have one of their own. */
  readonly replyLine: object = {};
  /** @internal The size of the messages that wait for the next flush. */
  queuedSize = 0;
  /** @internal */
  sentDigest = 0;
  /** @internal */
  receivedDigest = 0;
  /** @internal */
  receivedFrames = 0;
  /** @internal When the latest heartbeat that has been answered was sent. All sent before it has been read by the peer. */
  echoedMs: number = -Infinity;
  readonly #owner: PeerOwner;
  #queue: string[] = [];
  #pauses = 0;

  /** @internal */
  constructor(owner: PeerOwner, role: Role, url?: string, context?: unknown) {
    this.#owner = owner;
    this.role = role;
    this.url = url;
    this.context = context;
  }

  /** The peer speaks our extensions. */
  get extended(): boolean {
    return this.dialect === 'extended';
  }

  set extended(isExtended: boolean) {
    this.dialect = isExtended ? 'extended' : 'gun';
  }

  /** Whether what the peer holds may be taken as history, which rules on new writes do not apply to. */
  get isTrusted(): boolean {
    return this.role === 'upstream';
  }

  /** Queues a message under a fresh id, and returns the id. */
  send(message: Message, handler?: AnswerHandler): string {
    const id = randomId(this.#owner.host);
    if (handler) this.handlers.set(id, handler);
    if (message.err) this.#owner.emit('refusing', { peer: this, code: `${message.x?.code}` });
    this.sendText(JSON.stringify({ '#': id, ...message }));
    return id;
  }

  /** @internal The largest graph to put in one message. */
  get graphSize(): number {
    return this.extended ? Math.min(MESSAGE_SIZE, this.frameSize / 2) : PLAIN_FRAME_SIZE;
  }

  /** @internal Queues an encoded graph. `rest` is further members of the message, each with its leading comma. */
  sendGraph(graph: string, rest = '', handler?: AnswerHandler): string {
    const id = randomId(this.#owner.host);
    if (handler) this.handlers.set(id, handler);
    this.sendText(`{"#":"${id}","put":${graph}${rest}}`);
    return id;
  }

  /** @internal */
  sendEntries(entries: readonly Entry[], rest?: string): void {
    for (const graph of encodeGraphs(entries, this.graphSize)) this.sendGraph(graph, rest);
  }

  /** @internal Queues a message that is already JSON, so that one text can go to many peers. */
  sendText(text: string): void {
    const { outboundFilter, sender } = this.#owner;
    sender.queueNow();
    if (outboundFilter) outboundFilter(JSON.parse(text), this, (message) => this.#enqueue(JSON.stringify(message)));
    else this.#enqueue(text);
  }

  /** @internal Sends what is queued, in as few frames as the peer can take. */
  flush(): void {
    const { sender, limits } = this.#owner;
    sender.queueNow();
    const queue = this.#queue;
    if (queue.length === 0) return;
    this.#queue = [];
    this.queuedSize = 0;
    this.#owner.sentCount += queue.length;
    const frameSize = Math.min(this.extended ? FRAME_SIZE : PLAIN_FRAME_SIZE, this.frameSize / 2);
    const frames = sender.framesOf(queue, frameSize);
    for (let index = 0; index < frames.length && !this.closed; index++) {
      // Our own write may be larger than the limit, so for an upstream only what was there before counts.
      const isChecked = index === 0 || this.role === 'client';
      if (isChecked && this.connection.bufferedBytes() > limits.sendQueueSize) return this.close();
      const frame = frames[index] as string;
      this.sentDigest = digestWith(this.sentDigest, frame);
      this.connection.send(frame);
    }
  }

  /** The peer is not being read, until its writes have got through the guards or into the store. */
  get isPaused(): boolean {
    return this.#pauses > 0;
  }

  /** @internal Stops reading from the peer until the returned function is called, so that it feels back-pressure. */
  pause(): () => void {
    if (this.#pauses++ === 0) this.connection.pause?.();
    return () => {
      if (--this.#pauses === 0 && !this.closed) this.connection.resume?.();
    };
  }

  /** Ends the connection. An upstream is dialled again. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.connection.close();
    this.#owner.lose(this);
  }

  #enqueue(text: string): void {
    this.queuedSize += text.length;
    if (!this.closed && this.#queue.push(text) === 1) this.#owner.sender.flushSoon(this);
  }
}
