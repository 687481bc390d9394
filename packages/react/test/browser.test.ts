import { cleanup, tcpProxy } from '@x/testkit';
import { browserContext, bundle, lacksChromium, servePages } from '@x/testkit/browser';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { beforeAll, describe, expect, test } from 'vitest';
import * as shared from './page/components.js';
import { keyAt, openGun, openRelay, rowsOf } from './support.js';

const eventually = (read) => expect.poll(read, { timeout: 15_000, interval: 20 });

describe.skipIf(lacksChromium()).each([
  { major: '19', alias: {} },
  { major: '18', alias: { react: 'react-18', 'react-dom': 'react-dom-18' } },
])('React $major in Chromium', ({ major, alias }) => {
  let script: string;
  beforeAll(async () => {
    const folder = import.meta.dirname;
    script = await bundle("import { page } from './page/index.tsx'; Object.assign(window, page)", folder, {
      alias,
      absWorkingDir: folder,
    });
  });

  /** Everything renders under StrictMode, and any complaint from React fails the test. */
  async function openPage(markup = '') {
    const html = `<!doctype html><div id="root">${markup}</div><script src="/app.js"></script>`;
    const page = await (await browserContext()).newPage();
    const complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => {
      const isComplaint = ['error', 'warning'].includes(message.type());
      if (isComplaint && !message.text().startsWith('WebSocket connection')) complaints.push(message.text());
    });
    cleanup(() => expect(complaints).toEqual([]));
    await page.goto(await servePages({ '/': html, '/app.js': script }));
    expect(await page.evaluate('version')).toMatch(new RegExp(`^${major}\\.`));
    return page;
  }

  async function typeMidText(page, selector) {
    await page.focus(selector);
    await page.keyboard.type('ad');
    await page.keyboard.press('ArrowLeft');
    await page.keyboard.type('bc');
    expect(await page.$eval(selector, (input) => [input.value, input.selectionStart])).toEqual(['abcd', 3]);
  }

  const interestCount = (page) => page.evaluate(() => replicaOf(gun).queries.index.all().length);
  const titles = (page) => page.$$eval('li', (rows) => rows.map((row) => row.textContent));

  test('class components mirror each other, keep the caret, survive a reload and unsubscribe', async () => {
    const page = await openPage();
    const mount = () => {
      const State = new Gun({ localStorage: true, file: 'State.local', multicast: false, peers: [] }).get('state');
      const Input = classInput(State);
      window.gun = State.back(-1);
      // Outside StrictMode: the pattern learns of its subscription only with the first value.
      renderPlain(h(Input, { id: 'a' }), h(Input, { id: 'b' }));
    };
    await page.evaluate(mount);
    await typeMidText(page, '#a');
    expect(await page.inputValue('#b')).toBe('abcd');

    await page.reload();
    await page.evaluate(mount);
    await eventually(() => page.inputValue('#a')).toBe('abcd');
    expect(await page.inputValue('#b')).toBe('abcd');
    expect(await interestCount(page)).toBeGreaterThan(0);
    await page.evaluate(() => renderPlain());
    expect(await interestCount(page)).toBe(0);
  });

  test('every kind of input keeps its caret before storage has answered', async () => {
    const page = await openPage();
    await page.evaluate(() => {
      window.gun = Gun({ store: slowStore() });
      const Input = classInput(gun.get('state'));
      const deep = () => gun.get('a').get('b').get('text');
      render(
        h(Input, { id: 'class' }),
        h(Input, { id: 'class-mirror' }),
        h(Field, { id: 'top', at: () => gun.get('top').get('text') }),
        h(Field, { id: 'deep', at: deep }),
        h(Field, { id: 'deep-mirror', at: deep }),
        h(NodeField, { id: 'node', at: () => gun.get('node') }),
        h(NodeField, { id: 'linked', at: () => gun.get('c').get('d') }),
      );
    });
    for (const id of ['class', 'top', 'deep', 'node', 'linked']) await typeMidText(page, `#${id}`);
    expect(await page.inputValue('#class-mirror')).toBe('abcd');
    expect(await page.textContent('#deep-mirror-progress')).toBe('loading');

    await page.evaluate(() => answer());
    await eventually(() => page.$$eval('input', (all) => all.map(({ value }) => value))).toEqual(Array(7).fill('abcd'));
    expect(await page.$eval('#linked', (input) => input.selectionStart)).toBe(3);
    await page.evaluate(() => gun.get('c').get('d').write({ text: 'later' }));
    await eventually(() => page.inputValue('#linked')).toBe('later');
  });

  test('changing one of 1,000 rows renders that row alone, and unmounting leaves no subscription', async () => {
    const { url, relay, writer } = await openRelay();
    await writer.get('rows').write(rowsOf(1000), { until: 'peer' });
    await eventually(() => relay.subscriptionCount).toBe(0);
    const page = await openPage();
    await page.evaluate((url) => {
      window.gun = Gun({ peers: [url], localStorage: false });
      render(h(App, { gun, query: { pageSize: 1000 } }));
    }, url);
    await eventually(async () => (await titles(page)).filter(Boolean).length).toBe(1000);

    await page.evaluate(() => gun.synced().then(() => renders.splice(0).length));
    writer.get('rows').get(keyAt(500)).put({ title: 'Changed' });
    await eventually(async () => (await titles(page))[500]).toBe('Changed');
    // StrictMode calls a component twice for each render.
    expect(await page.evaluate('renders')).toEqual([keyAt(500), keyAt(500)]);

    expect(relay.subscriptionCount).toBeGreaterThan(0);
    await page.evaluate(() => render());
    expect(await interestCount(page)).toBe(0);
    await eventually(() => relay.subscriptionCount).toBe(0);
  });

  test('server markup hydrates, then pages, follows its props and shows the status', async () => {
    const { url, writer } = await openRelay();
    const proxy = await tcpProxy(url);
    await writer.get('rows').write(rowsOf(3), { until: 'peer' });
    await writer.get('other').write({ name: 'Other' }, { until: 'peer' });
    const query = { reverse: true, pageSize: 2 };
    const page = await openPage(renderToString(createElement(shared.App, { gun: openGun(), query })));
    expect(await page.textContent('#name-progress')).toBe('loading');
    await page.evaluate(
      async ([url, query]) => {
        window.gun = Gun({ peers: [url], localStorage: false });
        window.query = query;
        window.serverInput = document.querySelector('input');
        // Data that the server did not have must not spoil hydration.
        await gun.get('doc').write({ name: 'Cached' });
        hydrate(h(App, { gun, query }));
      },
      [proxy.url, query],
    );
    await eventually(() => titles(page)).toEqual(['Row 2', 'Row 1']);
    expect(await page.evaluate(() => [serverInput.isConnected, serverInput.value])).toEqual([true, 'Cached']);
    await page.click('button');
    await eventually(() => titles(page)).toEqual(['Row 2', 'Row 1', 'Row 0']);
    await eventually(() => page.isDisabled('button')).toBe(true);

    const watchesFor = (soul) => {
      const replica = replicaOf(gun);
      const { watch } = replica;
      let count = 0;
      replica.watch = (...args) => ++count && watch.apply(replica, args);
      render(h(App, { gun, soul, query: { pageSize: 2, reverse: true } }));
      replica.watch = watch;
      return count;
    };
    expect(await page.evaluate(watchesFor, 'doc')).toBe(0);
    expect(await page.evaluate(watchesFor, 'other')).toBe(1);
    await eventually(() => page.inputValue('#name')).toBe('Other');

    await eventually(() => page.textContent('footer')).toBe('online 0');
    proxy.cut();
    await page.fill('#name', 'Offline');
    await eventually(() => page.textContent('footer')).toMatch(/^(offline|connecting) 1$/);
    proxy.restore();
    await eventually(() => page.textContent('footer')).toBe('online 0');
  });
});
