import { LONGEST_PID, type Message, PROTOCOL_VERSION } from '../protocol/message.js';
import type { AnswerHandler, Peer } from '../session/peer.js';
import type { Hub } from './hub.js';

/** Clocks this close are left alone. */
const CLOCK_SLACK_MS = 20;
/** Past this, a state has no room for fractions of a millisecond. It falls in the year 2248. */
const LATEST_TIME_MS = 2 ** 43;
const SMALLEST_FRAME_SIZE = 1000;

/** A greeting travels in a frame of its own, so that its digest covers exactly the frames before it. */
function sendGreeting(hub: Hub, peer: Peer, answering?: string, handler?: AnswerHandler): string {
  const { clock, limits } = hub.replica;
  peer.flush();
  const x = {
    v: PROTOCOL_VERSION,
    now: clock.now(),
    frameSize: limits.frameSize,
    relay: hub.isRelay,
    digest: peer.sentDigest,
  };
  const id = peer.send({ dam: '?', pid: hub.pid, ...(answering && { '@': answering }), x }, handler);
  peer.flush();
  return id;
}

/** Sends the handshake. GUN answers it every time, so the dialling side repeats it as the heartbeat. */
export function greet(hub: Hub, peer: Peer, answered?: () => void): void {
  if (!answered) return void sendGreeting(hub, peer);
  const sentMs = hub.host.now();
  const id = sendGreeting(hub, peer, undefined, (answer) => {
    if (!answer) return;
    peer.handlers.delete(id);
    peer.echoedMs = sentMs;
    followClock(hub, peer, answer, sentMs, 0.5);
    answered();
  });
}

export function takeGreeting(hub: Hub, peer: Peer, message: Message, digest: number, sinceMs?: number): void {
  const { '#': id, '@': answered, pid, x } = message;
  if (typeof pid === 'string') peer.pid ??= pid.slice(0, LONGEST_PID);
  if (typeof x?.v === 'number') {
    // Middleware may hold a greeting back while other frames pass it.
    if (x.digest !== undefined && x.digest !== digest && !hub.outboundFilter) return peer.close();
    const isNews = !peer.extended;
    peer.dialect = 'extended';
    peer.relay = x.relay === true;
    if (typeof x.frameSize === 'number') peer.frameSize = Math.max(x.frameSize, SMALLEST_FRAME_SIZE);
    if (isNews && sinceMs !== undefined) followClock(hub, peer, message, sinceMs, 0);
    if (isNews) hub.emit('extended', peer);
  }
  if (answered !== undefined) peer.handlers.get(answered)?.(message);
  else if (typeof id === 'string') sendGreeting(hub, peer, id);
}

/**
 * The peer read its clock between `sinceMs` and now. Ours is corrected only if it cannot be reconciled with that.
 * `travelled` is the share of the interval that the reading is taken to have spent on its way.
 */
function followClock(hub: Hub, peer: Peer, { x }: Message, sinceMs: number, travelled: number): void {
  const { clock, limits, host } = hub.replica;
  const leader = [...hub.upstreams.values()].find((upstream) => upstream.peer?.extended)?.peer;
  if (peer !== leader || typeof x?.now !== 'number' || Math.abs(x.now) > LATEST_TIME_MS) return;
  const elapsedMs = host.now() - sinceMs;
  const leadMs = clock.now() - x.now;
  if (leadMs >= -CLOCK_SLACK_MS && leadMs <= elapsedMs + CLOCK_SLACK_MS) return;
  clock.offsetMs += elapsedMs * travelled - leadMs;
  if (clock.latest > clock.now() + limits.horizonMs) clock.reset();
}
