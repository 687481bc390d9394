import { once } from 'node:events';
import { createServer, type IncomingMessage, request } from 'node:http';
import { createInterface } from 'node:readline';
import type { Entry } from '@x/graph';
import Gun from '@x/gun';
import { lmdbStore } from '@x/store-lmdb';
import { cleanup, Log, listen, xgun, xgunRelay } from '@x/testkit';
import { lacksRedis, redisServer } from '@x/testkit/redis';
import { describe, expect, test, vi } from 'vitest';
import { refusalOf } from '../src/inspector/admission.js';
import { Inspector } from '../src/inspector/inspector.js';
import { decodeParams, encodeParams, type Params, type Snapshot } from '../src/inspector/page/protocol.js';
import { MOST_STREAMS } from '../src/inspector/streams.js';
import { entriesOf, folderWith, hugeNode, numbered, STATE } from './inspector-support.js';
import { client, failure, run } from './support.js';

type Relay = { port: number };

async function ask({ port }: Relay, path: string, headers = {}, method = 'GET'): Promise<IncomingMessage> {
  const sent = request({ host: '127.0.0.1', port, path: `/inspect${path}`, headers, method, agent: false }).end();
  cleanup(() => sent.destroy());
  const [response] = await once(sent, 'response');
  return response.on('error', () => {});
}

const statusOf = async (...args: Parameters<typeof ask>) => (await ask(...args)).statusCode;

async function read(relay: Relay, name: string, params: Params = {}, headers = {}) {
  return JSON.parse((await (await ask(relay, `/api/${name}?${encodeParams(params)}`, headers)).toArray()).join(''));
}

async function watch(relay: Relay, params: Params) {
  const response = await ask(relay, `/api/watch?${encodeParams(params)}`);
  const snapshots = new Log<Snapshot>('snapshots');
  createInterface(response)
    .on('line', (line) => line.startsWith('data: ') && snapshots.add(JSON.parse(line.slice(6))))
    .on('error', () => {});
  return { response, snapshots, first: await snapshots.find(() => true) };
}

/** An inspector in this process, so that its replica can be seen. */
async function inspectorOver(entries: Entry[], isOnDisk = true) {
  const store = isOnDisk ? lmdbStore({ path: await folderWith(entries) }) : undefined;
  const gun = Gun({ store, file: false });
  cleanup(() => gun.close());
  const { network } = gun._;
  if (!store) network.replica.write({ entries });
  const web = createServer((request, response) => inspector.handle(request, response));
  const inspector = new Inspector({ network, web, token: undefined, access: undefined });
  return { ...(await listen(web)), replica: network.replica, inspector };
}

describe('admission', () => {
  const decide = ({ from = '127.0.0.1', httpVersion = '1.1', headers = {}, ...policy }) =>
    refusalOf(
      { socket: { remoteAddress: from }, httpVersion, headers: { host: 'localhost:8765', ...headers } },
      { token: undefined, restrictsReads: false, listeningAddress: '127.0.0.1', ...policy },
    )?.status ?? 200;
  const authorization = 'Bearer secret';

  test.each([
    [{}, 200],
    [{ from: '::1', listeningAddress: '::1', headers: { host: '[::1]:8765' } }, 200],
    [{ from: '::ffff:127.0.0.1', headers: { host: '127.0.0.1' } }, 200],
    [{ headers: { origin: 'http://localhost:8765' } }, 200],
    [{ listeningAddress: '0.0.0.0' }, 403],
    [{ listeningAddress: '::' }, 403],
    [{ from: '192.0.2.1' }, 403],
    [{ restrictsReads: true }, 403],
    [{ httpVersion: '1.0' }, 403],
    ...['site.example', '127.0.0.1.site.example', 'localhost.example', 'localhost:1@a', '', undefined].map((host) => [
      { headers: { host } },
      403,
    ]),
    ...['forwarded', 'x-forwarded-for', 'x-forwarded-proto', 'x-real-ip', 'via', 'cf-connecting-ip'].map((name) => [
      { headers: { [name]: '127.0.0.1' } },
      403,
    ]),
    [{ headers: { origin: 'http://localhost:3000' } }, 403],
    [{ headers: { origin: 'null' } }, 403],
    [{ headers: { 'sec-fetch-site': 'same-site' } }, 403],
    [{ token: 'secret' }, 401],
    [{ token: 'secrets', headers: { authorization } }, 401],
    [{ token: 'secret', headers: { authorization, 'sec-fetch-site': 'cross-site' } }, 403],
    [{ token: 'secret', from: '192.0.2.1', restrictsReads: true, headers: { authorization, host: 'a.example' } }, 200],
  ])('%j gets %i', (situation, status) => {
    expect(decide(situation)).toBe(status);
  });

  test('every route with data is guarded, nothing takes a write, and no other file is served', async () => {
    const relay = await inspectorOver([], false);
    for (const name of ['activity', 'souls', 'node', 'watch']) {
      expect(await statusOf(relay, `/api/${name}?soul=a`)).toBe(200);
      expect(await statusOf(relay, `/api/${name}?soul=a`, { host: 'site.example' })).toBe(403);
      expect(await statusOf(relay, `/api/${name}?soul=a`, {}, 'POST')).toBe(405);
    }
    expect(await statusOf(relay, '/api/watch')).toBe(400);
    expect(await statusOf(relay, '/../inspector.html')).toBe(404);
    expect(await statusOf(relay, '/absent.js')).toBe(404);
  });
});

test('any name survives a URL', () => {
  const params = { soul: 'a&b=#% +"\\n\0\ud800😀', before: '' };
  expect(decodeParams(encodeParams(params))).toEqual(params);
  expect(decodeParams('soul=C:\\dir')).toEqual({ soul: 'C:\\dir' });
});

describe.each([
  ['on disk', true],
  ['in memory', false],
])('paging %s', (_, isOnDisk) => {
  test('souls come once each, in both directions, whatever the size of their nodes', async () => {
    const souls = Array.from({ length: 120 }, (_, index) => numbered('s/', index));
    const entries = ['a', ...souls, 't'].flatMap((soul, index) => hugeNode(soul, 1 + (index % 40)));
    const relay = await inspectorOver(entries, isOnDisk);
    const page = (paging: Params) => read(relay, 'souls', { prefix: 's/', ...paging });
    const expected = (from: number, to: number) => ({
      items: souls.slice(from, to),
      hasPrevious: from > 0,
      hasNext: to < 120,
    });
    expect(await page({})).toEqual(expected(0, 50));
    expect(await page({ after: souls[49] })).toEqual(expected(50, 100));
    expect(await page({ after: souls[99] })).toEqual(expected(100, 120));
    expect(await page({ before: '' })).toEqual(expected(70, 120));
    expect(await page({ before: souls[50] })).toEqual(expected(0, 50));
    expect((await page({ after: 'A' })).items[0]).toBe(souls[0]);
  });

  test('the last page of a node follows its new fields', async () => {
    const relay = await inspectorOver(hugeNode('log', 200), isOnDisk);
    const { first, snapshots } = await watch(relay, { soul: 'log', before: '' });
    expect(first).toMatchObject({ hasPrevious: true, hasNext: false });
    expect(first.items[0]?.field).toBe('f00150');
    relay.replica.write({ entries: entriesOf({ log: { g: 1 } }) });
    const { items } = await snapshots.find(({ items }) => items.at(-1)?.field === 'g');
    expect([items.length, items[0]?.field]).toEqual([50, 'f00151']);
  });
});

describe('streams', () => {
  test('a page of a huge node loads and pins that page alone, until its reader leaves', async () => {
    const relay = await inspectorOver(hugeNode('huge', 5000));
    const { graph, queries } = relay.replica;
    const isPinned = (field: string) => queries.covers({ soul: 'huge', field });
    const { response, first } = await watch(relay, { soul: 'huge', after: 'f00999' });
    expect(first.items[0]).toEqual({ field: 'f01000', kind: 'number', text: '1000', state: STATE, signed: false });
    expect(graph.nodes.get('huge')?.size).toBe(51);
    expect(['f00999', 'f01000', 'f01049', 'f01051'].map(isPinned)).toEqual([false, true, true, false]);
    response.destroy();
    await vi.waitFor(() => expect(queries.index.all()).toEqual([]), 15_000);
  });

  test('their number is limited, and closing releases them all', async () => {
    const relay = await inspectorOver([], false);
    await Promise.all(Array.from({ length: MOST_STREAMS }, (_, index) => watch(relay, { soul: `s${index}` })));
    expect(await statusOf(relay, '/api/watch?soul=more')).toBe(503);
    relay.inspector.close();
    expect(relay.replica.queries.index.all()).toEqual([]);
  });

  test('a failing store is reported without its details', async () => {
    const relay = await inspectorOver([]);
    vi.spyOn(relay.replica.store, 'read').mockRejectedValue(new Error('/private/path'));
    expect(await read(relay, 'souls')).toEqual({ error: 'The relay could not read that (STORE_FAILED).' });
    expect((await watch(relay, { soul: 'a' })).first.error).toBe('STORE_FAILED');
  });
});

describe('xgun serve', () => {
  test("watches a linked relay's data, hides the token in its URL, and stops with a stream open", async () => {
    const data = await folderWith(entriesOf({ ada: { age: 36 } }));
    const upstream = await xgunRelay({ data, args: ['--token', 'hush'] });
    const relay = await xgunRelay({ data: false, peers: [`${upstream.url}?token=hush`] });
    const { snapshots } = await watch(relay, { soul: 'ada' });
    await snapshots.find(({ items }) => items[0]?.text === '36');
    const activity = await read(relay, 'activity');
    expect(activity.peers).toMatchObject([{ address: upstream.url, dialled: true, connected: true, kind: 'relay' }]);
    expect(JSON.stringify(activity)).not.toContain('hush');
    // The clients' token opens nothing, even from loopback.
    expect(await statusOf(upstream, '/api/souls', { authorization: 'Bearer hush' })).toBe(403);
    expect(await relay.kill('SIGTERM')).toMatchObject({ code: 0 });
  });

  test.skipIf(lacksRedis())('in a cluster, sees a write made on another relay', async () => {
    const { url } = await redisServer();
    const member = async () => {
      const child = xgun(['serve', '--port', '0', '--store', url, '--bus', url]);
      const address = new URL(/ws:\S+/.exec(await child.line(/listening on/))?.[0] as string);
      return { url: address.href, port: Number(address.port) };
    };
    const [watched, written] = await Promise.all([member(), member()]);
    const { first, snapshots } = await watch(watched, { soul: 'ada' });
    expect(first.items).toEqual([]);
    await client(written).get('ada').write({ age: 36 });
    await snapshots.find(({ items }) => items[0]?.text === '36');
    expect((await read(watched, 'souls')).items).toEqual(['ada']);
  });

  test('--no-inspector turns it off', async () => {
    const relay = await xgunRelay({ data: false, args: ['--no-inspector'] });
    expect([await statusOf(relay, ''), await statusOf(relay, '/api/souls')]).toEqual([404, 404]);
  });

  test("the inspector's token cannot be the clients'", async () => {
    const args = ['serve', '--memory', '--port', '0', '--token', 'a', '--inspector-token', 'a'];
    expect(await run(args)).toEqual(failure(2, '--inspector-token must differ'));
  });
});
