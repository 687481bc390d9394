import { createServer } from 'node:http';
import { memoryStore } from '@x/gun';
import { Log, listen } from '@x/testkit';
import { describe, expect, test } from 'vitest';
import { ourClient, ourGun, ourRelay } from './support.js';
import { acked, fill, listed, shows, valuesIn } from './time-support.js';

const newGun = () => ourGun({ store: memoryStore() });
const done = (timeline) => new Promise((resolve) => timeline.done(resolve));

describe('a live reader follows its path', () => {
  test('when a link is made, changed and deleted, and holds nothing once ended', async () => {
    const gun = newGun();
    await fill(gun.get('one').time(), 2);
    await acked(gun.get('two').time(), 'set', 'two');
    const room = gun.get('me').get('room');
    const values = new Log('values');
    const timeline = room.time().on((value) => values.add(value));
    const window = timeline.window();
    await Promise.all([window.ready, done(timeline)]);
    room.put({ '#': 'one' });
    await shows(window, [0, 1]);
    await values.until(2);
    room.put({ '#': 'two' });
    await shows(window, ['two']);
    expect(await values.until(5)).toEqual([0, 1, null, null, 'two']);
    room.put(null);
    await shows(window, []);
    timeline.set('new');
    await shows(window, ['new']);
    timeline.off();
    await gun.synced();
    expect(gun._.replica.queries.index.all()).toEqual([]);
  });

  test('when it was opened offline, and the link is at the relay', async () => {
    const relay = await ourRelay();
    await fill(relay.gun.get('one').time(), 2);
    await relay.gun.get('rooms').write({ first: { '#': 'one' } });
    const gun = newGun();
    const window = gun.get('rooms').get('first').time().window();
    await window.ready;
    gun.opt({ peers: [relay.url] });
    await shows(window, [0, 1]);
  });

  test('when its first lookup was refused', async () => {
    const web = createServer();
    const { url } = await listen(web);
    const relay = ourGun({ web, access: { authenticate: ({ token }) => token === 'right' } });
    await fill(relay.get('rooms').get('first').time(), 2);
    let token = 'wrong';
    const gun = ourClient(url, { token: () => token });
    const window = gun.get('rooms').get('first').time().window();
    const offset = gun.get('rooms/first').time().last(5, 9).window();
    await Promise.all([window.ready, offset.ready]);
    expect([window.state.error.code, offset.state.error.code]).toEqual(['UNAUTHENTICATED', 'UNAUTHENTICATED']);
    token = 'right';
    await shows(window, [0, 1]);
    await offset.jump(0);
    expect(valuesIn(offset.records)).toEqual([0, 1]);
  });

  test('through a login, which done and ready wait for', async () => {
    const user = newGun().user();
    await user.create('ada', 'correct horse');
    const timeline = user.get('log').time();
    await fill(timeline, 2);
    user.leave().auth('ada', 'correct horse');
    const values = [];
    const window = timeline.on((value) => values.push(value)).window();
    const seen = [done(timeline).then(() => [...values]), window.ready.then(() => valuesIn(window.records))];
    expect(await Promise.all(seen)).toEqual([
      [0, 1],
      [0, 1],
    ]);
  });
});

test('done is not held up by a listener that ended early', async () => {
  const timeline = newGun().get('feed').time();
  await fill(timeline, 2);
  const values = [];
  timeline.on(expect.unreachable).off();
  await done(timeline.once((value) => values.push(value)));
  expect(values).toEqual([0, 1]);
});

test('pin takes its turn after the opening and after other moves', async () => {
  const timeline = newGun().get('feed').time();
  await fill(timeline, 10);
  const [opening, moving] = [timeline.last(2).window(), timeline.first(2).window()];
  await opening.pin();
  await moving.ready;
  await Promise.all([moving.last(2), moving.pin()]);
  await acked(timeline, 'set', 'new');
  for (const { state } of [opening, moving])
    expect([valuesIn(state.records), state.following]).toEqual([[8, 9], false]);
});

test('listeners get states in order, though one of them writes', async () => {
  const timeline = newGun().get('feed').time();
  await fill(timeline, 1);
  const window = timeline.window();
  await window.ready;
  const entered = [];
  window.subscribe((state) => state.entered[0]?.value === 'ping' && timeline.set('pong'));
  window.subscribe((state) => entered.push(...valuesIn(state.entered)));
  await acked(timeline, 'set', 'ping');
  expect(entered).toEqual([0, 'ping', 'pong']);
});

test("a lib/time listener's exception costs it no other record", async () => {
  const gun = newGun();
  const reports = new Log('reports');
  gun._.replica.host.report = (error) => reports.add(error.message);
  await fill(gun.get('feed').time(), 3);
  gun.get('feed').time((value) => {
    throw new Error(`${value}`);
  }, 3);
  expect(await reports.until(3)).toEqual(['2', '1', '0']);
});

describe('writing what was read', () => {
  test('set writes the edits, and leaves the fields that others have changed since', async () => {
    const gun = newGun();
    const timeline = gun.get('feed').time();
    timeline.set({ text: 'old', likes: 0 });
    const [{ key, time, value }] = await timeline.list();
    await gun.get(value._['#']).write({ likes: 1 });
    expect(await acked(timeline, 'set', { ...value, text: 'new' }, { key, at: time })).toEqual({ ok: true });
    expect(await acked(timeline, 'set', { ...value, tags: [] })).toMatchObject({ code: 'INVALID_DATA' });
    expect(await listed(timeline)).toMatchObject([{ _: { '#': value._['#'] }, text: 'new', likes: 1 }]);
  });

  test('put records each update, not a link to the node', async () => {
    const node = newGun().get('doc').put({ n: 0 });
    for (const n of [1, 2]) await acked(node.time(), 'put', { ...(await node.read()), n });
    expect(await listed(node.time())).toMatchObject([{ n: 1 }, { n: 2 }]);
  });
});

test('a numeric key stands for its text, and a bad key writes nothing', async () => {
  const node = newGun().get('feed');
  const timeline = node.time();
  for (const key of [5, '5']) await acked(timeline, 'set', typeof key, { key, at: 1 });
  const acks = [
    await acked(timeline, 'set', 1, { key: {} }),
    await acked(timeline, 'put', { n: 1 }, { key: '_' }),
    await acked(timeline, 'remove', { key: '', time: 1 }),
  ];
  expect(acks.map(({ code }) => code)).toEqual(Array(3).fill('INVALID_DATA'));
  expect(await timeline.list()).toEqual([{ key: '5', time: 1, value: 'string' }]);
  expect(await node.read()).toBeUndefined();
});
