// The tasks that write the fixtures' data, and read it back.
import type { Foreign, Scope } from '../app.js';

/** Each is used as a soul, as a field and as a value. */
export const ODD_KEYS: string[] = [
  ...['a\0b', '\u001b', '\ud800', '😀', '\uffff', 'é', 'line\nbreak', '"\\', 'a/b.c', '!', '%1C', ' '],
  ...['constructor', '0', 'k'.repeat(300)],
];

/** Wide enough for LMDB to spread the node over rows. */
export const WIDE: Record<string, number> = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`f${n}`, n]));

export async function writeConfirmed({ gun }: Scope, { keys, wide }: { keys: string[]; wide: object }): Promise<void> {
  const ada = gun.get('ada');
  await ada.write({ name: 'Ada', age: 36.5, admin: false, empty: '', gone: 1, home: { city: 'London' } });
  await ada.get('gone').write(null);
  await gun.get('bo').write({ friend: ada });
  await gun.get('wide').write(wide);
  for (const key of keys) await gun.get(`odd ${key}`).write({ [key]: key });
  const feed = gun.get('feed').time();
  await new Promise((done) => feed.set({ text: 'first' }, done, { at: 1e12, key: 'a' }));
  await new Promise((done) => feed.set('removed', done, { at: 1e12, key: 'b' }));
  await new Promise((done) => feed.remove({ time: 1e12, key: 'b' }, done));
  await gun.user().create('ada', 'correct horse');
  await gun.user().get('profile').write({ motto: 'Signed' });
  await gun.synced();
}

/** Runs with the relay out of reach. */
export async function writeUnsent({ gun }: Scope): Promise<void> {
  await gun.get('ada').get('home').write({ city: 'Paris' });
  await gun.get('ada').get('empty').write(null);
  await gun
    .get('drafts')
    .get('one')
    .write({ 'a\0\ud800': '😀', author: gun.get('ada') });
  await new Promise((done) =>
    gun
      .get('feed')
      .time()
      .set('second', done, { at: 1e12 + 1, key: 'c' }),
  );
  // LMDB puts a commit of this many nodes in its journal.
  await gun.get('batch').write(Object.fromEntries(Array.from({ length: 16 }, (_, n) => [n, { n }])));
  await gun.user().auth('ada', 'correct horse');
  await gun.user().get('profile').write({ mood: 'Offline' });
}

export async function readAsApp({ gun }: Scope, keys: string[]): Promise<object> {
  const fields = async (ref: Foreign): Promise<object> => ({ ...(await ref.read()), _: undefined });
  await gun.user().auth('ada', 'correct horse');
  return {
    ada: await fields(gun.get('ada')),
    city: await gun.get('bo').get('friend').get('home').get('city').read(),
    wide: Object.fromEntries(await gun.get('wide').list()),
    batch: (await gun.get('batch').list()).length,
    odd: await Promise.all(keys.map((key) => gun.get(`odd ${key}`).get(key).read())),
    draft: await fields(gun.get('drafts').get('one')),
    feed: (await gun.get('feed').time().list()).map(({ time, key, value }: Foreign) => [
      time,
      key,
      value.text ?? value,
    ]),
    profile: await fields(gun.user().get('profile')),
  };
}

/** What `readAsApp` must give. */
export const AS_APP: object = {
  ada: { name: 'Ada', age: 36.5, admin: false, empty: null, gone: null, home: { '#': 'ada/home' } },
  city: 'Paris',
  wide: WIDE,
  batch: 16,
  odd: ODD_KEYS,
  draft: { 'a\0\ud800': '😀', author: { '#': 'ada' } },
  feed: [
    [1e12, 'a', 'first'],
    [1e12 + 1, 'c', 'second'],
  ],
  profile: { motto: 'Signed', mood: 'Offline' },
};

export type Row = [soul: string, field: string, value: unknown, state: number];

/** Every entry in the store, in key order. */
export async function readEntries({ gun }: Scope): Promise<Row[]> {
  const [entries] = await gun._.replica.store.read([{ from: { soul: '', field: '' } }]);
  return entries.map(({ soul, field, value, state }: Foreign) => [soul, field, value, state]);
}

export const readOutbox = ({ gun }: Scope): Promise<[name: string, text: string][]> =>
  gun._.replica.store.readSide('outbox/');

export const close = ({ gun }: Scope): Promise<void> => gun.close();
