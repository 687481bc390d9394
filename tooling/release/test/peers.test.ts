import { fileURLToPath } from 'node:url';
import { tempDir } from '@x/testkit';
import { lacksPostgres, postgresServer } from '@x/testkit/postgres';
import { lacksRedis, redisServer } from '@x/testkit/redis';
import { expect, test } from 'vitest';
import { nodeApp } from '../dist/app.js';
import { buildIn, RELEASE } from '../dist/build.js';
import { startRelay } from '../dist/relay.js';
import { REPOSITORY } from '../dist/workspace.js';
import { EXCHANGES, hears, read, watch, written } from './exchanges.js';

const BUILDS = { released: RELEASE, today: buildIn(REPOSITORY) };
const RULES = fileURLToPath(new URL('rules.mjs', import.meta.url));

type Version = keyof typeof BUILDS;

async function relayOf(version: Version, flags: string[]) {
  const launch = (port?: number) => startRelay(BUILDS[version].xgun, [...flags, '--rules', RULES], port);
  let running = await launch();
  return {
    url: running.url,
    kill: () => running.kill(),
    async start() {
      running = await launch(running.port);
    },
  };
}

async function clientOf(name: Version, url: string, file = tempDir()) {
  const app = nodeApp(BUILDS[name].gun);
  const options = { peers: [url], token: `token of ${name}`, file };
  await app.run((scope, given) => {
    scope.gun = scope.Gun(given);
  }, options);
  return { ...app, name, url, file };
}

const bothWays = ([a, b]) => [
  [a, b],
  [b, a],
];

/** Both clients write while the relays are dead, and hear of each other's writes through the listeners that they had. */
async function relaysRestart(relays, clients) {
  for (const client of clients) await watch(client, ['outage']);
  await Promise.all(relays.map((relay) => relay.kill()));
  for (const client of clients) await written(client, ['outage', client.name], { n: 1 }, 'local');
  await Promise.all(relays.map((relay) => relay.start()));
  for (const [writer, reader] of bothWays(clients)) await hears(reader, `outage ${writer.name}=1`);
}

/** A client comes back with a stored copy of a collection that has changed since. Gives the new client. */
async function clientRestarts(client, other) {
  const soul = `items/${other.name}`;
  await client.run(({ gun }) => gun.close());
  await client.kill();
  await written(other, [soul], { k300: { n: -300 }, k301: null, later: { n: 601 } });
  const again = await clientOf(client.name, client.url, client.file);
  await watch(again, [soul]);
  for (const change of ['k300=-300', 'k301=null', 'later=601', 'k599=599']) await hears(again, `${soul} ${change}`);
  expect(await read(again, [soul, 'k301'])).toBe(null);
  return again;
}

/** The released client dials the first relay, and today's client the last. */
async function exchangeAll(relays) {
  const clients = await Promise.all([clientOf('released', relays[0].url), clientOf('today', relays.at(-1).url)]);
  for (const exchange of EXCHANGES) {
    for (const [writer, reader] of bothWays(clients)) {
      await exchange(writer, reader).catch((cause) => {
        throw new Error(`${exchange.name}, starting at the ${writer.name} client`, { cause });
      });
    }
  }
  await relaysRestart(relays, clients);
  await clientRestarts(clients[1], await clientRestarts(clients[0], clients[1]));
}

test.each(['today', 'released'] as const)('clients of both versions share a relay: %s', async (version) => {
  await exchangeAll([await relayOf(version, ['--data', tempDir()])]);
});

async function cluster({ url }) {
  const flags = ['--store', url, '--bus', url];
  await exchangeAll(await Promise.all([relayOf('today', flags), relayOf('released', flags)]));
}

test.skipIf(lacksRedis())('relays of both versions form a cluster on Redis', async () => cluster(await redisServer()));

test.skipIf(lacksPostgres())('relays of both versions form a cluster on PostgreSQL', async () =>
  cluster(await postgresServer()),
);
