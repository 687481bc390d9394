import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { cleanup, tempDir } from '@x/testkit';
import { mongoServer } from '@x/testkit/mongo';
import { postgresServer } from '@x/testkit/postgres';
import { redisServer } from '@x/testkit/redis';
import { Redis } from 'ioredis';
import { BSON, MongoClient } from 'mongodb';
import { type Foreign, nodeApp } from '../app.js';
import { buildIn } from '../build.js';
import type { OpenSite, Site } from './site.js';

/** An app whose store comes from the function `<kind>Store` of the package `store-<kind>`. */
function appWith(root: string, kind: string, options: object): Pick<Site, 'app' | 'start'> {
  const app = nodeApp(buildIn(root).gun);
  const module = pathToFileURL(join(root, `packages/store-${kind}/dist/index.js`)).href;
  const start = (peers: string[]): Promise<void> =>
    app.run(
      async (scope, given) => {
        const store = (await import(given.module))[`${given.kind}Store`](given.options);
        scope.gun = scope.Gun({ store, peers: given.peers });
      },
      { module, kind, options, peers },
    );
  return { app, start };
}

const LMDB_FILE = '@graph.mdb';

export const loadLmdb = (folder: string, dump: string): void =>
  writeFileSync(join(folder, LMDB_FILE), gunzipSync(Buffer.from(dump, 'base64')));

export const lmdb: OpenSite = async (root) => {
  const path = tempDir();
  return {
    ...appWith(root, 'lmdb', { path }),
    dump: async () => gzipSync(readFileSync(join(path, LMDB_FILE))).toString('base64'),
    load: async (dump) => loadLmdb(path, dump),
  };
};

export const kv: OpenSite = async (root) => {
  const app = nodeApp(buildIn(root).gun);
  const load = (dump: [string, string][]): Promise<void> =>
    app.run((scope, texts) => {
      scope.texts = new Map(texts);
    }, dump);
  await load([]);
  const start = (urls: string[]): Promise<void> =>
    app.run((scope, peers) => {
      const store = {
        get: (name: string, done: Foreign) => done(null, scope.texts.get(name)),
        put: (name: string, text: string, done: Foreign) => done(null, scope.texts.set(name, text).size),
      };
      // Small pages, so that there are several.
      scope.gun = scope.Gun({ store, peers, chunk: 4000 });
    }, urls);
  return { app, start, load, dump: () => app.run(({ texts }) => [...texts]) };
};

export const mongo: OpenSite = async (root) => {
  const { url } = await mongoServer();
  const client = new MongoClient(url);
  cleanup(() => client.close());
  const collection = client.db().collection('gun');
  return {
    ...appWith(root, 'mongo', { url }),
    dump: async () => BSON.EJSON.serialize(await collection.find().toArray()),
    load: async (dump) => void (await collection.insertMany(BSON.EJSON.deserialize(dump))),
  };
};

/** Gives the statements that make each table again, with no rows. */
const TABLES = `
  SELECT relname AS name, format('CREATE TABLE %I (%s, %s)', relname,
    (SELECT string_agg(format('%I %s', attname, format_type(atttypid, atttypmod))
       || CASE WHEN attnotnull THEN ' NOT NULL' ELSE '' END, ', ' ORDER BY attnum)
     FROM pg_attribute WHERE attrelid = class.oid AND attnum > 0),
    (SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = class.oid AND contype = 'p')) AS statement
  FROM pg_class class WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace ORDER BY 1`;

export const postgres: OpenSite = async (root) => {
  const { url, query } = await postgresServer();
  return {
    ...appWith(root, 'postgres', { url }),
    async dump() {
      const tables: Foreign[] = await query(TABLES);
      for (const table of tables) {
        table.rows = (await query(`SELECT to_json(row) FROM ${table.name} row`)).map(({ to_json }: Foreign) => to_json);
      }
      return tables;
    },
    async load(tables) {
      for (const { name, statement, rows } of tables) {
        await query(statement);
        await query(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(null::${name}, $1)`, [
          JSON.stringify(rows),
        ]);
      }
    },
  };
};

export const redis: OpenSite = async (root) => {
  const { url } = await redisServer();
  const client = new Redis(url);
  cleanup(() => client.disconnect());

  /** The command that makes a key again, and the arguments that follow the key. */
  async function commandFor(key: string): Promise<[string, Buffer[]]> {
    const type = await client.type(key);
    if (type === 'string') return ['set', [(await client.getBuffer(key)) as Buffer]];
    if (type === 'hash') {
      const names = await client.hkeysBuffer(key);
      const values = await client.hmgetBuffer(key, ...names);
      return ['hset', names.flatMap((name, index) => [name, values[index] as Buffer])];
    }
    // ZRANGE gives each member before its score, and ZADD takes it after.
    return ['zadd', ((await client.callBuffer('zrange', key, 0, -1, 'withscores')) as Buffer[]).reverse()];
  }

  return {
    ...appWith(root, 'redis', { url }),
    async dump() {
      const keys = (await client.keys('*')).sort();
      const commands = await Promise.all(keys.map(commandFor));
      return commands.map(([name, list], index) => [name, keys[index], list.map((bytes) => bytes.toString('base64'))]);
    },
    async load(commands) {
      for (const [name, key, list] of commands) {
        await client.call(name, key, ...list.map((text: string) => Buffer.from(text, 'base64')));
      }
    },
  };
};
