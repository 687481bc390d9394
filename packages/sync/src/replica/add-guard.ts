import { gate, type WriteGuard } from './pipeline.js';
import type { Replica } from './replica.js';
import { type ReadGuard, screen } from './screen.js';

/** Decides what enters and leaves a replica. A rule may be async; one that throws or rejects denies. */
export interface Guard extends ReadGuard, WriteGuard {}

/** Every guard must allow an entry. A replica with none pays nothing for them. */
export function addGuard(replica: Replica, guard: Guard): void {
  const { guards } = replica;
  guards.push(guard);
  if (guard.write) replica.gate ??= gate(replica, guards);
  if (guard.read) replica.screen ??= (entries, peer) => screen(guards, 'read', entries, peer);
  if (guard.ask) replica.screenAsks ??= (keys, peer) => screen(guards, 'ask', keys, peer);
}
