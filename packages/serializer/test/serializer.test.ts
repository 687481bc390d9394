import { runInNewContext } from 'node:vm';
import { Graph } from '@x/graph';
import { expect, test } from 'vitest';
import { deserialize, flatEntries, nameDrafts, serialize, soulBelow, toDrafts } from '../dist/index.js';

function graphOf(entries) {
  const graph = new Graph();
  for (const entry of entries) graph.merge(entry);
  return graph;
}
const souls = (entries) => [...new Set(entries.map(({ soul }) => soul))];

test('nodes are named after their path, or after the link that is there', () => {
  expect(souls(serialize(['a'], { b: { c: { d: 1 } } }, 1))).toEqual(['a', 'a/b', 'a/b/c']);
  const graph = graphOf(serialize(['a'], { b: { '#': 'x' }, gone: null, n: 1 }, 36));
  const entries = serialize(['a'], { b: { c: { d: 1 } }, gone: { d: 1 }, n: { d: 1 } }, 37, graph.get.bind(graph));
  expect(souls(entries)).toEqual(['a', 'x', 'x/c', 'a/gone/10', 'a/n/10']);
});

test.each([null, 'pending', '', 0, 7, false, true])(
  'an object over %j is a new node, named after its state',
  (value) => {
    const graph = graphOf([...serialize(['a', 'card'], { number: 1 }, 1), ...serialize(['a', 'card'], value, 36.5)]);
    expect(soulBelow('a', 'card', graph.get('a', 'card'))).toBe('a/card/10i');
    const asked = [];
    const lookup = (soul, field, isNew) => {
      asked.push([soul, isNew]);
      return graph.get(soul, field);
    };
    const flat = flatEntries(['a', 'card', 'bank'], { name: 'x' }, 40, lookup);
    expect(serialize(['a', 'card'], { bank: { name: 'x' } }, 40, lookup)).toEqual(flat);
    const once = [
      ['a', false],
      ['a/card/10i', true],
    ];
    expect(asked).toEqual([...once, ...once]);
    for (const entry of flat) graph.merge(entry);
    expect(deserialize(graph, 'a')).toEqual({ card: { bank: { name: 'x' } } });
  },
);

test('a reference may lead to a deleted field, but not to a primitive', () => {
  const drafts = toDrafts(['a', 'to'], {}, { refer: () => ['b', 'field'] });
  expect(nameDrafts(drafts, () => ({ value: null, state: 1 }))).toBe(true);
  expect(() => nameDrafts(drafts, () => ({ value: 0, state: 1 }))).toThrow('a link to a primitive at b.field');
});

test('circular and shared objects come back as they were, named by their first field in order', () => {
  const shared = { n: 1 };
  const data = { z: shared, b: { deep: shared } };
  data.b.top = data;
  const entries = serialize(['a'], data, 1);
  expect(souls(entries)).toEqual(['a', 'a/b', 'a/b/deep']);
  const copy = deserialize(graphOf(entries), 'a');
  expect(copy).toEqual(data);
  expect(copy.z).toBe(copy.b.deep);
  expect(copy.b.top).toBe(copy);
  expect(deserialize(graphOf(entries), 'a', { depth: 0 })).toEqual({ b: { '#': 'a/b' }, z: { '#': 'a/b/deep' } });
  expect(deserialize(graphOf(entries), 'none')).toBeUndefined();
});

test('depth is limited by the option, and not by the stack', () => {
  let data = { n: 1 };
  for (let level = 1; level < 15_000; level++) data = { k: data };
  let fresh = 0;
  const drafts = toDrafts(['a'], data, { nesting: 15_000 });
  expect(nameDrafts(drafts, () => ({ value: { '#': `s${++fresh}` }, state: 1 }))).toBe(true);
  expect(drafts.at(-1).soul).toBe('s14999');
  expect(() => toDrafts(['a'], data, { nesting: 14_999 })).toThrow('nesting limit of 14999');
});

test.each([
  [[1], 'Array'],
  [new Date(0), 'Date'],
  [new Map(), 'Map'],
  [Buffer.from('x'), 'Buffer'],
  [1n, 'BigInt'],
  [() => {}, 'Function'],
  [undefined, 'undefined'],
  [Number.NaN, 'number'],
  [Infinity, 'Number'],
])('%s is refused by name and path', (value, name) => {
  expect(() => serialize(['a', 'b'], { sibling: {}, c: { d: value } }, 1)).toThrow(`Invalid data: ${name} at a.b.c.d`);
});

test('a soul takes only an object, and a field needs a name', () => {
  for (const value of [1, null, { '#': 'x' }]) expect(() => serialize(['a'], value, 1)).toThrow('must be a node');
  expect(() => serialize(['a'], { _: 1 }, 1)).toThrow('the name "_" at a._');
  expect(() => serialize(['a', '', 'b'], 1, 1)).toThrow('the name ""');
});

test('class instances, a # beside other keys, and __proto__ are ordinary data', () => {
  const data = Object.assign(new (class Pet {})(), { tag: JSON.parse('{"#":"x","__proto__":{"n":1}}') });
  const copy = deserialize(graphOf(serialize(['a'], data, 1)), 'a');
  expect(JSON.stringify(copy)).toBe('{"tag":{"#":"x","__proto__":{"n":1}}}');
});

class Money {
  #cents = 5;
  get cents() {
    return this.#cents;
  }
}

test.each([
  ['private fields', new Money(), 'Money'],
  ['a proxy of them', new Proxy(new Money(), {}), 'Money'],
  ['inherited data', Object.create({ cents: 5 }), 'Object'],
  ['data inherited from a bare object', Object.create(Object.assign(Object.create(null), { cents: 5 })), 'Object'],
  ['hidden fields', Object.defineProperty(new (class Price {})(), 'cents', { value: 5 }), 'Price'],
  ['a class of another realm', runInNewContext('new (class Far { #cents = 5 })()'), 'Far'],
])('an instance that shows no data is refused by path: %s', (_, value, name) => {
  const refusal = (path) =>
    expect.objectContaining({
      code: 'INVALID_DATA',
      message: `Invalid data: ${name} with no fields of its own at ${path}`,
    });
  expect(() => serialize(['a'], value, 1)).toThrow(refusal('a'));
  expect(() => serialize(['a', 'b'], { n: 1, c: { d: value } }, 1)).toThrow(refusal('a.b.c.d'));
  expect(flatEntries(['a'], value, 1, () => undefined)).toBeUndefined();
});

test.each([
  ['plain', {}],
  ['with no prototype', Object.create(null)],
  ['with an empty prototype, as query parsers make', Object.create(Object.create(null))],
  ['from another realm', runInNewContext('({})')],
])('an empty object is valid: %s', (_, value) => {
  expect(serialize(['a', 'b'], value, 1)).toEqual([{ soul: 'a', field: 'b', value: { '#': 'a/b' }, state: 1 }]);
});

test('siblings are looked up together, and nothing below an unknown link is', () => {
  const asked = [];
  const isComplete = nameDrafts(toDrafts(['a'], { b: { deep: {} }, c: {} }), (soul, field) => {
    asked.push(`${soul}.${field}`);
    return 'unknown';
  });
  expect([isComplete, asked]).toEqual([false, ['a.b', 'a.c']]);
});

test('flat data gives the same entries with and without drafts', () => {
  const graph = graphOf(serialize(['a'], { link: { '#': 'x' }, gone: null, n: 1 }, 36));
  const lookup = (soul, field) => graph.get(soul, field);
  for (const field of ['link', 'gone', 'n', 'new']) {
    for (const data of [1, -0, null, { '#': 'y' }, {}, { s: 's', zero: -0, to: { '#': 'y' } }]) {
      for (const path of [
        ['a', field],
        ['a', field, 'below'],
      ]) {
        expect(flatEntries(path, data, 37, lookup)).toEqual(serialize(path, data, 37, lookup));
      }
    }
  }
});

test.each([
  ['nested data', ['a'], { b: {} }],
  ['invalid data', ['a'], { b: Number.NaN }],
  ['an invalid name', ['a', '_'], 1],
  ['a value at a soul', ['a'], 1],
  ['no soul', [], {}],
  ['an instance', ['a'], new (class {})()],
  ['a received node', ['a'], { _: { '#': 'b' } }],
  ['an unknown path', ['a', 'b'], {}],
])('%s is left to drafts', (_, path, data) => {
  expect(flatEntries(path, data, 1, () => 'unknown')).toBeUndefined();
});
