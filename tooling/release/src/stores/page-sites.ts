import { type App, type Foreign, pageApp, type Scope } from '../app.js';
import type { OpenSite } from './site.js';

// These are the page's. The DOM's types are not loaded, since the rest of this package runs in Node.
declare const indexedDB: Foreign;
declare const localStorage: Foreign;

const start = (app: App, options: object): Promise<void> =>
  app.run((scope, given) => {
    scope.gun = scope.Gun(given);
  }, options);

export const localstorage: OpenSite = async (root) => {
  const app = await pageApp(root);
  return {
    app,
    start: (peers) => start(app, { peers, localStorage: true }),
    dump: () => app.run(() => Object.entries(localStorage).sort()),
    load: (dump: [string, string][]) =>
      app.run((_, items) => {
        for (const [name, text] of items) localStorage.setItem(name, text);
      }, dump),
  };
};

interface Database {
  name: string;
  version: number;
  tables: Record<string, [key: unknown, record: unknown][]>;
}

async function dumpDatabase({ result }: Scope): Promise<Database> {
  const [{ name, version }] = await indexedDB.databases();
  const database = await result(indexedDB.open(name));
  const tables: Database['tables'] = {};
  for (const table of database.objectStoreNames) {
    const store = database.transaction(table).objectStore(table);
    const [keys, records] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
    tables[table] = keys.map((key: unknown, index: number) => [key, records[index]]);
  }
  database.close();
  return { name, version, tables };
}

async function loadDatabase({ result }: Scope, { name, version, tables }: Database): Promise<void> {
  const request = indexedDB.open(name, version);
  request.onupgradeneeded = () => {
    for (const [table, rows] of Object.entries(tables)) {
      const store = request.result.createObjectStore(table);
      for (const [key, record] of rows) store.put(record, key);
    }
  };
  (await result(request)).close();
}

export const indexeddb: OpenSite = async (root) => {
  const app = await pageApp(root);
  await app.run((scope) => {
    scope.result = (request: Foreign) =>
      new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
      });
  });
  return {
    app,
    start: (peers) => start(app, { peers }),
    dump: () => app.run(dumpDatabase),
    load: (dump) => app.run(loadDatabase, dump),
  };
};
