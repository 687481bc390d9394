import { type Entry, fromWire, type GunError, isNodeRange, soleField } from '@x/graph';
import type { Network } from '../client/network.js';
import { isDenial } from '../model/errors.js';
import type { Query } from '../model/query.js';
import { type Extension, errorIn, type Message, plainGet } from '../protocol/message.js';
import type { Interest } from '../queries/interest.js';
import type { Peer } from '../session/peer.js';

/** GUN marks no reply as its last, so a reply is over when nothing has come for this long. */
const QUIET_MS = 100;
/** The same, after a part which says that more will follow. */
const MORE_QUIET_MS = 500;

export interface Request {
  readonly query: Query;
  /** The interest that the reply is for. */
  readonly answers?: Interest | undefined;
  /** Sent with the get. Read when it leaves. */
  readonly x?: Extension | undefined;
  /** Called with each part of the reply, before it is merged. */
  part?(entries: readonly Entry[]): void;
  /**
   * Called once, when the reply has been merged, or when it is clear that none will come.
   * `last` is the message that ended it: absent if the peer said nothing, left, or the request was cancelled.
   */
  end(error?: GunError, last?: Message): void;
}

/** A get that is, or is about to be, with a peer. */
export interface Asked {
  /** The id of the get, once it has left. */
  readonly id: string | undefined;
  /** Ends the subscription. */
  cancel(): void;
}

export type Ask = (network: Network, peer: Peer, request: Request) => Asked;

/** Sends one get and merges what comes back: its reply and, for a query that follows links, later linked nodes. */
export const request: Ask = (network, peer, { query, answers, x, part, end }) => {
  const { replica, host } = network;
  const plainSays = !query.follow && (isNodeRange(query) || (soleField(query) && query.limit === undefined));
  let stopTimer: (() => void) | undefined;
  let ended = false;

  const finish = (error?: GunError, last?: Message): void => {
    if (ended) return;
    ended = true;
    stopTimer?.();
    if (!peer.closed && (!query.follow || x?.once || (error && !isDenial(error)))) peer.handlers.delete(id);
    // Guards may still be at work on the reply, so its end waits in the same line.
    if (replica.gate) replica.gate({ entries: [], peer, offer: true }, () => end(error, last));
    else end(error, last);
  };
  const finishAfter = (ms: number, last?: Message): void => {
    stopTimer?.();
    if (!ended && !peer.extended) stopTimer = host.after(ms, () => finish(undefined, last));
  };
  const take = (message: Message | undefined): void => {
    if (!message) return finish();
    if (message.put) {
      const entries = fromWire(message.put);
      if (!ended) part?.(entries);
      network.takeOffer(entries, peer, message, peer.extended ? answers : undefined);
    }
    if (peer.extended) {
      stopTimer?.();
      if (message.err || message.x?.end) finish(errorIn(message), message);
    } else if (message.put && soleField(query)) finish(undefined, message);
    else finishAfter(message['%'] ? MORE_QUIET_MS : QUIET_MS, message);
  };

  const extension = plainSays ? x : { ...x, query };
  const id = peer.send({ get: plainGet(query), x: extension }, take);
  finishAfter(replica.lackMs);
  return {
    id,
    cancel() {
      peer.handlers.delete(id);
      if (peer.extended && !x?.once) peer.send({ dam: 'off', id });
      finish();
    },
  };
};
