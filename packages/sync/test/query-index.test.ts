import { fieldRange, fieldsRange, inRange, nodeRange, soulsRange } from '@x/graph';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toPatches } from '../dist/model/patch.js';
import { QueryIndex } from '../dist/queries/query-index.js';

const name = fc.string({ unit: fc.constantFrom('a', 'b', '\0'), minLength: 1, maxLength: 2 });
const bounds = fc.record({ prefix: name, from: name, to: name }, { requiredKeys: [] });
const range = fc.oneof(
  name.map(nodeRange),
  fc.tuple(name, name).map(([soul, field]) => fieldRange(soul, field)),
  fc.tuple(name, bounds).map(([soul, within]) => fieldsRange(soul, within)),
  bounds.map(soulsRange),
);
const options = fc.record(
  { limit: fc.nat(2), follow: fc.constant(true), soulLength: fc.constant(1) },
  { requiredKeys: [] },
);
const query = fc.tuple(range, options).map((parts) => Object.assign({}, ...parts));
const entry = fc.record({ soul: name, field: name, value: fc.constant(1), state: fc.constant(1) });

test('the index matches what a look at every query would', () => {
  const seed = Number(process.env.SEED ?? 1);
  console.log(`seed ${seed}`);
  const property = fc.property(fc.array(query, { maxLength: 60, size: 'max' }), fc.array(entry), (toggled, entries) => {
    const index = new QueryIndex();
    const items = new Set();
    for (const each of toggled) {
      const found = index.find({ ...each });
      const item = found ?? { query: each };
      for (const holder of [index, items]) holder[found ? 'delete' : 'add'](item);
    }
    const expected = [...items].map((item) => [item, entries.filter((each) => inRange(each, item.query))]);
    const matches = new Map(index.match(toPatches(entries)).map((match) => [match.item, match.entries]));
    for (const [item, inItsRange] of expected) expect(matches.get(item) ?? []).toEqual(inItsRange);
    expect([...matches.keys()].every((item) => items.has(item))).toBe(true);
    expect(index.all()).toHaveLength(items.size);
  });
  fc.assert(property, { seed, numRuns: 300 });
});
