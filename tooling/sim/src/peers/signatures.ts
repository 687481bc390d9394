import { Chain } from '@x/chain';
import type { Entry } from '@x/graph';
import type { World } from '../world/world.js';
import { pause } from './rules.js';

const needsSignature = ({ soul, value }: Entry): boolean => soul.startsWith('~') && typeof value === 'string';
const SIGNED = ' signed for ';

/** Replaces any signature that the entry has. */
export function signed(entry: Entry): Entry {
  const { soul, field, value, state } = entry;
  if (!needsSignature(entry)) return entry;
  return { ...entry, value: `${`${value}`.split(SIGNED)[0]}${SIGNED}${soul} ${field} at ${state}` };
}

/**
 * Stands in for signed data, whose cryptography runs on other threads and so cannot be replayed. As there, signing and
 * verifying take time, and a signature holds for one soul, field and state.
 */
export function useSignatures({ random }: World, gun: Chain): void {
  const { context } = Chain.internals(gun);
  const work = (): Promise<void> => pause(context.replica, random.between(0, 20));
  const signAll = (entries: Entry[]): Entry[] | Promise<Entry[]> =>
    entries.some(needsSignature) ? work().then(() => entries.map(signed)) : entries;
  const verify = (entry: Entry): void => {
    if (entry.value !== signed(entry).value) throw new Error('Bad signature');
  };
  context.use({ seal: signAll });
  context.replica.use({
    reseal: signAll,
    guard: {
      isConcurrent: true,
      write: (entry) => (needsSignature(entry) ? work().then(() => verify(entry)) : undefined),
    },
  });
}
