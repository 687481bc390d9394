// What is acked reads back, what cannot be kept is reported, and the `put` hook tells what was kept.
import Gun, { lmdbStore, SEA } from '@x/gun';
import { barePeer, cleanup, recorder, tcpProxy, tempDir } from '@x/testkit';
import { describe, expect, test, vi } from 'vitest';
import { documentAt, documentOf, link, seed } from './link-support.js';
import { fieldsOf, ourClient, ourGun, ourRelay, wireGraph } from './support.js';
import { fieldsAt, ourProcess } from './sync-support.js';

/** The store in a folder, whose commits fail while `disk.isFull`. */
function fillableStore(path) {
  const real = lmdbStore({ path });
  const disk = { isFull: false };
  const methods = ['read', 'readSide', 'purge', 'close'].map((name) => [name, real[name].bind(real)]);
  const write = (batch) => (disk.isFull ? Promise.reject(new Error('No space left')) : real.write(batch));
  const errors = vi.spyOn(console, 'error').mockImplementation(() => {});
  cleanup(() => errors.mockRestore());
  return { disk, store: { ...Object.fromEntries(methods), write } };
}

/** Records `soul.field=value` for each call of the hook. */
function putsOf(gun) {
  const puts = recorder();
  gun.on('put', function (message) {
    puts(`${message.put['#']}.${message.put['.']}=${message.put[':']}`);
    this.to.next(message);
  });
  return puts;
}

describe('after a commit has failed', () => {
  async function failOne(options = {}) {
    const file = tempDir();
    const { disk, store } = fillableStore(file);
    const gun = Gun({ store, ...options });
    cleanup(() => gun.close().catch(() => {}));
    const puts = putsOf(gun);
    await gun.get('doc').write({ a: 1 });
    disk.isFull = true;
    await expect(gun.get('doc').write({ b: 2 })).rejects.toMatchObject({ code: 'STORE_FAILED' });
    return { gun, disk, file, puts };
  }

  test('close saves the write, and the hook fires only then', async () => {
    const { gun, disk, file, puts } = await failOne();
    const before = [...puts.values];
    disk.isFull = false;
    await gun.close();
    expect(await documentOf(ourGun({ file }).get('doc'))).toEqual({ a: 1, b: 2 });
    expect([before, puts.values]).toEqual([['doc.a=1'], ['doc.a=1', 'doc.b=2']]);
  });

  test('close saves its place in the outbox too', async () => {
    const { url } = await ourRelay();
    const proxy = await tcpProxy(url);
    proxy.cut();
    const { gun, disk, file } = await failOne({ peers: [proxy.url] });
    disk.isFull = false;
    await gun.close();
    proxy.restore();
    await ourClient(proxy.url, { file }).synced();
    expect(await fieldsAt(url, 'doc')).toEqual({ a: 1, b: 2 });
  });

  test('close rejects if the store still fails', async () => {
    const { gun, file } = await failOne();
    await expect(gun.close()).rejects.toMatchObject({ code: 'STORE_FAILED' });
    expect(await documentOf(ourGun({ file }).get('doc'))).toEqual({ a: 1 });
  });

  test('a close that rejects still lets the process end', async () => {
    const child = ourProcess(async (Gun, path) => {
      const store = Gun.lmdbStore({ path });
      store.write = () => Promise.reject(new Error('No space left'));
      const gun = Gun({ store });
      gun.get('doc').put({ a: 1 }, () => {});
      await gun.close().catch(({ code }) => console.log(code));
    }, tempDir());
    expect([(await child.exited).code, child.stdout]).toEqual([0, 'STORE_FAILED\n']);
  });
});

describe('a write made while the only peer is removed', () => {
  async function writeWithout(url, options) {
    const gun = ourClient(url, options);
    await gun.get('hello').read();
    gun.opt({ peers: { [url]: null } });
    gun.get('doc').put({ n: 1 });
    gun.get('users').get('u7').put({ city: 'Oslo' });
    await gun.get('doc').read();
    return gun;
  }

  test.each(['in memory', 'on disk', 'after a restart'])('is sent when it is back: %s', async (how) => {
    const { url } = await ourRelay();
    await seed(url, { users: { u7: link('user-7') }, 'user-7': { name: 'Ada' } });
    const file = how !== 'in memory' && tempDir();
    let gun = await writeWithout(url, { file });
    if (how === 'after a restart') {
      await gun.close();
      gun = ourClient(url, { file });
    } else gun.opt({ peers: [url] });
    await gun.synced();
    expect(await fieldsAt(url, 'doc')).toEqual({ n: 1 });
    expect(await documentAt(url, ['users', 'u7'])).toEqual({ name: 'Ada', city: 'Oslo' });
  });

  test('is sent to the peer that takes its place', async () => {
    const [old, next] = [await ourRelay(), await ourRelay()];
    const gun = await writeWithout(old.url, { file: tempDir() });
    gun.opt({ peers: [next.url] });
    await gun.synced();
    expect(await fieldsAt(next.url, 'doc')).toEqual({ n: 1 });
  });
});

describe('the put hook', () => {
  test('passes over edits that lose to the disk, or repeat it, after a restart', async () => {
    const file = tempDir();
    const first = ourGun({ file });
    await first.get('doc').write({ title: 'New', same: 1 }, { state: 2000 });
    await first.close();
    const relay = await ourRelay({ file });
    const puts = putsOf(relay.gun);
    const peer = await barePeer(relay.url);
    await peer.ask({ put: wireGraph('doc', { title: 'Old', extra: 1 }, 1000) });
    await peer.ask({ put: wireGraph('doc', { same: 1 }, 2000) });
    await relay.gun.get('doc').write({ title: 'Older' }, { state: 500 });
    await relay.gun.get('doc').read();
    await relay.gun.close();
    expect(puts.values).toEqual(['doc.extra=1']);
  });

  test('fires once for the one change that a mirror missed', async () => {
    const [origin, file] = [await ourRelay(), tempDir()];
    await seed(origin.url, { doc: { a: 1, b: 1, c: 1, d: 1 } });
    const first = ourClient(origin.url, { file, mirror: true });
    await putsOf(first).until(4);
    await first.close();
    await seed(origin.url, { doc: { b: 2 } });
    const mirror = ourClient(origin.url, { file, mirror: true });
    const puts = putsOf(mirror);
    await puts.until((put) => put === 'doc.b=2');
    await mirror.synced();
    await mirror.close();
    expect(puts.values).toEqual(['doc.b=2']);
  });
});

describe('data that would not read back', () => {
  test('an instance whose fields are private is refused by path, and nothing of the write is kept', async () => {
    class Money {
      #cents = 5;
      get cents() {
        return this.#cents;
      }
    }
    const gun = ourGun({ file: tempDir() });
    const refusal = { code: 'INVALID_DATA', message: expect.stringContaining('at order.price') };
    await expect(gun.get('order').write({ n: 1, price: new Money() })).rejects.toMatchObject(refusal);
    await expect(gun.get('order').get('price').write(new Money())).rejects.toMatchObject(refusal);
    for (const list of [gun.get('order'), gun.get('order').time()]) {
      expect(await new Promise((done) => void list.set(new Money(), done))).toMatchObject({ code: 'INVALID_DATA' });
    }
    expect([await gun.get('order').read(), await gun.get('order').time().list()]).toEqual([undefined, []]);
  });

  const REFS = {
    'a node': (other) => other.get('user-7'),
    'a path': (other) => other.get('users').get('u7'),
    'the user': (other) => other.user(),
    "a path in the user's space": (other) => other.user().get('profile'),
  };
  const CALLS = {
    put: (list, ref, done) => list.put({ item: ref }, done),
    set: (list, ref, done) => list.set(ref, done),
    timeline: (list, ref, done) => list.time().set(ref, done),
  };

  test.each(Object.keys(REFS))("another instance's ref to %s is linked to as it is there, or refused", async (name) => {
    const [gun, other] = [ourGun(), ourGun()];
    await other.user().auth(await SEA.pair());
    await gun.user().auth(await SEA.pair());
    await other.user().write({ profile: { name: 'Ada' } });
    await other.get('user-7').write({ name: 'Ada' });
    await other.get('users').write({ u7: link('user-7') });
    const soul = (await REFS[name](other).read())._['#'];
    for (const [call, write] of Object.entries(CALLS)) {
      const ack = await new Promise((done) => void write(gun.get(call), REFS[name](other), done));
      if (ack.err) {
        expect(ack).toMatchObject({ code: 'INVALID_DATA', err: expect.stringContaining(call) });
        expect(name, 'A soul means the same everywhere').not.toBe('a node');
      } else if (call === 'timeline') {
        const links = recorder();
        gun.get(call).time().time(links);
        expect(await links.until(1), call).toEqual([link(soul)]);
      } else expect(Object.values(fieldsOf(await gun.get(call).read())), call).toEqual([link(soul)]);
    }
  });
});

test('in memory, write and close resolve under fake timers', async () => {
  vi.useFakeTimers();
  cleanup(() => vi.useRealTimers());
  const gun = Gun({ file: false });
  await gun.get('users').get('u7').write({ name: 'Ada' });
  expect(await gun.get('users').get('u7').get('name').read()).toBe('Ada');
  await gun.close();
});
