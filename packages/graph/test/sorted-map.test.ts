import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { SortedMap } from '../dist/index.js';
import { texts } from './arbitraries.js';

function walked(map, start = '', end = undefined, reverse = false) {
  const values = [];
  map.walk(start, end, reverse, (value) => values.push(value) > 0);
  return values;
}

test('walks in key order after any mix of changes', () => {
  const steps = fc.record({
    change: fc.constantFrom('set', 'set', 'delete', 'clear'),
    keys: fc.array(texts, { maxLength: 120, size: 'max' }),
    start: texts,
    end: fc.option(texts, { nil: undefined }),
  });
  fc.assert(
    fc.property(fc.array(steps), (script) => {
      const [map, model] = [new SortedMap(), new Map()];
      for (const { change, keys, start, end } of script) {
        for (const key of keys) for (const target of [map, model]) target[change](key, key);
        const inside = [...model.keys()].sort().filter((key) => key >= start && (end === undefined || key < end));
        expect(walked(map, start, end)).toEqual(inside);
        expect(walked(map, start, end, true)).toEqual(inside.reverse());
      }
    }),
  );
});

const keyOf = (n) => String(n).padStart(5, '0');

test('keeps its order while thousands of keys come and go, in stretches and one by one', () => {
  const place = fc.nat(4000);
  const steps = fc.record({
    change: fc.constantFrom('set', 'set', 'delete'),
    from: place,
    count: fc.oneof(fc.nat(3), fc.nat(1500)),
    stride: fc.constantFrom(1, 1, -1, 7),
    start: place.map(keyOf),
    end: fc.option(place.map(keyOf), { nil: undefined }),
    limit: fc.integer({ min: 1, max: 700 }),
  });
  fc.assert(
    fc.property(fc.array(steps, { minLength: 10, maxLength: 25 }), (script) => {
      const [map, model] = [new SortedMap(), new Map()];
      for (const { change, from, count, stride, start, end, limit } of script) {
        for (let n = 0; n < count; n++) {
          const key = keyOf((4000 + from + n * stride) % 4000);
          for (const target of [map, model]) target[change](key, key);
        }
        const all = [...model.keys()].sort();
        expect(walked(map).join()).toBe(all.join());
        const inside = all.filter((key) => key >= start && (end === undefined || key < end));
        for (const reverse of [false, true]) {
          const page = [];
          expect(map.walk(start, end, reverse, (key) => page.push(key) < limit)).toBe(inside.length < limit);
          expect(page.join()).toBe((reverse ? inside.reverse() : inside).slice(0, limit).join());
        }
      }
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 60 },
  );
});

test('sorts at the first walk, and again only after more changes than it had keys', () => {
  const map = new SortedMap();
  const sorts = vi.spyOn(Array.prototype, 'sort');
  const counts = [];
  const change = (name, from, count) => {
    for (let n = from; n < from + count; n++) map[name](keyOf(n), n);
  };
  change('set', 0, 5000);
  counts.push(sorts.mock.calls.length);
  for (let page = 0; page < 20; page++) {
    walked(map);
    change('set', 5000 + page * 500, 500);
    change('delete', page * 500, 500);
  }
  counts.push(sorts.mock.calls.length);
  change('set', 20_000, 5000);
  walked(map);
  counts.push(sorts.mock.calls.length);
  sorts.mockRestore();
  expect(counts).toEqual([0, 1, 2]);
});

test('starts from entries, as a Map does', () => {
  expect(walked(new SortedMap(Object.entries({ b: 2, a: 1 })))).toEqual([1, 2]);
});
