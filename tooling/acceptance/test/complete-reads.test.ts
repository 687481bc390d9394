// Silence is not an answer: a read is whole, or says that it may not be.
import { setTimeout as sleep } from 'node:timers/promises';
import { realGun, recorder, tcpProxy, tempDir, xgunRelay } from '@x/testkit';
import { describe, expect, test } from 'vitest';
import { link, seed, tap } from './link-support.js';
import { fieldsOf, ourClient, ourGun, ourRelay } from './support.js';
import { connectionIs } from './sync-support.js';

const PEER = { until: 'peer' };
const KEYS = Array.from({ length: 40 }, (_, n) => `k${String(n).padStart(2, '0')}`);
const TEXT = 'x'.repeat(100_000);
const codeOf = (promise) =>
  promise.then(
    () => 'resolved',
    ({ code }) => code,
  );

/** A link to a relay with 4 MB in `items`, as linked nodes, and as much in the fields of `wide`. */
async function tapToLargeData() {
  const { gun, url } = await ourRelay({ file: false });
  await gun.get('items').write(Object.fromEntries(KEYS.map((key) => [key, { text: TEXT }])));
  await gun.get('wide').write(Object.fromEntries(KEYS.map((key) => [key, TEXT])));
  await gun.get('small').write({ n: 1 });
  return tap(url);
}

/** Runs `stop` at the first frame after a megabyte has passed. */
function partWay(wire, stop) {
  let passed = 0;
  wire.onFrame = (frame) => {
    passed += frame.length;
    if (passed - frame.length < 1_000_000) return;
    wire.onFrame = undefined;
    return stop();
  };
}

const keysOf = (items) => items.map(([key]) => key);
const LARGE_READS = {
  'a list of nodes': async (gun) => keysOf(await gun.get('items').list()),
  'a list of values': async (gun) => keysOf(await gun.get('wide').list()),
  'a node': async (gun) => Object.keys(fieldsOf(await gun.get('wide').read())).sort(),
  'entries of souls': async (gun) => {
    const keys = [];
    for await (const [soul] of gun.get({ '#': { '*': 'items/' } }).entries()) keys.push(soul.slice('items/'.length));
    return keys;
  },
};

describe.each(Object.keys(LARGE_READS))('%s whose reply is cut off', (name) => {
  test('is whole after the reconnection', async () => {
    const wire = await tapToLargeData();
    partWay(wire, () => wire.restore(wire.cut()));
    expect(await LARGE_READS[name](ourClient(wire.url))).toEqual(KEYS);
    expect(wire.onFrame).toBeUndefined();
  });

  test('fails if the relay stays away', async () => {
    const wire = await tapToLargeData();
    partWay(wire, wire.cut);
    expect(await codeOf(LARGE_READS[name](ourClient(wire.url, { lack: 600 })))).toBe('INCOMPLETE');
  });
});

test('a reply that stops on an open link fails too', async () => {
  const wire = await tapToLargeData();
  partWay(wire, () => new Promise(() => {}));
  expect(await codeOf(ourClient(wire.url, { lack: 600 }).get('items').list())).toBe('INCOMPLETE');
});

test('a read waits for longer than lack behind a reply that is making progress', async () => {
  const wire = await tapToLargeData();
  const gun = ourClient(wire.url, { lack: 1000 });
  const small = [];
  wire.onFrame = (frame) => {
    if (frame.length > TEXT.length && small.length === 0) small.push(gun.get('small').get('n').read());
    return sleep(Math.min(frame.length / 2000, 600));
  };
  expect(keysOf(await gun.get('items').list())).toEqual(KEYS);
  expect(await Promise.all(small)).toEqual([1]);
});

test('a read outlasts a lost connection', async () => {
  const { url } = await ourRelay();
  await seed(url, { users: { u7: link('user-7') }, 'user-7': { name: 'Ada' } });
  const wire = await tap(url);
  const gun = ourClient(wire.url);
  await gun.get('hello').read();
  wire.onFrame = () => {
    wire.onFrame = undefined;
    wire.cut();
    wire.restore();
  };
  const name = gun.get('users').get('u7').get('name');
  const reads = [name.read(), new Promise((done) => name.once(done)), gun.get('users').list().then(keysOf)];
  expect(await Promise.all(reads)).toEqual(['Ada', 'Ada', ['u7']]);
  expect(wire.onFrame).toBeUndefined();
});

test('a read that the relay dies on says that it could not tell', async () => {
  const relay = await xgunRelay();
  await seed(relay.url, { doc: { n: 1 } });
  const gun = ourClient(relay.url);
  await gun.get('hello').read();
  relay.child.process.kill('SIGSTOP');
  const reads = [codeOf(gun.get('doc').read(PEER)), onceMessage(gun.get('doc'))];
  await relay.kill();
  expect(await Promise.all(reads)).toMatchObject(['OFFLINE', { complete: false }]);
});

/** A client whose store holds `doc` and `list`, behind a link that a test can break. */
async function cachedClient(options) {
  const { url } = await ourRelay();
  await seed(url, { doc: { n: 1 }, list: { a: { n: 1 } } });
  const proxy = await tcpProxy(url);
  const file = tempDir();
  const first = ourClient(proxy.url, { file });
  await Promise.all([first.get('doc').read(), first.get('list').list()]);
  await first.close();
  const gun = ourClient(proxy.url, { file, ...options });
  await connectionIs(gun, 'online');
  return { gun, proxy, url };
}

const strictReads = (gun) => [
  gun.get('doc').read(PEER),
  gun.get('list').get('a').get('n').read(PEER),
  gun.get('missing').read(PEER),
  gun.get('list').list(PEER),
  gun.get('missing').get('below').list(PEER),
];
const onceMessage = (ref) => new Promise((done) => ref.once((_value, _key, message) => done(message)));

describe("until: 'peer'", () => {
  test('gives what the peer holds, and what it lacks', async () => {
    const { gun, url } = await cachedClient();
    await seed(url, { doc: { n: 2 } });
    expect(await Promise.all(strictReads(gun))).toMatchObject([{ n: 2 }, 1, undefined, [['a', { n: 1 }]], []]);
    expect(await onceMessage(gun.get('doc'))).toMatchObject({ complete: true });
  });

  test.each([
    ['OFFLINE', 'cut'],
    ['TIMEOUT', 'blackhole'],
  ])('rejects with %s where a plain read answers from local data', async (code, fault) => {
    const { gun, proxy } = await cachedClient({ lack: 500 });
    proxy[fault]();
    if (fault === 'cut') await connectionIs(gun, 'offline');
    const plain = [gun.get('doc').read(), gun.get('list').list(), onceMessage(gun.get('doc'))];
    expect(await Promise.all(strictReads(gun).map(codeOf))).toEqual(Array(5).fill(code));
    expect(await Promise.all(plain)).toMatchObject([{ n: 1 }, [['a', { n: 1 }]], { complete: false }]);
  });

  test('rejects with NO_PEER when there is none to dial', async () => {
    expect(await Promise.all(strictReads(ourGun()).map(codeOf))).toEqual(Array(5).fill('NO_PEER'));
  });

  test('is answered by GUN', async () => {
    const { url } = await realGun({ build: 'node', relay: true });
    await seed(url, { doc: { n: 1 }, list: { a: { n: 1 } } });
    const results = await Promise.all(strictReads(ourClient(url)));
    expect(results).toMatchObject([{ n: 1 }, 1, undefined, [['a', { n: 1 }]], []]);
  });
});

describe.each([
  ['a node', (gun) => gun.get('doc')],
  ['a field behind a link', (gun) => gun.get('list').get('a').get('n')],
  ['what is missing', (gun) => gun.get('missing').get('below')],
  ['a map', (gun) => gun.get('list').map()],
  ['an empty map', (gun) => gun.get('missing').map()],
])('a subscription to %s', (_, refOf) => {
  test('says at once whether it is complete, and at each change', async () => {
    const { gun, proxy } = await cachedClient();
    const onComplete = recorder();
    refOf(gun).subscribe(() => {}, { onComplete });
    expect(onComplete.values).toEqual([false]);
    await onComplete.until(2);
    proxy.cut();
    await onComplete.until(3);
    proxy.restore();
    expect(await onComplete.until(4)).toEqual([false, true, false, true]);
  });
});

test('a map is complete only when every item has been delivered', async () => {
  const { url } = await ourRelay();
  await seed(url, { many: Object.fromEntries(Array.from({ length: 1500 }, (_, n) => [n, { n }])) });
  const [heard, counts] = [new Set(), recorder()];
  const onComplete = (complete) => complete && counts(heard.size);
  ourClient(url)
    .get('many')
    .map()
    .subscribe((item) => item && heard.add(item.n), { onComplete });
  expect(await counts.until(1)).toEqual([1500]);
});

test('on says with each value whether it is complete', async () => {
  const { gun, proxy, url } = await cachedClient();
  proxy.cut();
  await connectionIs(gun, 'offline');
  const calls = recorder();
  gun.get('doc').on(({ n }, _, { complete }) => calls([n, complete]));
  expect(await calls.until(1)).toEqual([[1, false]]);
  proxy.restore();
  await gun.synced();
  await seed(url, { doc: { n: 2 } });
  expect((await calls.until(([n]) => n === 2)).at(-1)).toEqual([2, true]);
});

describe.each([
  ['down', 'cut'],
  ['silent', 'blackhole'],
])('a relay whose upstream is %s', (_, fault) => {
  test('does not pass its answer off as complete, until the upstream is back', async () => {
    const origin = await ourRelay();
    await seed(origin.url, { doc: { n: 1 }, list: { a: { n: 1 } } });
    const proxy = await tcpProxy(origin.url);
    const edge = await ourRelay({ peers: [proxy.url], lack: 600 });
    await connectionIs(edge.gun, 'online');
    proxy[fault]();
    const gun = ourClient(edge.url, { lack: 1500 });
    const [values, onComplete] = [recorder(), recorder()];
    gun.get('doc').subscribe(values, { onComplete });
    const [plain, ...codes] = await Promise.all([onceMessage(gun.get('doc')), ...strictReads(gun).map(codeOf)]);
    for (const code of codes) expect(['INCOMPLETE', 'OFFLINE', 'TIMEOUT']).toContain(code);
    expect([plain.complete, onComplete.values]).toEqual([false, [false]]);

    proxy.restore();
    expect(await onComplete.until(2)).toEqual([false, true]);
    expect(values.values.at(-1)).toMatchObject({ n: 1 });
    expect(await gun.get('list').list(PEER)).toMatchObject([['a', { n: 1 }]]);
  });
});
