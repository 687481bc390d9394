// A signature covers the soul. So a write that moves, once its path is known, has to be signed again by its author.
import { SEA } from '@x/gun';
import { tcpProxy, tempDir } from '@x/testkit';
import { describe, expect, test } from 'vitest';
import { documentAt, documentOf, link } from './link-support.js';
import { ourClient, ourGun, ourRelay } from './support.js';
import { eventsOf, fieldsAt } from './sync-support.js';

const [ada, bo] = [await SEA.pair(), await SEA.pair()];
const CARD = `~${ada.pub}/card-1`;

/** Ada's card, which her `profile` and the public `people.ada` link to, at a relay that is out of reach. */
async function outOfReach() {
  const { url } = await ourRelay();
  const owner = ourClient(url);
  await owner.user().auth(ada);
  await owner.get(CARD).write({ name: 'Ada' });
  await owner.user().write({ profile: link(CARD), open: link('open-1') });
  await owner.get('open-1').write({ name: 'Ada' });
  await owner.get('people').write({ ada: link(CARD) });
  await owner.close();
  const proxy = await tcpProxy(url);
  proxy.cut();
  return { url, proxy };
}

async function device(proxy, file, pair) {
  const gun = ourClient(proxy.url, { file });
  if (pair) await gun.user().auth(pair);
  return gun;
}

const BOTH = { name: 'Ada', city: 'Oslo' };

describe.each([
  ["in the user's space", [`~${ada.pub}`, 'profile'], (gun) => gun.user().get('profile')],
  ["from a public path into the user's space", ['people', 'ada'], (gun) => gun.get('people').get('ada')],
])('a write %s', (_, path, refOf) => {
  test('goes to the linked node, signed', async () => {
    const { url, proxy } = await outOfReach();
    const gun = await device(proxy, tempDir(), ada);
    await refOf(gun).write({ city: 'Oslo', pet: { name: 'Rex' } });
    proxy.restore();
    await gun.synced();
    const expected = { ...BOTH, pet: { name: 'Rex' } };
    expect([await documentAt(url, path), await documentOf(refOf(gun))]).toEqual([expected, expected]);
    expect(await documentAt(url, [CARD])).toEqual(expected);
  });

  test('waits after a restart until its author logs in, whoever else does', async () => {
    const { url, proxy } = await outOfReach();
    const file = tempDir();
    const first = await device(proxy, file, ada);
    await refOf(first).write({ city: 'Oslo' });
    await first.close();
    proxy.restore();

    const gun = await device(proxy, file);
    const refusals = eventsOf(gun, 'refused');
    for (const pair of [undefined, bo]) {
      if (pair) await gun.user().auth(pair);
      for (const soul of ['one', 'two', 'three']) await gun.get(soul).read({ until: 'peer' });
      expect(await documentAt(url, path)).toEqual({ name: 'Ada' });
      expect(gun.status()).toMatchObject({ unconfirmed: 1, synced: false });
    }
    gun.user().leave();
    await gun.user().auth(ada);
    await gun.synced();
    expect([await documentAt(url, path), refusals.all]).toEqual([BOTH, []]);
  });
});

test("a write that waits for its author does not hold up other people's", async () => {
  const { url, proxy } = await outOfReach();
  const file = tempDir();
  const first = await device(proxy, file, ada);
  await first.user().get('profile').write({ city: 'Oslo' });
  await first.close();
  proxy.restore();
  const gun = await device(proxy, file, bo);
  const statuses = eventsOf(gun, 'status');
  await gun.user().write({ name: 'Bo' });
  await expect.poll(() => fieldsAt(url, `~${bo.pub}`), { timeout: 10_000 }).toEqual({ name: 'Bo' });
  await statuses.find(({ unconfirmed }) => unconfirmed === 1);
  expect(await documentAt(url, [`~${ada.pub}`, 'profile'])).toEqual({ name: 'Ada' });
});

test("a write from the user's space to a public node arrives as plain values", async () => {
  const { url, proxy } = await outOfReach();
  const gun = await device(proxy, tempDir(), ada);
  await gun.user().get('open').write({ city: 'Oslo' });
  proxy.restore();
  await gun.synced();
  expect(await fieldsAt(url, 'open-1')).toEqual(BOTH);
});

test.each([
  ['nobody', undefined],
  ['another user', bo],
])("a write by %s that turns out to lead into Ada's space is refused, and the link stays", async (_, pair) => {
  const { url, proxy } = await outOfReach();
  const file = tempDir();
  const gun = await device(proxy, file, pair);
  const refusals = eventsOf(gun, 'refused');
  await gun.get('people').get('ada').write({ city: 'Oslo' });
  proxy.restore();
  await gun.synced();
  expect(await documentAt(url, ['people', 'ada'])).toEqual({ name: 'Ada' });
  expect(await documentOf(gun.get('people').get('ada'))).toEqual({ name: 'Ada' });
  expect(refusals.all).toHaveLength(1);
  await gun.close();
  expect(await ourGun({ file }).get('people/ada').read()).toBeUndefined();
});

test("a guest's write moves with its certificate", async () => {
  const { url, proxy } = await outOfReach();
  const cert = await SEA.certify(bo, [{ '*': 'profile' }, { '*': 'card-1' }], ada);
  const gun = await device(proxy, tempDir(), bo);
  await gun.user(ada.pub).get('profile').write({ city: 'Oslo' }, { opt: { cert } });
  proxy.restore();
  await gun.synced();
  expect(await documentAt(url, [`~${ada.pub}`, 'profile'])).toEqual(BOTH);
});
