// A client that dials two relays does not carry one's data to the other.
import { barePeer, realGun, tcpProxy, tempDir, xgunRelay } from '@x/testkit';
import { describe, expect, test } from 'vitest';
import { documentAt, link, seed, tap } from './link-support.js';
import { ourGun, ourRelay, seen, wireGraph } from './support.js';
import { eventsOf } from './sync-support.js';

const TOKEN = { token: 'staff' };
/** Enough fields that a catch-up cuts them into stretches, which are named by their first. */
const NAMES = Array.from({ length: 200 }, (_, n) => `secretName${n}`);
const PAYROLL = Object.fromEntries(NAMES.map((name) => [name, 'secretValue']));
const PRIVATE = { payroll: PAYROLL, staff: { boss: link('person-1') }, 'person-1': { secretName: 'secretValue' } };

async function privateRelay() {
  const relay = await ourRelay({ access: { authenticate: ({ token }) => token === 'staff' && {} } });
  await seed(relay.url, PRIVATE, TOKEN);
  return relay;
}

/** A client of both relays that watches the private data, and has it. */
async function reader(closed, open, options) {
  const gun = ourGun({
    peers: [closed.url, open.url],
    token: (url) => (url === closed.url ? 'staff' : ''),
    ...options,
  });
  const hellos = eventsOf(gun, 'hi');
  gun.get('payroll').on(() => {});
  gun
    .get('staff')
    .map()
    .on(() => {});
  await seen(gun.get('payroll'), (node) => NAMES.every((name) => node[name]));
  await seen(gun.get('staff').map(), (node) => node.secretName);
  await hellos.find(({ url }) => url === open.url);
  await gun.synced();
  return { gun, hellos };
}

/** Once the open relay has been sent this, it has been sent all that came before. */
async function flush(gun, wire) {
  const soul = `marker${wire.sent.all.length}x`;
  await gun.get(soul).read();
  await wire.sent.find((frame) => frame.includes(soul));
}

const leaks = (wire) => wire.sent.all.flatMap((frame) => /.{0,80}secret.{0,80}/.exec(frame)?.[0] ?? []);

describe.each([
  ['ours', () => ourRelay()],
  ["GUN's", () => realGun({ build: 'node', relay: true })],
])('an open relay, %s, gets no private value or field name', (_, start) => {
  test('at a reconnection, a restart, or a restart with the private relay down', async () => {
    const [closed, open, file] = [await tcpProxy((await privateRelay()).url), await start(), tempDir()];
    const wire = await tap(open.url);
    const first = await reader(closed, wire, { file });
    wire.cut();
    wire.restore();
    await first.hellos.until(3);
    await first.gun.synced();
    await flush(first.gun, wire);
    await first.gun.close();
    for (const isDown of [false, true]) {
      if (isDown) closed.cut();
      const { gun } = await reader(closed, wire, { file });
      await flush(gun, wire);
      await gun.close();
    }
    expect(await documentAt(open.url, ['payroll'])).toBeUndefined();
    expect(leaks(wire)).toEqual([]);
  });

  test.each([
    ['in memory', () => false],
    ['on disk', tempDir],
  ])('when a stranger asks it while the client is there, %s', async (_, file) => {
    const [closed, open] = [await privateRelay(), await start()];
    const wire = await tap(open.url);
    const { gun } = await reader(closed, wire, { file: file() });
    const stranger = await barePeer(open.url);
    const gets = [
      { '#': 'payroll' },
      { '#': 'person-1' },
      { '#': 'payroll', '.': { '*': 's' } },
      { '#': { '*': 'p' } },
    ];
    for (const [n, get] of gets.entries()) stranger.send({ '#': `ask${n}x`, get });
    await stranger.ask({ get: { '#': 'staff' } });
    // The first brings the client every forwarded get, and the second follows its answers.
    for (let round = 0; round < 2; round++) await flush(gun, wire);
    expect(leaks(wire)).toEqual([]);
  });
});

test("the client's own edit goes to both, without the rest of its node", async () => {
  const [closed, open, file] = [await privateRelay(), await ourRelay(), tempDir()];
  const wire = await tap(open.url);
  const first = await reader(closed, wire, { file });
  await first.gun.get('payroll').write({ checked: true }, { until: 'peer' });
  await seed(closed.url, { payroll: { secretLater: 'secretValue' } }, TOKEN);
  await seen(first.gun.get('payroll'), (node) => node.secretLater);
  await first.gun.close();
  await flush((await reader(closed, wire, { file })).gun, wire);
  expect(await documentAt(open.url, ['payroll'])).toEqual({ checked: true });
  expect(leaks(wire)).toEqual([]);
});

test('an open relay that holds a field of the same node does not get the others', async () => {
  const [closed, open, file] = [await privateRelay(), await ourRelay(), tempDir()];
  await (await barePeer(open.url)).ask({ put: wireGraph('payroll', { bait: 1 }) });
  const wire = await tap(open.url);
  await (await reader(closed, wire, { file })).gun.close();
  await flush((await reader(closed, wire, { file })).gun, wire);
  expect(leaks(wire)).toEqual([]);
  expect(await documentAt(closed.url, ['payroll'], TOKEN)).toEqual(PAYROLL);
});

test.each(['by opt', 'at the next start'])('a relay that is added later gets none: %s', async (how) => {
  const [closed, file] = [await privateRelay(), tempDir()];
  const wire = await tap((await ourRelay()).url);
  const token = (url) => (url === closed.url ? 'staff' : '');
  let gun = ourGun({ peers: [closed.url], token, file });
  gun.get('payroll').on(() => {});
  await gun.get('payroll').read();
  if (how === 'by opt') gun.opt({ peers: [wire.url] });
  else {
    await gun.close();
    gun = ourGun({ peers: [wire.url], file });
    gun.get('payroll').on(() => {});
  }
  await wire.sent.find((frame) => frame.includes('payroll'));
  await gun.synced();
  await flush(gun, wire);
  expect(leaks(wire)).toEqual([]);
});

test('a private relay that was wiped gets its data back after the client restarts', async () => {
  const args = ['--token', 'staff'];
  const [closed, file] = [await xgunRelay({ args }), tempDir()];
  await seed(closed.url, PRIVATE, TOKEN);
  const wire = await tap((await ourRelay()).url);
  await (await reader(closed, wire, { file })).gun.close();
  await closed.kill();
  const wiped = await xgunRelay({ args, port: closed.port });
  const { gun } = await reader(wiped, wire, { file });
  await expect.poll(() => documentAt(wiped.url, ['payroll'], TOKEN), { timeout: 10_000 }).toEqual(PAYROLL);
  await expect.poll(() => documentAt(wiped.url, ['staff'], TOKEN)).toEqual({ boss: PRIVATE['person-1'] });
  await flush(gun, wire);
  expect(leaks(wire)).toEqual([]);
});
