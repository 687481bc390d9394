import { readFile } from 'node:fs';
import Gun from '@x/gun';
import CoreGun from '@x/gun/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { browserHost } from '../dist/browser/host.js';
import { nodeHost } from '../dist/node/host.js';
import { runScript } from './support.js';

const TIMERS = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'setImmediate', 'clearImmediate'];
/** Jest also fakes `nextTick`, which Vitest cannot do in a child process. A test below does it by hand. */
const AS_JEST = { toFake: [...TIMERS, 'Date', 'performance', 'hrtime', 'queueMicrotask'] };

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** Also runs in another process, so it uses nothing from outside itself. */
async function useEveryCall(gun) {
  await gun.get('ada').write({ home: { city: 'London' } });
  const city = gun.get('ada').get('home').get('city');
  const results = [await city.read(), await new Promise((done) => city.once(done))];
  results.push(await city.write([]).catch(({ code }) => code));
  const items = gun.get('items');
  await items.write(Object.fromEntries(Array.from({ length: 2000 }, (_, n) => [n, { n }])));
  results.push((await items.list()).length);
  const heard = new Set();
  await new Promise((done) => items.map().on(({ n }) => heard.add(n).size === 2000 && done()));
  await gun.close();
  return results;
}
const RESULTS = ['London', 'London', 'INVALID_DATA', 2000];

describe.each([
  ['Vitest', undefined],
  ['Jest', AS_JEST],
])("in memory, under %s's fake timers", (_, fakes) => {
  test.each([
    ['in Node', () => Gun({ file: false })],
    ['the core', () => CoreGun()],
    ["a page's host", () => CoreGun({ host: browserHost })],
    [
      "a page's host with no MessageChannel, as in jsdom",
      () => {
        vi.stubGlobal('MessageChannel', undefined);
        return CoreGun({ host: browserHost });
      },
    ],
  ])('every call finishes: %s', async (_, open) => {
    vi.useFakeTimers(fakes);
    const results = await useEveryCall(open());
    vi.useRealTimers();
    expect(results).toEqual(RESULTS);
  });
});

test('every call finishes when the timers were faked before the library was loaded', async () => {
  const preload = `import { mock } from 'node:test'; mock.timers.enable(); globalThis.queueMicrotask = process.nextTick = () => {};`;
  const { stdout } = await runScript(`console.log(JSON.stringify(await (${useEveryCall})(Gun({ file: false }))))`, {
    flags: ['--import', `data:text/javascript,${preload}`],
  });
  expect(stdout).toContain(JSON.stringify(RESULTS));
});

describe.each([
  ['Node', nodeHost],
  ['a page', browserHost],
])('with no delay, in %s', (_, host) => {
  test('timers and I/O get a turn between one task and the next', async () => {
    const waiting = new Set(['timer', 'file']);
    let steps = 0;
    await new Promise((done) => {
      const step = () => {
        if (++steps === 2) {
          setTimeout(() => waiting.delete('timer'), 2);
          readFile(import.meta.filename, () => waiting.delete('file'));
        }
        if (waiting.size === 0 || steps === 1_000_000) done();
        else host.after(0, step);
      };
      step();
    });
    expect([...waiting]).toEqual([]);
  });

  test('a task can be cancelled', async () => {
    const ran = [];
    host.after(0, () => ran.push('cancelled'))();
    host.after(0, () => ran.push('kept'));
    for (let turn = 0; turn < 2; turn++) await new Promise((done) => host.after(0, done));
    expect(ran).toEqual(['kept']);
  });
});
