import type { Entry } from '@x/graph';
import type { Network } from '../client/network.js';
import { randomId } from '../model/host.js';
import { MEGABYTE } from '../model/limits.js';
import { encodeGraphs, type Message, PLAIN_FRAME_SIZE } from '../protocol/message.js';
import type { Done } from '../replica/write.js';
import type { Connection } from './transport.js';

/** Small enough that a page parses and merges one frame without a pause that anyone notices. */
const FRAME_SIZE = 100_000;
/** Between our peers a write travels whole, and so is merged or refused whole, up to this size. */
const MESSAGE_SIZE = 4 * MEGABYTE;

/**
 * Takes the answers to one message. Gets `undefined` if the connection ends while it is registered, which may be before
 * `send` has returned the message's id. A closed peer drops its handlers by itself.
 */
export type AnswerHandler = (answer: Message | undefined) => void;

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
  /** Set if this side dialled. */
  readonly url: string | undefined;
  /** What the transport knows about an accepted connection. */
  readonly context: unknown;
  connection!: Connection;
  /** The id that the peer gave in its handshake. */
  pid: string | undefined;
  /** The peer speaks our extensions. */
  extended = false;
  /** The peer says that it is a relay. */
  relay = false;
  closed = false;
  /** The peer's writes that have been neither acked nor refused yet. */
  unanswered = 0;

  /** @internal */
  frameSize: number = Infinity;
  /** @internal By the id of the message being answered. */
  readonly handlers: Map<string, AnswerHandler> = new Map();
  /** @internal Called when one of its writes has been acked or refused. */
  onAnswered: (() => void) | undefined;
  /** @internal The `done` of each of its offers. */
  offerDone: Done | undefined;
  /** @internal */
  paused = false;
  /** @internal */
  queuedSize = 0;
  /** @internal */
  sentDigest = 0;
  /** @internal */
  receivedDigest = 0;
  readonly #network: Network;
  #queue: string[] = [];

  constructor(network: Network, url?: string, context?: unknown) {
    this.#network = network;
    this.url = url;
    this.context = context;
  }

  /** Queues a message under a fresh id, and returns the id. */
  send(message: Message, handler?: AnswerHandler): string {
    const id = randomId(this.#network.host);
    if (handler) this.handlers.set(id, handler);
    if (message.err) this.#network.emit('refusing', { peer: this, code: `${message.x?.code}` });
    this.sendText(JSON.stringify({ '#': id, ...message }));
    return id;
  }

  /** @internal The largest graph to put in one message. */
  get graphSize(): number {
    return this.extended ? Math.min(MESSAGE_SIZE, this.frameSize / 2) : PLAIN_FRAME_SIZE;
  }

  /** @internal Queues an encoded graph. `rest` is further members of the message, each with its leading comma. */
  sendGraph(graph: string, rest = '', handler?: AnswerHandler): string {
    const id = randomId(this.#network.host);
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
    const { outbound, sender } = this.#network;
    sender.queueNow();
    if (outbound) outbound(JSON.parse(text), this, (message) => this.#enqueue(JSON.stringify(message)));
    else this.#enqueue(text);
  }

  /** @internal Sends what is queued, in as few frames as the peer can take. */
  flush(): void {
    const { sender, replica } = this.#network;
    sender.queueNow();
    const queue = this.#queue;
    if (queue.length === 0) return;
    this.#queue = [];
    this.queuedSize = 0;
    this.#network.sentCount += queue.length;
    const frameSize = Math.min(this.extended ? FRAME_SIZE : PLAIN_FRAME_SIZE, this.frameSize / 2);
    const frames = sender.framesOf(queue, frameSize);
    for (let index = 0; index < frames.length && !this.closed; index++) {
      // Our own write may be larger than the limit, so to a dialled peer only what was there before counts.
      const isChecked = index === 0 || this.url === undefined;
      if (isChecked && this.connection.bufferedBytes() > replica.limits.sendQueueSize) return this.close();
      const frame = frames[index] as string;
      this.sentDigest = digestWith(this.sentDigest, frame);
      this.connection.send(frame);
    }
  }

  /** Ends the connection. If this side dialled, it dials again. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.connection.close();
    this.#network.lose(this);
  }

  #enqueue(text: string): void {
    this.queuedSize += text.length;
    if (!this.closed && this.#queue.push(text) === 1) this.#network.sender.flushSoon(this);
  }
}
