import { expect, test } from 'vitest';
import { simulate } from '../dist/index.js';

const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);

test('the promises hold under faults', async () => {
  let acknowledged = 0;
  for (const seed of seeds(100)) {
    const outcome = await simulate(seed);
    expect(outcome.violations, `Replay with: node tooling/sim/dist/cli.js --seed ${seed} --trace`).toEqual([]);
    acknowledged += outcome.acknowledged;
  }
  expect(acknowledged).toBeGreaterThan(10_000);
});

test('the promises hold in a cluster', async () => {
  let acknowledged = 0;
  // In the last two, a reply's link waits for the clock while the cache drops its node.
  for (const seed of [...seeds(30), 37, 153]) {
    const outcome = await simulate(seed, { cluster: true });
    expect(outcome.violations, `Replay with: node tooling/sim/dist/cli.js --cluster --seed ${seed} --trace`).toEqual(
      [],
    );
    acknowledged += outcome.acknowledged;
  }
  expect(acknowledged).toBeGreaterThan(2000);
});

test('a seed replays exactly', async () => {
  const traceOf = async (seed) => {
    const lines = [];
    await simulate(seed, { trace: (line) => lines.push(line) });
    return lines;
  };
  const first = await traceOf(7);
  expect(first.length).toBeGreaterThan(500);
  expect(await traceOf(7)).toEqual(first);
  expect(await traceOf(8)).not.toEqual(first);
});

const sabotages = {
  'a tie-break where the last arrival wins': [
    /^(stale listener|wrong read).* ties/,
    ({ replica: { graph } }) => {
      const mergeNode = graph.mergeNode.bind(graph);
      graph.mergeNode = (soul, entries) => {
        for (const entry of entries) {
          const current = graph.get(soul, entry.field);
          if (current?.state === entry.state && current.value !== entry.value) graph.retract(current);
        }
        return mergeNode(soul, entries);
      };
    },
  ],
  "a relay's ack before its commit": [
    /^lost write/,
    ({ replica, relay }) => {
      const write = replica.write.bind(replica);
      if (!relay) return;
      replica.write = (asked) => {
        if (!asked.peer || asked.entries.some(({ soul }) => soul === 'guarded')) return write(asked);
        write({ ...asked, done: undefined });
        asked.done?.();
      };
    },
  ],
  'an outbox that is not sent again after a restart': [
    /^lost write/,
    ({ network }) => {
      network.delivery.restore = () => {};
    },
  ],
  'no catch-up after an outage of the bus': [
    /^stale listener/,
    ({ bus }) => {
      if (bus) bus.events.down = () => {};
    },
    { cluster: true },
  ],
  "no catch-up after another relay's death": [
    /^stale listener/,
    ({ bus, replica: { store } }) => {
      if (!bus) return;
      const readSide = store.readSide;
      store.readSide = async (prefix) => (prefix === 'relay/' ? [] : readSide(prefix));
    },
    { cluster: true },
  ],
};

test.each(Object.keys(sabotages))('it catches %s', async (name) => {
  const [expected, sabotage, options] = sabotages[name];
  let caught = false;
  for (const seed of seeds(100)) {
    caught = (await simulate(seed, { sabotage, ...options })).violations.some((violation) => expected.test(violation));
    if (caught) break;
  }
  expect(caught).toBe(true);
});
