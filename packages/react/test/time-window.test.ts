import { Chain } from '@x/chain';
import { useTimeWindow } from '@x/react';
import { browserContext, bundle, lacksChromium, servePages } from '@x/testkit/browser';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { describe, expect, test } from 'vitest';
import { openGun } from './support.js';

const folder = import.meta.dirname;

function onServer(ref, query?) {
  const Probe = () => {
    const { records, loading } = useTimeWindow(ref, query);
    return `${records.length} ${loading}`;
  };
  return renderToString(createElement(Probe));
}

test('a server renders the loading state, and opens no window', async () => {
  const gun = openGun();
  await new Promise((resolve) => gun.get('log').time().set('a', resolve));
  expect([onServer(gun.get('log')), onServer(null)]).toEqual(['0 true', '0 false']);
  await gun.synced();
  expect(Chain.internals(gun).context.replica.queries.index.all()).toEqual([]);
});

test('a mistake is named', () => {
  const log = openGun().get('log');
  expect(() => onServer(log, { first: 1, last: 1 })).toThrow('first or last, not both');
  expect(() => onServer(log, { last: -1 })).toThrow('Invalid count');
  expect(() => onServer(log, { start: 'soon' })).toThrow('Invalid start');
});

test('the hooks bundle none of the timeline code', async () => {
  const code = await bundle("export * from '@x/react'", folder, { external: ['react'], format: 'esm' });
  expect(code).toContain('useTimeWindow');
  expect(code).not.toContain('timegraph');
});

describe.skipIf(lacksChromium()).each([
  { major: '19', alias: {} },
  { major: '18', alias: { react: 'react-18', 'react-dom': 'react-dom-18' } },
])('React $major under StrictMode', ({ alias }) => {
  test('a window follows, moves, outlives renders, and closes on unmount', async () => {
    const code = `import { page } from './page/index.tsx';
      import { useTimeWindow } from '@x/react';
      import { useEffect } from 'react';
      Object.assign(window, page, { useTimeWindow, useEffect });`;
    const script = await bundle(code, folder, { alias, absWorkingDir: folder });
    const page = await (await browserContext()).newPage();
    await page.goto(
      await servePages({ '/': '<div id="root"></div><script src="/app.js"></script>', '/app.js': script }),
    );
    const shows = (text) => expect.poll(() => page.textContent('#root'), { timeout: 15_000 }).toBe(text);
    await page.evaluate(() => {
      window.gun = Gun({ file: false });
      window.add = (n) => void gun.get('log').time().set(n, null, { at: n });
      for (let n = 1; n <= 9; n++) add(n);
      window.moves = new Set();
      const Jump = ({ jump, to }) => useEffect(() => void (to && jump(to)), [jump, to]);
      window.Log = ({ every = 1, to }) => {
        const query = { last: 3, start: new Date(0), filter: (n) => n % every === 0, filterKey: every };
        window.view = window.useTimeWindow(gun.get('log'), query);
        useEffect(() => void moves.add(view.older));
        return h('p', null, view.records.map(({ value }) => value).join(), h(Jump, { jump: view.jump, to }));
      };
      render(h(Log));
    });
    await shows('7,8,9');
    await page.evaluate(() => add(10));
    await shows('8,9,10');
    await page.evaluate(() => view.older(2));
    await shows('6,7,8');
    await page.evaluate(() => render(h(Log)));
    await page.evaluate(() => view.older(1));
    await shows('5,6,7');
    expect(await page.evaluate(() => moves.size)).toBe(1);

    await page.evaluate(() => render(h(Log, { every: 2 })));
    await shows('6,8,10');
    await page.evaluate(() => render(h(Log, { key: 'mounted anew', to: 2 })));
    await shows('2,3,4');

    const interests = () => page.evaluate(() => replicaOf(gun).queries.index.all().length);
    expect(await interests()).toBeGreaterThan(0);
    await page.evaluate(() => render());
    await expect.poll(interests).toBe(0);
  });
});
