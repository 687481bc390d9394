import { type Options, simulate } from './simulate.js';

/** What a number of runs came to. */
export interface Tally {
  failed: number;
  events: number;
  /** By check: the cases that it judged, and the seeds in which it found a fault. */
  readonly checks: Record<string, { judged: number; seeds: number }>;
}

export function emptyTally(): Tally {
  return { failed: 0, events: 0, checks: {} };
}

export function addTo(total: Tally, { failed, events, checks }: Tally): void {
  total.failed += failed;
  total.events += events;
  for (const [check, { judged, seeds }] of Object.entries(checks)) {
    const sum = total.checks[check];
    total.checks[check] = { judged: judged + (sum?.judged ?? 0), seeds: seeds + (sum?.seeds ?? 0) };
  }
}

/** Runs the seeds, and prints each check's first violation in each. */
export async function tally(seeds: readonly number[], options: Options): Promise<Tally> {
  const total = emptyTally();
  for (const seed of seeds) {
    const { violations, judged, events } = await simulate(seed, options);
    const checks: Tally['checks'] = {};
    for (const [check, count] of Object.entries(judged)) {
      const first = violations.find((violation) => violation.startsWith(`${check}:`));
      checks[check] = { judged: count, seeds: first ? 1 : 0 };
      if (first) console.log(`seed ${seed}: ${seeds.length > 1 ? first.slice(0, 200).split('\n')[0] : first}`);
    }
    addTo(total, { failed: violations.length > 0 ? 1 : 0, events, checks });
  }
  return total;
}
