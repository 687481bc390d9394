import { beats, type Entry, fieldRange } from '@x/graph';
import type { Hub } from '../exchange/hub.js';
import { errorOf, request } from '../exchange/request.js';
import { joined } from '../model/done.js';
import { isTemporary } from '../model/errors.js';
import type { Peer } from '../session/peer.js';

/** Reads these fields from a peer into the replica, and says whether it holds each entry or a later one. */
export function readBack(
  hub: Hub,
  peer: Peer,
  entries: readonly Entry[],
  done: (holdsAll: boolean, found: Entry[]) => void,
): void {
  const found: Entry[] = [];
  const missing = new Set(entries);
  if (entries.length === 0 || peer.closed) return done(missing.size === 0, found);
  const read = joined(entries.length, () => done(missing.size === 0, found));
  const ask = (ours: Entry): unknown =>
    request(hub, peer, {
      query: fieldRange(ours.soul, ours.field),
      x: { once: true },
      part(held) {
        const theirs = held.find(({ soul, field }) => soul === ours.soul && field === ours.field);
        if (theirs) found.push(theirs);
        if (theirs && !beats(ours, theirs)) missing.delete(ours);
      },
      end(outcome) {
        const error = errorOf(outcome);
        if (!error || !isTemporary(error)) read();
        else hub.replica.retry(() => (peer.closed ? read() : ask(ours)));
      },
    });
  entries.forEach(ask);
}
