import { nodeRange } from '@x/graph';
import { expect, test } from 'vitest';
import { lastingStore, Wires } from './peers.js';

const payroll = Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`employee${n}`, n]));

async function readPayroll(wires, names, store) {
  const client = wires.client(names, { store });
  await client.watch(nodeRange('payroll')).reach('complete');
  await client.network.synced();
  // A later answer shows that the relays have taken all that was offered before it.
  await client.watch(nodeRange('marker')).reach('complete');
  await client.close();
}

test.each([
  ['both at once', ['private', 'open'], ['private', 'open']],
  ['one, and then both', ['private'], ['private', 'open']],
  ['one, and then the other', ['private'], ['open']],
])('a client that dials %s tells the open relay nothing of the private one', async (_, first, second) => {
  const wires = new Wires();
  await wires.relay('private').write({ payroll });
  const open = wires.relay('open');
  const store = lastingStore();
  for (const names of [first, second, second]) await readPayroll(wires, names, store);
  expect(await open.stored()).toEqual({});
  expect(wires.received.filter(([name, frame]) => name === 'open' && frame.includes('employee'))).toEqual([]);
});

test.each([[['private']], [['private', 'open']]])(
  'a client of %s gives data back to the relay that lost it',
  async (names) => {
    const wires = new Wires();
    await wires.relay('private').write({ payroll });
    wires.relay('open');
    const store = lastingStore();
    await readPayroll(wires, names, store);
    const wiped = wires.relay('private');
    await readPayroll(wires, names, store);
    expect(await wiped.stored()).toEqual({ payroll });
  },
);
