import { readFileSync } from 'node:fs';
import { tempDir, xgun, xgunRelay } from '@x/testkit';
import { lacksChromium } from '@x/testkit/browser';
import { lacksMongo } from '@x/testkit/mongo';
import { lacksPostgres } from '@x/testkit/postgres';
import { lacksRedis } from '@x/testkit/redis';
import { expect, test } from 'vitest';
import { nodeApp } from '../dist/app.js';
import { buildIn } from '../dist/build.js';
import { AS_APP, close, ODD_KEYS, readAsApp, readEntries, readOutbox } from '../dist/stores/data.js';
import { SITES } from '../dist/stores/record.js';
import { fixture, REPOSITORY } from '../dist/workspace.js';

const LACKS = {
  mongo: lacksMongo,
  postgres: lacksPostgres,
  redis: lacksRedis,
  indexeddb: lacksChromium,
  localstorage: lacksChromium,
};

const recorded = (name: string) => JSON.parse(readFileSync(fixture(`stores/${name}.json`), 'utf8'));

async function appOnFolder(data: string) {
  const app = nodeApp(buildIn(REPOSITORY).gun);
  await app.run((scope, file) => {
    scope.gun = scope.Gun({ file });
  }, data);
  return app;
}

for (const [name, open] of Object.entries(SITES)) {
  test.skipIf(LACKS[name]?.())(`${name}: the release's data is whole, and its outbox reaches a relay`, async () => {
    const { entries, unsent, dump } = recorded(name);
    const [{ app, start, load }, relay] = await Promise.all([open(REPOSITORY), xgunRelay()]);
    await load(dump);

    await start([]);
    expect(await app.run(readEntries)).toEqual(entries);
    expect(await app.run(readAsApp, ODD_KEYS)).toEqual(AS_APP);
    await app.run(close);

    // It watches nothing, so only the outbox can bring the relay anything.
    await start([relay.url]);
    await app.run(({ gun }) => gun.synced());
    await app.run(close);
    await relay.kill();
    expect(unsent).not.toEqual([]);
    expect(await (await appOnFolder(relay.data as string)).run(readEntries)).toEqual(unsent);

    await start([]);
    expect(await app.run(readOutbox)).toEqual([]);
    expect(await app.run(readEntries)).toEqual(entries);
    await app.run(close);
  });
}

test("the release's export file is imported whole", async () => {
  const data = tempDir();
  const child = xgun(['import', fixture('stores/export.jsonl'), '--data', data]);
  expect((await child.exited).code, child.stderr).toBe(0);
  const app = await appOnFolder(data);
  expect(await app.run(readEntries)).toEqual(recorded('lmdb').entries);
  expect(await app.run(readAsApp, ODD_KEYS)).toEqual(AS_APP);
});
