// The same random writes go to real GUN and to us, and the graphs must match: every soul, field, value and state.
// The documented differences are kept out of the comparison like this:
// - Fresh ids are random, so both sides take them from the `uuid` option.
// - An object written over null or a primitive gets a fresh soul here, where GUN revives the old node. Fields that ever
//   hold one therefore never hold a nested object.
// - States from the clock differ, so they are not compared. Explicit ones are.
// - GUN loses some writes when it has a disk, and stalls when nothing answers it. It runs in memory, one write at a
//   time, against a peer that acks everything and holds nothing.
import { bareServer, realGun, seededRandom, tempDir } from '@x/testkit';
import { expect, test } from 'vitest';
import { ourGun } from './support.js';

const ROUNDS = 12;
const WRITES_PER_ROUND = 25;
const LAST_EXPLICIT_STATE = 4;
/** Chosen so that ties are decided by JSON text: `9` beats `10`, and `"a"` beats `"a b"`. */
const VALUES = [null, true, false, 0, 9, 10, -1, -2, 0.5, '', 'a', 'a b', 'a\n', 'aA', '"', '\uff5e', '\u{1f600}'];

function randomWrites(random, round) {
  const soul = () => `r${round}${random.pick(['a', 'b', 'c'])}`;
  const some = (most, make) => Array.from({ length: 1 + random.int(most) }, make);
  const branch = () => random.pick(['p', 'q']);
  const leaf = () => random.pick(['x', 'y', 'é.z']);
  const value = () => (random() < 0.15 ? { '#': soul() } : random.pick(VALUES));
  const flat = () => Object.fromEntries(some(3, () => [leaf(), value()]));
  const nested = (depth) => ({ ...flat(), ...(depth > 0 && random() < 0.6 && { [branch()]: nested(depth - 1) }) });
  const path = () => [soul(), ...some(3, branch).slice(1)];
  const kinds = [
    () => ({ path: path(), put: nested(2) }),
    () => ({ path: [...path(), leaf()], put: value() }),
    () => ({ path: [...path(), leaf()], put: null }),
    () => ({ path: [soul(), branch()], put: { '#': `${soul()}-linked` } }),
    () => ({ path: [...path(), 'items'], set: flat() }),
    () => ({ path: [`${soul()}-set`], set: { '#': soul() } }),
    () => ({ path: [`r${round}-ties`], put: flat(), state: 1 + random.int(LAST_EXPLICIT_STATE) }),
    () => ({ path: [soul()], put: flat(), state: 1 + random.int(LAST_EXPLICIT_STATE) }),
  ];
  return Array.from({ length: WRITES_PER_ROUND }, () => random.pick(kinds)());
}

/** Runs on both sides, so it uses nothing from outside itself. */
async function play(gun, writes) {
  for (const [index, write] of writes.entries()) {
    const chain = write.path.reduce((parent, key) => parent.get(key), gun);
    gun._.opt.uuid = () => `id${index}`;
    await new Promise((acked) => {
      if ('set' in write) chain.set(write.set, acked);
      else chain.put(write.put, acked, write.state && { state: write.state });
    });
  }
  return JSON.parse(JSON.stringify(gun._.graph));
}

/** `soul field` to its value, and its state if that was explicit. */
function flatten(graph) {
  return Object.fromEntries(
    Object.values(graph).flatMap(({ _, ...fields }) =>
      Object.entries(fields).map(([field, value]) => [
        `${_['#']} ${field}`,
        [value, _['>'][field] <= LAST_EXPLICIT_STATE ? _['>'][field] : 'clock'],
      ]),
    ),
  );
}

test('random writes give the same graph here and on GUN', async () => {
  const random = seededRandom();
  const writes = Array.from({ length: ROUNDS }, (_, round) => randomWrites(random, round)).flat();
  const { url } = await bareServer({
    onMessage: ({ '#': id, get, put }, peer) => (get || put) && peer.send({ '@': id, ok: put && true }),
  });
  const gun = await realGun({ peers: [url] });
  const expected = flatten(await gun.run(play, writes));
  expect(Object.keys(expected).length).toBeGreaterThan(writes.length);
  for (const file of [false, tempDir()]) {
    expect(flatten(await play(ourGun({ file }), structuredClone(writes)))).toEqual(expected);
  }
});
