import { addGuard } from '@x/sync';
import { freePort, gunUrl, realGun, recorder, tcpProxy } from '@x/testkit';
import { timeline } from '@x/timegraph';
import { expect, test } from 'vitest';
import { setSigner, useSignedData } from '../dist/signed/index.js';
import { ADA, ada, bo, certify, client, cy, keptStore, relay, signed } from './signed-peers.js';

const acked = (start) => new Promise((resolve) => start(resolve));

test('an unsigned write is heard before put returns, even behind a signed one, and is never unwrapped', async () => {
  const { gun, replica } = client(undefined, { signer: ada });
  useSignedData(gun);
  expect(replica.plugins.guards).toHaveLength(1);
  const seen = recorder();
  await gun.get('free').write({ x: 0 });
  gun.get('free').get('x').on(seen);
  await seen.until(1);
  const { value } = await signed(ada, 'free', 'x', 1);
  gun.get(ADA).put({ x: 1 });
  gun.get('free').put({ x: value });
  expect(seen.values).toEqual([0, value]);
  await gun.get('~free').write({ x: value });
  expect(await gun.get('~free').get('x').read()).toBe(value);
});

test('the signer is the one at the call, and nobody else can write', async () => {
  const { url } = await relay();
  const { gun } = client(url, { signer: ada });
  const writing = gun.get(ADA).get('unknown').get('path').write({ x: 1 });
  for (const signer of [bo, undefined]) {
    setSigner(gun, signer);
    await expect(gun.get(ADA).write({ y: 1 })).rejects.toMatchObject({ code: 'UNVERIFIED' });
  }
  await writing;
  expect(await client(url).gun.get(ADA).get('unknown').get('path').get('x').read()).toBe(1);
});

test('signed writes wait in the outbox, and leave after a restart with nobody logged in', async () => {
  const [store, port] = [keptStore(), await freePort()];
  const first = client(gunUrl(port), { store, signer: ada });
  first.gun.get(ADA).put({ note: { text: 'offline' } });
  await first.gun.close();
  const { url } = await relay({ port });
  await client(url, { store }).gun.synced();
  expect(await client(url).gun.get(ADA).get('note').get('text').read()).toBe('offline');
});

test('a signed write that the relay refuses rolls back, and at no moment is the field empty', async () => {
  const server = await relay();
  const { gun, replica } = client(server.url, { signer: ada });
  await gun.get(ADA).write({ x: 'kept' });
  addGuard(server.replica, { write: () => Promise.reject(new Error('Closed')) });
  const seen = recorder();
  gun.get(ADA).get('x').on(seen);
  await seen.until(1);
  const afterRetraction = recorder();
  const retract = replica.retract.bind(replica);
  replica.retract = (entries) => {
    retract(entries);
    queueMicrotask(() => afterRetraction(replica.graph.get(ADA, 'x')));
  };
  await expect(gun.get(ADA).write({ x: 'refused' })).rejects.toThrow('Closed');
  expect(seen.values).toEqual(['kept', 'refused', 'kept']);
  expect(afterRetraction.values.map(replica.unwrap)).toEqual(['kept']);
});

test("set items are the user's, and are paged and followed in one request", async () => {
  const { url } = await relay();
  const { gun } = client(url, { signer: ada });
  const list = gun.get(ADA).get('list');
  for (let n = 0; n < 12; n++) list.set({ n });
  await gun.synced();
  const keys = (await list.list()).map(([key]) => key);
  expect(keys.filter((key) => new RegExp(`^${ADA}/\\w+$`).test(key))).toHaveLength(12);
  await list.get(keys[1]).write(null);
  const page = await client(url).gun.get(ADA).get('list').list({ limit: 3 });
  expect(page.map(([, { n }]) => n)).toEqual([0, 2, 3]);

  const reader = client(url);
  const gets = [];
  reader.network.outbound = (message, _, next) => gets.push(...(message.get ? [message] : [])) + 1 && next(message);
  const seen = recorder();
  reader.gun
    .get(`${ADA}/list`)
    .map()
    .on((item) => item && seen(item.n));
  await seen.until(11);
  expect(gets).toHaveLength(1);
  list.get(keys[0]).put({ n: 'edited' });
  await seen.until((n) => n === 'edited');
});

test('catch-up moves only what differs, and a reader heals a wiped relay', async () => {
  const server = await relay();
  const writer = client(server.url, { signer: ada }).gun;
  await writer.get(ADA).write(Object.fromEntries(Array.from({ length: 400 }, (_, n) => [`f${n}`, n])));
  const proxy = await tcpProxy(server.port);
  const reader = client(proxy.url).gun;
  const seen = recorder();
  reader.get(ADA).on(seen);
  await seen.until((node) => node.f399 === 399);
  await reader.synced();
  const whole = proxy.bytes.down;
  proxy.cut();
  await writer.get(ADA).write({ f7: 'changed' });
  await writer.close();
  proxy.restore();
  await seen.until((node) => node.f7 === 'changed');
  await reader.synced();
  expect(proxy.bytes.down - whole).toBeLessThan(whole / 4);

  const before = await server.stored();
  await server.close();
  await expect.poll((await relay({ port: server.port })).stored, { timeout: 15_000 }).toEqual(before);
});

test('a certificate that names two writers lets both put and set, and no one else', async () => {
  const { url } = await relay();
  const options = { opt: { cert: await certify([bo, cy], { '*': 'inbox' }) } };
  const inboxAs = (signer) => client(url, { signer }).gun.get(ADA).get('inbox');
  await inboxAs(bo).get('a').write('from Bo', options);
  expect(await acked((done) => inboxAs(cy).set({ from: 'Cy' }, done, options))).toMatchObject({ ok: true });
  expect((await inboxAs().list()).map(([, value]) => value)).toMatchObject(['from Bo', { from: 'Cy' }]);
  const forBo = { opt: { cert: await certify(bo, { '*': 'inbox' }) } };
  for (const refused of [forBo, { opt: { cert: 'nonsense' } }]) {
    await expect(inboxAs(cy).get('b').write(1, refused)).rejects.toMatchObject({ code: 'CERTIFICATE_INVALID' });
  }
});

test("a timeline and its window work in a user's space, for the owner and for a guest", async () => {
  const server = await relay();
  const logAs = (signer) => timeline(client(server.url, { signer }).gun.get(ADA).get('log'));
  const options = { opt: { cert: await certify('*', { '*': 'log' }) } };
  const [own, guests] = [logAs(ada), logAs(bo)];
  const first = await acked((done) => guests.set({ text: 'old' }, done, { ...options, at: 1000 }));
  expect(first).toMatchObject({ ok: true });
  await acked((done) => own.set({ text: 'own' }, done));
  const view = logAs().last(2).window();
  const texts = () => view.records.map(({ value }) => value.text);
  await view.ready;
  expect(texts()).toEqual(['old', 'own']);
  const id = guests.set({ text: 'guest' }, null, options);
  await expect.poll(texts, { timeout: 15_000 }).toEqual(['own', 'guest']);
  await acked((done) => own.remove(id, done));
  await expect.poll(texts, { timeout: 15_000 }).toEqual(['old', 'own']);
  expect(await acked((done) => guests.set({ text: 'no certificate' }, done))).toMatchObject({ code: 'UNVERIFIED' });
  expect((await server.stored()).filter(({ soul }) => !soul.startsWith(ADA))).toEqual([]);
});

test.each(['ours', 'GUN'])(
  'signed and certified writes go both ways with real GUN, through a relay of %s',
  async (kind) => {
    const { url } = await (kind === 'ours' ? relay() : realGun({ build: 'node', relay: true }));
    const cert = await certify('*', { '*': 'inbox' });
    const { gun } = client(url, { signer: ada });
    await gun.get(ADA).write({ profile: { name: 'Åda 🌊' } });
    await client(url, { signer: bo }).gun.get(ADA).get('inbox').get('ours').write('hi', { opt: { cert } });

    const real = await realGun({ peers: [url], modules: ['gun/sea'] });
    await real.run((db, owner, emit) => {
      db.user(owner)
        .get('profile')
        .get('name')
        .on((name) => emit(name));
      db.user(owner)
        .get('inbox')
        .get('ours')
        .on((text) => emit(text));
    }, ada.pub);
    for (const expected of ['Åda 🌊', 'hi']) await real.emitted.until((value) => value === expected);
    // GUN may never send a write through a path that it is still reading.
    await real.run(
      async (db, { pair, owner, cert }) => {
        await new Promise((resolve) => db.user().auth(pair, resolve));
        await new Promise((resolve) => db.user().get('age').put(3, resolve));
        await new Promise((resolve) =>
          db.user(owner).get('inbox').get('theirs').put('hello', resolve, { opt: { cert } }),
        );
      },
      { pair: cy, owner: ada.pub, cert },
    );
    const seen = recorder();
    gun.get(`~${cy.pub}`).get('age').on(seen);
    gun.get(ADA).get('inbox').get('theirs').on(seen);
    for (const expected of [3, 'hello']) await seen.until((value) => value === expected);
  },
);
