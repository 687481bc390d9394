import { createRequire } from 'node:module';
import Gun from '@x/gun';
import { cleanup, realGun } from '@x/testkit';
import { lacksChromium } from '@x/testkit/browser';
import { lacksPostgres, postgresServer } from '@x/testkit/postgres';
import { lacksRedis, redisServer } from '@x/testkit/redis';
import { expect, test } from 'vitest';
import { ourScript, site } from './browser-support.js';
import { fieldsOf, gunCollect, gunOnce, gunPut, ourGun } from './support.js';

const require = createRequire(import.meta.url);
const PLUGINS = require.resolve('./adapters-plugins.cjs');
globalThis.Gun = Gun;
require(PLUGINS);

const numbered = (prefix) => Object.fromEntries(Array.from({ length: 60 }, (_, n) => [prefix + n, `value ${n} é😀`]));

async function roundTrip(connection) {
  const options = { ...connection, file: 'app', chunk: 1000 };
  const theirs = () => realGun({ build: 'node', file: 'app', modules: [PLUGINS], options: { ...options, rfs: false } });

  const before = await theirs();
  expect((await gunPut(before, ['wide'], numbered('old'))).err).toBeFalsy();
  expect((await gunPut(before, ['cat'], { name: 'Tom', home: { town: 'Oslo' } })).err).toBeFalsy();
  await before.kill();

  const gun = Gun(options);
  const adapter = gun.opt.store;
  cleanup(() => gun.close().then(adapter.end));
  expect(gun._.opt.store).toBe(adapter);
  expect(fieldsOf(await gun.get('wide').read())).toEqual(numbered('old'));
  expect(await gun.get('cat').get('home').get('town').read()).toBe('Oslo');
  await gun.get('wide').write(numbered('new'));
  await gun.get('cat').write({ name: 'Thomas' });
  await gun.get('odd\x1bsoul').write({ kept: true });
  const souls = Array.from({ length: 30 }, (_, n) => `item/${n}`);
  await Promise.all(souls.map((soul) => gun.get(soul).write({ soul, more: 'x'.repeat(40) })));
  await gun.close();

  const after = await theirs();
  expect(await gunCollect(after, 'wide', 120)).toEqual({ ...numbered('old'), ...numbered('new') });
  expect(await gunOnce(after, ['cat', 'name'])).toBe('Thomas');
  const items = await Promise.all(souls.map((soul) => gunCollect(after, soul, 2)));
  expect(items.map(({ soul }) => soul)).toEqual(souls);
  expect((await gunPut(after, ['item/7'], { again: true })).err).toBeFalsy();
  await after.kill();

  const last = ourGun({ store: adapter });
  expect(await last.get('item/7').read()).toMatchObject({ soul: 'item/7', again: true });
  expect(await last.get('odd\x1bsoul').get('kept').read()).toBe(true);
}

test.skipIf(lacksRedis())('GUN and we take turns on a Redis adapter', async () => {
  const server = await redisServer();
  await roundTrip({ redis: { url: server.url } });
  expect(Number(await server.command('hlen', 'app'))).toBeGreaterThan(10);
});

test.skipIf(lacksPostgres())('GUN and we take turns on a PostgreSQL adapter', async () => {
  const server = await postgresServer();
  await server.query('CREATE TABLE pages (name text PRIMARY KEY, body text)');
  await roundTrip({ postgres: { url: server.url } });
  expect((await server.query('SELECT name FROM pages')).length).toBeGreaterThan(10);
});

test('an adapter that throws gives the put an err, and fails the close', async () => {
  const put = () => {
    throw new Error('disk on fire');
  };
  const gun = Gun({ store: Gun.kvStore({ get: (_, cb) => cb(), put }, { retries: 0 }) });
  const ack = await new Promise((done) => gun.get('a').put({ n: 1 }, done));
  expect(ack).toMatchObject({ err: expect.stringContaining('disk on fire'), code: 'STORE_FAILED' });
  await expect(gun.close()).rejects.toMatchObject({ code: 'STORE_FAILED' });
});

test.skipIf(lacksChromium())('in a page, adapters come with lib/store', async () => {
  expect(ourScript('gun.min.js')).not.toContain('@xgun.');
  const page = await (await site()).tab();
  const writeAndReopen = () =>
    page.evaluate(async () => {
      const texts = new Map();
      const store = {
        get: (name, cb) => cb(null, texts.get(name)),
        put: (name, text, cb) => cb(null, texts.set(name, text)),
      };
      const gun = globalThis.Gun({ store });
      await gun.get('a').write({ n: 1 });
      await gun.close();
      return [gun.opt.store === store, await globalThis.Gun({ store }).get('a').get('n').read()];
    });
  await expect(writeAndReopen()).rejects.toThrow('load lib/store');
  await page.addScriptTag({ content: ourScript('lib/store.js') });
  expect(await writeAndReopen()).toEqual([true, 1]);
});
