import { writeFileSync } from 'node:fs';
import { tempDir } from '@x/testkit';
import { buildIn } from '../build.js';
import { startRelay, xgunOf } from '../relay.js';
import { fixture } from '../workspace.js';
import { close, ODD_KEYS, type Row, readEntries, readOutbox, WIDE, writeConfirmed, writeUnsent } from './data.js';
import { kv, lmdb, loadLmdb, mongo, postgres, redis } from './node-sites.js';
import { indexeddb, localstorage } from './page-sites.js';
import type { OpenSite } from './site.js';

export const SITES: Record<string, OpenSite> = { lmdb, kv, mongo, postgres, redis, indexeddb, localstorage };

export interface StoreFixture {
  /** What the release reads from the store. */
  readonly entries: Row[];
  /** Those of them that are in the outbox. */
  readonly unsent: Row[];
  readonly dump: unknown;
}

/** One element of each list to a line. */
function save(name: string, content: object): void {
  const members = Object.entries(content).map(([key, value]) => {
    const lines = Array.isArray(value) && value.map((item) => JSON.stringify(item));
    return `"${key}": ${lines ? `[\n${lines.join(',\n')}\n]` : JSON.stringify(value)}`;
  });
  writeFileSync(fixture(`stores/${name}.json`), `{\n${members.join(',\n')}\n}\n`);
}

async function recordStore(clone: string, open: OpenSite): Promise<StoreFixture> {
  const { app, start, dump } = await open(clone);
  const relay = await startRelay(buildIn(clone).xgun, ['--memory']);
  await start([relay.url]);
  await app.run(writeConfirmed, { keys: ODD_KEYS, wide: WIDE });
  await app.run(close);
  await relay.kill();

  await start([relay.url]);
  await app.run(writeUnsent);
  const entries = await app.run(readEntries);
  const graphs = (await app.run(readOutbox)).map(([, text]) => JSON.parse(text));
  const unsent = entries.filter(([soul, field]) =>
    graphs.some((graph) => graph[soul] && Object.hasOwn(graph[soul], field)),
  );
  // Taken while the store is open, as after a crash, so that LMDB's journal is not empty.
  const taken = await dump();
  await app.run(close);
  return { entries, unsent, dump: taken };
}

/** Exports what the LMDB fixture holds. */
async function recordExport(clone: string, { dump }: StoreFixture): Promise<void> {
  const data = tempDir();
  loadLmdb(data, dump as string);
  const child = xgunOf(buildIn(clone).xgun, ['export', '--data', data]);
  if ((await child.exited).code !== 0) throw new Error(child.stderr);
  writeFileSync(fixture('stores/export.jsonl'), child.stdout);
}

export async function recordStores(clone: string): Promise<void> {
  for (const [name, open] of Object.entries(SITES)) {
    const recorded = await recordStore(clone, open);
    save(name, recorded);
    if (name === 'lmdb') await recordExport(clone, recorded);
  }
}
