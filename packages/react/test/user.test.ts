import { createServer } from 'node:http';
import Gun, { SEA } from '@x/gun';
import { useUser } from '@x/react';
import { cleanup, listen } from '@x/testkit';
import { browserContext, bundle, lacksChromium, servePages } from '@x/testkit/browser';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { expect, test } from 'vitest';
import { Account } from './page/account.js';
import { openGun } from './support.js';

const folder = import.meta.dirname;
const [ada, bob] = await Promise.all([SEA.pair(), SEA.pair()]);

async function fillSpace(url, pair, name) {
  const gun = openGun([url]);
  const user = gun.user();
  await user.auth(pair);
  await user.write({ name, profile: { city: `${name}-city` }, tags: { [`${name}-tag`]: true, deleted: null } });
  await new Promise((resolve) =>
    user
      .get('log')
      .time()
      .set({ text: `${name}-log` }, resolve),
  );
  await gun.synced();
  return gun;
}

test.skipIf(lacksChromium()).each([
  ['19', {}],
  ['18', { react: 'react-18', 'react-dom': 'react-dom-18' }],
])('React %s hydrates as nobody, then every hook follows the user', async (_, alias) => {
  const web = createServer();
  const { url } = await listen(web);
  const relay = Gun({ web, file: false });
  cleanup(() => relay.close());
  const [adasGun] = await Promise.all([fillSpace(url, ada, 'ada'), fillSpace(url, bob, 'bob')]);
  const markup = renderToString(createElement(Account, { gun: adasGun }));
  expect(markup).toContain('<h1>nobody</h1><output></output>');

  const code = `import '@x/gun/sea'; import { page } from './page/index.tsx'; import { Account } from './page/account.tsx';
    Object.assign(window, page, { Account });`;
  const script = await bundle(code, folder, { alias, absWorkingDir: folder });
  const page = await (await browserContext()).newPage();
  const complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()));
  await page.goto(
    await servePages({ '/': `<div id="root">${markup}</div><script src="/app.js"></script>`, '/app.js': script }),
  );
  const shows = (...texts) =>
    expect.poll(() => page.locator('h1, output').allTextContents(), { timeout: 15_000, interval: 20 }).toEqual(texts);
  const logIn = (pair) => page.evaluate((keys) => void gun.user().auth(keys), pair);

  await page.evaluate((peer) => void Object.assign(window, { gun: window.Gun({ peers: [peer], file: false }) }), url);
  await logIn(ada);
  await page.evaluate(() => hydrate(h(window.Account, { gun })));
  await shows(ada.pub, 'ada ada-city ada-tag ada-log');
  await adasGun.user().get('name').write('Ada');
  await shows(ada.pub, 'Ada ada-city ada-tag ada-log');
  await logIn(bob);
  await shows(bob.pub, 'bob bob-city bob-tag bob-log');
  await page.click('button');
  await shows('nobody', '');
  await logIn(ada);
  await shows(ada.pub, 'Ada ada-city ada-tag ada-log');

  await page.evaluate(() => render());
  await expect.poll(() => page.evaluate(() => replicaOf(gun).queries.index.all().length)).toBe(0);
  expect(complaints).toEqual([]);
});

test('useUser names what it needs', () => {
  const gun = openGun();
  const Probe = () => useUser(gun);
  expect(() => renderToString(createElement(Probe))).toThrow('useUser(gun.user())');
});

test('the hooks bring no cryptography into a bundle', async () => {
  const script = await bundle("export * from '@x/react'", folder, { format: 'esm', external: ['react'] });
  expect(script).toContain('useUser');
  expect(script).not.toContain('ECDSA');
});
