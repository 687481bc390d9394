import type { Entry } from '@x/graph';
import type { Done } from '../model/done.js';
import type { NodePatch } from '../model/patch.js';
import type { WritePath } from '../model/path.js';
import type { Interest } from '../queries/interest.js';
import type { Peer } from '../session/peer.js';

/** Where a write comes from, and so what it may do. */
export type Origin =
  /** The app made it. It is refused whole, and goes to every upstream. */
  | { readonly kind: 'local' }
  /** A peer asks for this change, and waits for an ack. It is refused whole. */
  | { readonly kind: 'peer'; readonly peer: Peer }
  // The others are offers: data that someone holds. An unacceptable entry is left out, and the rest is merged.
  /** A peer sent it unasked, as a push or a repair. */
  | { readonly kind: 'push'; readonly peer: Peer }
  /** Part of a reply. If it `answers` an interest that follows links, each link comes with its whole node. */
  | { readonly kind: 'reply'; readonly peer: Peer; readonly answers?: Interest | undefined }
  /** What a peer holds in a field where a later local entry may be about to be taken back. */
  | { readonly kind: 'replacement'; readonly peer: Peer }
  /** Another replica on the same store, or a plug-in, holds it. `source` is the address that the sibling had it from. */
  | { readonly kind: 'sibling'; readonly source?: string | undefined }
  /** The replica merges again what it has taken before: after a failed commit, or in the place that a write moved to. */
  | { readonly kind: 'repeat' };

export const LOCAL: Origin = { kind: 'local' };
export const REPEAT: Origin = { kind: 'repeat' };

/** Entries on their way into a replica. Local writes, peers' writes and peers' replies all take this form. */
export interface Write {
  readonly entries: readonly Entry[];
  /** Always set on a write that a guard or a listener is shown. Otherwise it follows from the next four members. */
  readonly origin?: Origin | undefined;
  /** The sender. Absent on a local write. */
  readonly peer?: Peer | undefined;
  /** The origin is one of the offers. */
  readonly offer?: boolean | undefined;
  /** The interest that this is a reply to. */
  readonly answers?: Interest | undefined;
  /** The origin is `replacement`. */
  readonly isReplacement?: boolean | undefined;
  /** The links that a local write goes through. */
  readonly path?: WritePath | undefined;
  /** For a local write that is merged ahead of earlier ones. It is kept from peers until the given function is called. */
  readonly sendAfter?: ((send: () => void) => void) | undefined;
  /** @internal Told why entries were left out of an offer. */
  readonly skipped?: Done | undefined;
  /** @internal Nobody waits for it, so its commit may wait for others to join it. */
  readonly isUnhurried?: boolean | undefined;
  /** Called once: when the store has committed; with no store, when a peer has confirmed; with neither, at once. */
  readonly done?: Done | undefined;
  /** Called once, when a peer has confirmed or refused the write, however long that takes. */
  readonly confirmed?: Done | undefined;
}

/** A write inside the engine. */
export interface TaggedWrite extends Write {
  readonly origin: Origin;
}

/** A write that has been merged. */
export interface Change {
  readonly write: TaggedWrite;
  /** The entries that won in the cache. */
  readonly won: readonly Entry[];
  /** The entries that won in the store, once it has committed. The store knows values that the cache has let go. */
  stored?: readonly Entry[];
}

/** A change, with what only the engine uses. */
export interface Merge extends Change {
  /** `won`, by node, during the `change` event. */
  patches: readonly NodePatch[];
  /** The outbox takes it to the upstreams. */
  isForwarded: boolean;
  /** Runs when the commit has succeeded or failed. */
  afterCommit: (() => void) | undefined;
}

type Details = Omit<Write, 'entries' | 'origin' | 'peer' | 'offer' | 'answers' | 'isReplacement'>;

const NO_DETAILS: Details = {};

const senderOf = (origin: Origin): Peer | undefined => ('peer' in origin ? origin.peer : undefined);
const isOffer = ({ kind }: Origin): boolean => kind !== 'local' && kind !== 'peer';

/** Every write gets all its members, in one order, so that the code which reads them stays fast. */
export function writeFrom(origin: Origin, entries: readonly Entry[], details: Details = NO_DETAILS): TaggedWrite {
  return {
    entries,
    origin,
    peer: senderOf(origin),
    offer: isOffer(origin),
    answers: origin.kind === 'reply' ? origin.answers : undefined,
    isReplacement: origin.kind === 'replacement',
    path: details.path,
    sendAfter: details.sendAfter,
    skipped: details.skipped,
    isUnhurried: details.isUnhurried,
    done: details.done,
    confirmed: details.confirmed,
  };
}

/** Gives a caller's write its origin. A copy of another write, with a different sender, does not keep that write's. */
export function tagged(write: Write): TaggedWrite {
  const { origin, peer, offer, answers } = write;
  if (origin && senderOf(origin) === peer && isOffer(origin) === offer) return write as TaggedWrite;
  if (!peer) return writeFrom(offer ? { kind: 'sibling' } : LOCAL, write.entries, write);
  const kind = write.isReplacement ? 'replacement' : !offer ? 'peer' : answers ? 'reply' : 'push';
  return writeFrom(kind === 'reply' ? { kind, peer, answers } : { kind, peer }, write.entries, write);
}
