// What two clients do with each other. Each exchange runs in both directions, on souls named after the writer.
import { expect } from 'vitest';

/** Has a client emit `<path> <key>=<value>` for each value of the collection at a path, or for the `n` of each item. */
export const watch = (client, path) =>
  client.run(({ gun, emit }, keys) => {
    const collection = keys.reduce((ref, key) => ref.get(key), gun);
    collection.map().on((value, key) => emit(`${keys.join('/')} ${key}=${value?.n ?? value}`));
    return gun.synced();
  }, path);

export const hears = (client, line) =>
  client.emitted.find(Object.assign((emitted) => emitted === line, { toString: () => line }));

/** Gives the code of the failure, if there is one. */
export const write = (client, path, data, until = 'peer') =>
  client.run(
    ({ gun }, given) =>
      given.path
        .reduce((ref, key) => ref.get(key), gun)
        .write(given.data, { until: given.until })
        .catch(({ code }) => code),
    { path, data, until },
  );

export const read = (client, path) =>
  client.run(
    ({ gun }, keys) =>
      keys
        .reduce((ref, key) => ref.get(key), gun)
        .read()
        .catch(({ code }) => code),
    path,
  );

export async function written(...args: Parameters<typeof write>) {
  expect(await write(...args)).toBeUndefined();
}

async function fields(writer, reader) {
  const soul = `fields/${writer.name}`;
  await written(writer, [soul], { before: 1, 'a\0😀': true });
  expect(await read(reader, [soul, 'a\0😀'])).toBe(true);
  expect(await read(reader, [soul, 'never'])).toBeUndefined();
  await watch(reader, [soul]);
  await written(writer, [soul], { before: null, after: 'two' });
  await hears(reader, `${soul} after=two`);
  await hears(reader, `${soul} before=null`);
}

/** The second client writes through links that it has never seen, and must leave them as they are. */
async function nestedPaths(writer, reader) {
  const soul = `nested/${writer.name}`;
  await written(writer, [`elsewhere/${writer.name}`], { inner: { kept: 1 } });
  await written(writer, [soul], { outer: { '#': `elsewhere/${writer.name}` } });
  await watch(writer, [soul, 'outer', 'inner']);
  await written(reader, [soul, 'outer', 'inner', 'added'], 2);
  await hears(writer, `${soul}/outer/inner added=2`);
  expect(await read(reader, [soul, 'outer', 'inner'])).toMatchObject({ kept: 1, added: 2 });
  expect(await read(reader, [`elsewhere/${writer.name}`, 'inner', 'added'])).toBe(2);
}

async function collections(writer, reader) {
  const soul = `items/${writer.name}`;
  const keys = Array.from({ length: 600 }, (_, n) => `k${String(n).padStart(3, '0')}`);
  await written(writer, [soul], Object.fromEntries(keys.map((key, n) => [key, { n }])));
  const page = await reader.run(({ gun }, at) => gun.get(at).list({ from: 'k100', limit: 2 }), soul);
  expect(page).toMatchObject([
    ['k100', { n: 100 }],
    ['k101', { n: 101 }],
  ]);
  await watch(reader, [soul]);
  for (const [n, key] of keys.entries()) await hears(reader, `${soul} ${key}=${n}`);
  await written(writer, [soul], { k000: { n: -1 }, k001: null, late: { n: 600 } });
  for (const change of ['k000=-1', 'k001=null', 'late=600']) await hears(reader, `${soul} ${change}`);
}

async function timelines(writer, reader) {
  const soul = `feed/${writer.name}`;
  const add = async (text, at?) => {
    const ack = await writer.run(
      ({ gun }, given) =>
        new Promise((done) =>
          gun.get(given.soul).time().set({ text: given.text }, done, { at: given.at, until: 'peer' }),
        ),
      { soul, text, at },
    );
    expect(ack).toMatchObject({ ok: true });
  };
  for (const [n, text] of ['a', 'b', 'c'].entries()) await add(text, 1e12 + n * 1e10);
  await reader.run(({ gun, emit }, at) => {
    const window = gun.get(at).time().last(2).window();
    window.subscribe(({ records }) => emit(`${at} ${records.map(({ value }) => value.text)}`));
  }, soul);
  await hears(reader, `${soul} b,c`);
  await add('d');
  await hears(reader, `${soul} c,d`);
  const all = await reader.run(({ gun }, at) => gun.get(at).time().list(), soul);
  expect(all.map(({ value }) => value.text)).toEqual(['a', 'b', 'c', 'd']);
}

async function signedData(writer, reader) {
  const pub = await writer.run(async ({ gun }, alias) => {
    const account = await gun.user().create(alias, 'correct horse');
    await gun.user().get('profile').write({ motto: 'Signed' }, { until: 'peer' });
    await gun.synced();
    return account.pub;
  }, writer.name);
  expect(await read(reader, [`~${pub}`, 'profile', 'motto'])).toBe('Signed');

  await watch(writer, [`~${pub}`, 'profile']);
  await reader.run(
    ({ gun }, alias) =>
      gun
        .user()
        .auth(alias, 'correct horse')
        .then(() => true),
    writer.name,
  );
  await written(reader, [`~${pub}`, 'profile', 'motto'], 'Signed again');
  await hears(writer, `~${pub}/profile motto=Signed again`);
  for (const client of [writer, reader]) await client.run(({ gun }) => void gun.user().leave());
}

async function rules(owner, other) {
  const soul = `private/${owner.name}`;
  await written(owner, [soul], { secret: 1 });
  expect(await read(other, [soul, 'secret'])).toBe('READ_DENIED');
  expect(await write(other, [soul], { secret: 2 })).toBe('WRITE_DENIED');
  expect(await read(other, [soul, 'secret'])).toBe('READ_DENIED');
  expect(await read(owner, [soul, 'secret'])).toBe(1);
}

async function wrongTokens(client) {
  const code = await client.run(async ({ Gun }, url) => {
    const stranger = Gun({ peers: [url], token: 'wrong', file: false });
    const failure = await stranger
      .get('any')
      .read()
      .catch((error) => error);
    await stranger.close();
    return failure?.code;
  }, client.url);
  expect(code).toBe('UNAUTHENTICATED');
}

export const EXCHANGES = [fields, nestedPaths, collections, timelines, signedData, rules, wrongTokens];
