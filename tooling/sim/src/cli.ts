import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { addTo, emptyTally, type Tally, tally } from './tally.js';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '1' },
    jobs: { type: 'string', default: '1' },
    cluster: { type: 'boolean', default: false },
    trace: { type: 'boolean', default: false },
    // Given to a job: which share of the seeds is its own.
    share: { type: 'string' },
  },
});
const [first, count, jobs] = [Number(values.seed), Number(values.count), Number(values.jobs)];
if (![first, count, jobs].every(Number.isInteger) || count < 1 || jobs < 1) {
  throw new TypeError('--seed takes a whole number, and --count and --jobs take one from 1 up');
}

/** The padding of large values would drown a trace. */
const trace = (line: string): void => console.log(line.replace(/\.{100,}/g, ({ length }) => `<${length} dots>`));

function runShare(share: number): Promise<Tally> {
  const seeds = Array.from({ length: count }, (_, index) => first + index).filter((_, index) => index % jobs === share);
  return tally(seeds, { cluster: values.cluster, ...(values.trace && { trace }) });
}

function forkShare(share: number): Promise<Tally> {
  return new Promise((resolve, reject) => {
    fork(fileURLToPath(import.meta.url), [...process.argv.slice(2), '--share', `${share}`])
      .on('message', (result) => resolve(result as Tally))
      .on('close', (code, signal) => reject(new Error(`Job ${share} ended early (${signal ?? code})`)));
  });
}

if (values.share !== undefined) process.send?.(await runShare(Number(values.share)));
else {
  const total = emptyTally();
  const shares = Array.from({ length: jobs }, (_, share) => (jobs > 1 ? forkShare : runShare)(share));
  for (const share of await Promise.all(shares)) addTo(total, share);
  for (const [check, { judged, seeds }] of Object.entries(total.checks).sort()) {
    console.log(`${check.padEnd(24)}${`${judged}`.padStart(9)} judged${seeds > 0 ? `, ${seeds} seeds failed` : ''}`);
  }
  const seconds = (performance.now() / 1000).toFixed(1);
  console.log(`${count} seeds from ${first}: ${total.failed} failed; ${total.events} events in ${seconds} s`);
  process.exitCode = total.failed > 0 ? 1 : 0;
}
