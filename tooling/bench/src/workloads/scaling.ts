import { counted } from '../comparison.js';
import type { Lab } from '../lab.js';
import type { Task } from '../process.js';
import type { Figures, Workload } from '../workload.js';

const metric = 'CPU ms';
const MULTIPLE = 10;
const MOST_GROWTH = 15;

type Step = Task<{ soul: string; count: number }, Promise<void>>;

interface Job {
  readonly name: string;
  readonly count: number;
  /** Not measured. */
  readonly prepare?: Step;
  readonly work: Step;
}

const prefixMaps: Step = async (gun, { soul, count }) => {
  const node = gun.get(soul);
  const prefixes = Array.from({ length: count }, (_, n) => `${n}:`);
  const heard = new Set<string>();
  const stops = prefixes.map((prefix) =>
    node.map({ '*': prefix }).subscribe((value: unknown) => value === prefix && heard.add(prefix)),
  );
  await Promise.all(prefixes.map((prefix) => node.get(`${prefix}item`).write(prefix)));
  for (const stop of stops) stop();
  if (heard.size !== count) throw new Error(`${heard.size} of ${count} maps heard their item`);
};

const listeners: Step = async (gun, { soul, count }) => {
  const node = gun.get(soul);
  let heard = 0;
  const stops = Array.from({ length: count }, () => node.subscribe((value?: { n: number }) => value?.n && heard++));
  await node.write({ n: 1 });
  for (const stop of stops) stop();
  if (heard !== count) throw new Error(`${heard} calls reached ${count} listeners`);
};

const fill: Step = async (gun, { soul, count }) => {
  for (let from = 0; from < count; from += 1000) {
    const fields = Array.from({ length: Math.min(1000, count - from) }, (_, n) => [`field${from + n}`, n]);
    await gun.get(soul).write(Object.fromEntries(fields));
  }
};

const entries: Step = async (gun, { soul, count }) => {
  let [seen, last] = [0, ''];
  for await (const [key] of gun.get(soul).entries()) {
    if (key <= last) throw new Error(`${key} came after ${last}`);
    last = key;
    seen++;
  }
  if (seen !== count) throw new Error(`${seen} of ${count} fields came`);
};

const JOBS: readonly Job[] = [
  { name: 'prefix maps', count: 1000, work: prefixMaps },
  { name: 'listeners', count: 2000, work: listeners },
  { name: 'entries', count: 100_000, prepare: fill, work: entries },
];

/** Both sizes follow the same warm-up, so that compiling does not flatter the ratio. */
async function measure(
  lab: Lab,
  { prepare, work }: Job,
  warmUp: number,
  count: number,
  isStored: boolean,
): Promise<Figures> {
  const file = isStored ? lab.folder() : undefined;
  const [warm, measured] = [
    { soul: 'warm', count: warmUp },
    { soul: 'room', count },
  ];
  let client = await lab.client('ours', file ? { file } : {});
  if (prepare) for (const batch of [warm, measured]) await client.run(prepare, batch);
  if (file) {
    await client.run((gun) => gun.close());
    client = await lab.client('ours', { file });
  }
  await client.run(work, warm);
  // The process's own count is in microseconds. That of `timed` is in ticks, too coarse for the small sizes.
  const cpuMs = () => client.run(() => Object.values(process.cpuUsage()).reduce((sum, part) => sum + part) / 1000);
  const { ms } = await lab.timed({ client }, async () => {
    const before = await cpuMs();
    await client.run(work, measured);
    return (await cpuMs()) - before;
  });
  return { [metric]: ms };
}

export const plan: Workload = ({ scaled }) => {
  const pairs = JOBS.flatMap((job) =>
    (job.prepare ? [false, true] : [false]).map((isStored) => {
      const count = scaled(job.count);
      const caseOf = (size: number) => ({
        name: `${counted(size)} ${job.name}${isStored ? ' from disk' : ''}`,
        measure: (lab: Lab) => measure(lab, job, count, size, isStored),
      });
      return [caseOf(count), caseOf(count * MULTIPLE)] as const;
    }),
  );
  return {
    title: `CPU time for ${MULTIPLE} times the prefix maps on a soul, listeners on a node, and fields in entries()`,
    cases: pairs.flat(),
    targets: pairs.map(([small, large]) => ({ metric, of: large.name, over: small.name, atMost: MOST_GROWTH })),
  };
};
