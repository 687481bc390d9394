import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import Gun from '@x/gun';
import { cleanup, listen, spawnNode, tcpProxy, tempDir } from '@x/testkit';
import { browserContext, lacksChromium } from '@x/testkit/browser';
import { describe, expect, test } from 'vitest';

const folder = join(import.meta.dirname, '..');
const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 30 });
const run = (...args) => spawnNode([join(folder, 'server.mjs'), '--port', '0', '--data', tempDir(), ...args]);

async function startChat(...args) {
  const server = run(...args);
  await server.line('Chat is at');
  const port = Number(/127\.0\.0\.1:(\d+)/.exec(server.stdout)[1]);
  const peer = Gun({ peers: [`ws://127.0.0.1:${port}/gun`], file: false });
  cleanup(() => peer.close());
  const write = (data) => new Promise((resolve) => peer.get('chat/general').time().set(data, resolve));
  return { server, port, peer, write };
}

/** Serves the app's files itself and passes sockets on, so that a page can reload while its relay is away. */
async function serveApp(relayPort) {
  const server = createServer(Gun.serve(join(folder, 'dist'))).on('upgrade', (request, socket) => {
    const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    const relay = connect(relayPort, '127.0.0.1');
    relay.write(`GET ${request.url} HTTP/1.1\r\n${headers.join('')}\r\n`);
    pipeline(socket, relay, socket, () => {});
  });
  return (await listen(server)).port;
}

async function openPage(port) {
  const page = await (await browserContext({ timezoneId: 'UTC' })).newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  cleanup(() => expect(errors).toEqual([]));
  await page.goto(`http://127.0.0.1:${port}`);
  await eventually(() => status(page)).toBe('Online');
  return page;
}

async function say(page, text) {
  await page.fill('.composer input', text);
  await page.keyboard.press('Enter');
}

async function submitAccount(page, button, alias, password) {
  await page.getByText('Use an account').click();
  await page.getByLabel('Alias').fill(alias);
  await page.getByLabel('Password').fill(password);
  await page.getByRole('button', { name: button }).click();
}

const signers = (page) =>
  page.$$eval('article', (rows) => rows.map((row) => row.querySelector('.fingerprint')?.textContent ?? null));
const status = (page) => page.textContent('[role=status]');
const texts = (page) => page.locator('article p').allTextContents();
const pending = (page) => page.locator('.pending p').allTextContents();
const idle = (page) => page.waitForSelector('[role=log][aria-busy=false]');
const pixelsBelow = (page) => page.$eval('[role=log]', (box) => box.scrollHeight - box.scrollTop - box.clientHeight);
const topOf = (page, text) =>
  page.getByText(text, { exact: true }).evaluate((element) => element.getBoundingClientRect().top);

/** Scrolls, and gives the first message in view before the app has had a chance to react. */
const look = (page, scrollTop?) =>
  page.$eval(
    '[role=log]',
    (box, scrollTop) => {
      if (scrollTop !== undefined) box.scrollTop = scrollTop;
      const topOf = (element) => element.getBoundingClientRect().top;
      const first = [...box.querySelectorAll('article p')].find((text) => topOf(text) > topOf(box) + 40);
      return { text: first.textContent, top: topOf(first), time: Number(first.parentElement.dataset.time) };
    },
    scrollTop,
  );

test('a bad flag is named', async () => {
  const server = run('--seed', 'many');
  expect((await server.exited).code).toBe(1);
  expect(server.stderr).toContain('--seed needs a whole number');
});

test('a data folder that cannot be used is named, and stops the server', async () => {
  const file = join(folder, 'package.json');
  const server = run('--data', file);
  expect((await server.exited).code).toBe(1);
  expect(server.stderr).toContain(`Cannot use the store in ${file}`);
  expect(server.stdout).toBe('');
});

describe.skipIf(lacksChromium())('in Chromium', () => {
  test('two pages talk through an outage and a reload, whatever other peers write', async () => {
    const { port, write } = await startChat();
    const link = await tcpProxy(port);
    const [one, two] = await Promise.all([openPage(await serveApp(link.port)), openPage(port)]);
    const malformed = [7, 'text', { text: 'no author' }, { author: 'Demo', text: { a: 1 } }, { author: 1, text: 'a' }];
    await Promise.all([...malformed, { author: 'Demo', text: 'long'.repeat(1000) }].map(write));
    const markup = '<img src=x onerror="throw 1"> & <b>text</b>';
    await one.getByLabel('Your name').fill('Demo One');
    await say(one, markup);
    await eventually(() => texts(two)).toEqual([markup]);
    expect(await two.textContent('bdi')).toBe('Demo One');
    await eventually(() => pending(one)).toEqual([]);

    link.cut();
    await eventually(() => status(one)).toContain('Offline');
    await say(one, 'while offline');
    await eventually(() => pending(one)).toEqual(['while offline']);
    await say(two, 'meanwhile');
    await eventually(() => texts(two)).toEqual([markup, 'meanwhile']);
    await one.reload();
    await eventually(() => texts(one)).toEqual([markup, 'while offline']);
    expect(await pending(one)).toEqual(['while offline']);

    link.restore();
    for (const page of [one, two]) await eventually(() => texts(page)).toEqual([markup, 'while offline', 'meanwhile']);
    await eventually(() => pending(one)).toEqual([]);

    await two.getByRole('link', { name: 'ideas' }).click();
    await two.getByText('No messages yet.').waitFor();
    link.cut();
    await eventually(() => status(one)).toContain('Offline');
    await one.getByRole('link', { name: 'ideas' }).click();
    await one.getByText('No messages on this device.').waitFor();
  });

  test('a user signs messages, stays signed in, and cannot be passed off by a guest', async () => {
    const { port, peer, write } = await startChat();
    const [one, two] = await Promise.all([openPage(port), openPage(port)]);
    await submitAccount(one, 'Create account', 'Demo One', 'correct horse');
    await one.getByText('Signed in as Demo One').waitFor();
    const fingerprint = await one.textContent('.account .fingerprint');
    await say(one, 'signed');
    await eventually(() => signers(two)).toEqual([fingerprint]);

    const [record] = await peer.get('chat/general').time().list();
    const soul = Gun.node.soul(record.value);
    expect(soul.slice(0, 13)).toBe(`~${fingerprint.slice(2)}`);
    await expect(peer.get(soul).write({ text: 'edited' })).rejects.toThrow();
    await write({ '#': soul });
    const { _, ...copy } = record.value;
    const place = { time: Date.now() + 1, key: 'copy' };
    const timeline = peer.get('chat/general').time();
    timeline.set({ ...copy, ...place }, null, { at: place.time, key: place.key });
    await eventually(() => texts(two)).toEqual(['signed', 'signed', 'signed']);
    await two.getByLabel('Your name').fill(`Demo One ${fingerprint}`);
    await say(two, 'a guest');
    await eventually(() => signers(one)).toEqual([fingerprint, null, null, null]);

    await one.reload();
    await one.getByText('Signed in as Demo One').waitFor();
    await say(one, 'after a reload');
    await eventually(async () => (await signers(two)).slice(4)).toEqual([fingerprint]);
    await one.getByText('Sign out').click();
    await one.reload();
    await say(one, 'signed out');
    await eventually(async () => (await signers(two)).slice(4)).toEqual([fingerprint, null]);

    await submitAccount(two, 'Sign in', 'Demo One', 'wrong password');
    await two.getByText('Wrong user or password.').waitFor();
    await two.getByLabel('Password').fill('correct horse');
    await two.keyboard.press('Enter');
    await eventually(() => two.textContent('.account .fingerprint')).toBe(fingerprint);
  });

  test('scrolling keeps the place and a bounded page, follows only at the bottom, and jumps to a date', async () => {
    const { server, port, write } = await startChat('--seed', '400');
    expect(server.stdout).toContain('400 of 400');
    const page = await openPage(port);
    await eventually(async () => (await texts(page)).at(-1)).toMatch(/^Sample 400\./);
    await idle(page);
    await write({ author: 'Demo', text: 'followed' });
    await eventually(async () => (await texts(page)).at(-1)).toBe('followed');
    expect(await pixelsBelow(page)).toBeLessThan(2);

    const reading = await look(page, 2500);
    await page.getByText('Back to latest').waitFor();
    await write({ author: 'Demo', text: 'not followed' });

    expect(await topOf(page, reading.text)).toBe(reading.top);
    for (const scrollTop of [0, 0, 0, 0, 0, 1e6, 1e6]) {
      const before = await texts(page);
      const { text, top } = await look(page, scrollTop);
      await eventually(async () => (await texts(page))[0]).not.toBe(before[0]);
      await idle(page);
      expect(Math.abs((await topOf(page, text)) - top)).toBeLessThan(2);
      const numbers = (await texts(page)).map((text) => Number(/\d+/.exec(text)));
      expect(numbers).toEqual(Array.from({ length: 100 }, (_, index) => numbers[0] + index));
    }

    const day = new Date(Date.now() - 300 * 86_400_000).toISOString().slice(0, 10);
    await page.getByLabel('Date').fill(day);
    await page.getByText('Jump to date').click();
    await eventually(async () => new Date((await look(page)).time).toISOString()).toContain(day);

    await page.getByText('Back to latest').click();
    await eventually(async () => (await texts(page)).at(-1)).toBe('not followed');
    await eventually(() => pixelsBelow(page)).toBeLessThan(2);
    await page.setViewportSize({ width: 390, height: 500 });
    await eventually(() => pixelsBelow(page)).toBeLessThan(2);
  });
});
