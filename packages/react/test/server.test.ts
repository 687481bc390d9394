import { Chain } from '@x/chain';
import { useCollection, useNode, useStatus, useValue } from '@x/react';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { expect, test } from 'vitest';
import { openGun } from './support.js';

function renderHook(useHook) {
  let result: unknown;
  const Probe = () => {
    result = useHook();
    return null;
  };
  renderToString(createElement(Probe));
  return result;
}

test('a server renders the loading state, and subscribes to nothing', () => {
  const gun = openGun();
  const alice = gun.get('alice').put({ age: 30 });
  const loading = [undefined, expect.any(Function), { loading: true, complete: false, error: undefined }];
  expect(renderHook(() => useValue(alice.get('age')))).toEqual(loading);
  expect(renderHook(() => useNode(alice))).toEqual(loading);
  expect(renderHook(() => useCollection(alice))).toMatchObject({ items: [], loading: true });
  expect(renderHook(() => useStatus(alice))).toEqual({ connection: 'offline', synced: false, unconfirmed: 0 });
  expect(Chain.internals(gun).context.replica.queries.index.all()).toEqual([]);
});

test('with no ref, nothing is loading', () => {
  const [value, set, { loading }] = renderHook(() => useValue(null));
  expect([value, loading]).toEqual([undefined, false]);
  expect(() => set(1)).toThrow('no ref');
  expect(renderHook(() => useCollection(undefined))).toMatchObject({ items: [], loading: false });
});

test.each([
  [() => useValue('alice'), "useValue needs a ref, such as gun.get('key'), but got string"],
  [(ref) => useNode(ref.map()), 'use useCollection'],
  [(ref) => useCollection(ref, { pageSize: 0 }), 'pageSize must be a whole number above 0, not 0'],
  [(ref) => useCollection(ref, { limit: 5 }), 'pageSize, not limit'],
  [(ref) => useCollection(ref, { from: 5 }), 'from must be a string'],
])('a mistake is named: %#', (useHook, message) => {
  const ref = openGun().get('rows');
  expect(() => renderHook(() => useHook(ref))).toThrow(message);
});
