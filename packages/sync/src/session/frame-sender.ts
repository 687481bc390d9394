import type { Host } from '../model/host.js';

/** More sends than this in a millisecond are a load, under which waiting for the rest of the turn saves system calls. */
const MOST_PROMPT_SENDS = 4;

/** Joins messages into frames of at most `frameSize`, unless one message alone exceeds it. */
function toFrames(messages: readonly string[], frameSize: number): readonly string[] {
  const frames: string[] = [];
  for (let start = 0, end = 0; start < messages.length; start = end) {
    let size = (messages[end++] as string).length;
    for (; end < messages.length; end++) {
      size += (messages[end] as string).length + 1;
      if (size > frameSize) break;
    }
    frames.push(end - start > 1 ? `[${messages.slice(start, end).join()}]` : (messages[start] as string));
  }
  return frames;
}

interface Queued {
  flush(): void;
}

/** Sends what a network's peers have queued, once the turn's work is done. */
export class FrameSender {
  readonly #host: Host;
  readonly #tell: (event: 'sending' | 'sent') => void;
  readonly #unflushed: Queued[] = [];
  #isDue = false;
  #isTakingFrame = false;
  #promptSends = 0;
  #promptAtMs = 0;
  #queueLater: (() => void) | undefined;
  #latest: { messages: readonly string[]; frameSize: number; frames: readonly string[] } | undefined;

  constructor(host: Host, tell: (event: 'sending' | 'sent') => void) {
    this.#host = host;
    this.#tell = tell;
  }

  flushSoon(peer: Queued): void {
    this.#unflushed.push(peer);
    this.#schedule();
  }

  /** Until `endFrame`, what is queued is the outcome of one incoming frame. Returns whether `endFrame` is needed. */
  startFrame(): boolean {
    if (this.#isDue || this.#isTakingFrame) return false;
    this.#isTakingFrame = true;
    return true;
  }

  /** While there is little to send, it leaves at once. */
  endFrame(): void {
    this.#isTakingFrame = false;
    if (!this.#isDue) return;
    const host = this.#host;
    const nowMs = host.now();
    if (nowMs !== this.#promptAtMs) this.#promptSends = 0;
    this.#promptAtMs = nowMs;
    if (this.#promptSends < MOST_PROMPT_SENDS) this.queueNow();
    this.#promptSends += this.#unflushed.length;
    if (this.#promptSends > MOST_PROMPT_SENDS || this.#queueLater) host.soon(this.#flush);
    else this.#flush();
  }

  /** Puts off queueing some messages, so that more can join them. They keep their place before any queued later. */
  queueLater(queue: () => void): void {
    this.queueNow();
    this.#queueLater = queue;
    this.#schedule();
  }

  /** Queues the messages that were put off. */
  queueNow(): void {
    // Middleware that sees them go may write, and so put off more.
    while (this.#queueLater) {
      const queue = this.#queueLater;
      this.#queueLater = undefined;
      queue();
    }
  }

  /** Peers in a row that get the same messages get the very same frames, which a transport can encode once. */
  framesOf(messages: readonly string[], frameSize: number): readonly string[] {
    if (messages.length === 1) return messages;
    const latest = this.#latest;
    const isAlike = latest?.frameSize === frameSize && latest.messages.length === messages.length;
    if (isAlike && latest.messages.every((text, index) => text === messages[index])) return latest.frames;
    this.#latest = { messages, frameSize, frames: toFrames(messages, frameSize) };
    return this.#latest.frames;
  }

  #schedule(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    this.#tell('sending');
    if (!this.#isTakingFrame) this.#host.soon(this.#flush);
  }

  readonly #flush = (): void => {
    this.queueNow();
    this.#isDue = false;
    for (const peer of this.#unflushed.splice(0)) peer.flush();
    this.#latest = undefined;
    this.#tell('sent');
  };
}
