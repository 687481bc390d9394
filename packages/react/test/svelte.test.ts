import { Chain } from '@x/chain';
import { recorder } from '@x/testkit';
import { derived, get } from 'svelte/store';
import { expect, test } from 'vitest';
import { openGun } from './support.js';

test("a ref is a store to Svelte's get and derived", async () => {
  const gun = openGun();
  const [width, height] = ['width', 'height'].map((field) => gun.get('box').get(field));
  expect(get(width)).toBeUndefined();

  const areas = recorder();
  const stop = derived([width, height], ([x = 0, y = 0]) => x * y).subscribe(areas);
  expect(areas.values).toEqual([0]);
  gun.get('box').put({ width: 2, height: 3 });
  height.put(5);
  expect(await areas.until(3)).toEqual([0, 6, 10]);
  expect(get(width)).toBe(2);

  stop();
  expect(Chain.internals(gun).context.replica.queries.index.all()).toEqual([]);
});
