import { realGun, seededRandom, tempDir } from '@x/testkit';
import { expect, test } from 'vitest';
import { ourRelay } from './support.js';
import { cuttableClient, shows } from './time-support.js';

const EDGES = ['2023-03-01', '2024-01-01', '2024-02-01', '2024-02-29', '2024-03-01', '2025-01-01'].map(Date.parse);
const OFFSETS = [-86_400_000, -1000, -1, -1, 0, 0, 1, 60_000];

const placeOf = ({ time, key }) => `${time} ${key}`;
const plain = ({ time, key, value }) => `${time} ${key} ${value.n ?? value}`;
const isEven = (value) => (value.n ?? value) % 2 === 0;

/** What a window should show, worked out on a sorted array. `keeps` is its anchor: the records on its side of it. */
class ModelWindow {
  constructor(all, size) {
    this.all = all;
    this.last(size);
  }

  get records() {
    const kept = this.all().filter((record) => this.keeps?.(placeOf(record)) ?? true);
    return this.fromNewest ? kept.slice(-this.size) : kept.slice(0, this.size);
  }

  get following() {
    return this.fromNewest && !this.keeps;
  }

  first(a, b) {
    const skipped = b && this.all().slice(0, a).at(-1);
    this.#anchor(false, skipped && ((place) => place > placeOf(skipped)), b ? b - a : a);
  }

  last(a, b) {
    const skipped = b && this.all().slice(-a)[0];
    this.#anchor(true, skipped && ((place) => place < placeOf(skipped)), b ? b - a : a);
  }

  older(count) {
    const newest = this.#newest();
    if (newest >= this.size) this.#endAt(Math.max(newest - count, this.size - 1));
    else if (!this.fromNewest) this.first(this.size);
  }

  newer(count) {
    const newest = this.#newest() + count;
    if (newest >= this.all().length - 1) this.last(this.size);
    else this.#endAt(newest);
  }

  jump(time) {
    if (this.all().filter((record) => record.time >= time).length <= this.size) this.last(this.size);
    else if (this.all()[0].time >= time) this.first(this.size);
    else this.#anchor(false, (place) => place >= `${time}`);
  }

  pin() {
    if (this.following && this.records.length > 0) this.#endAt(this.#newest());
  }

  /** An empty window lies before every record or after them all. */
  #newest() {
    const newest = this.records.at(-1);
    if (newest) return this.all().indexOf(newest);
    return this.fromNewest ? -1 : this.all().length - 1;
  }

  #endAt(index) {
    const anchor = placeOf(this.all()[index]);
    this.#anchor(true, (place) => place <= anchor);
  }

  #anchor(fromNewest, keeps, size = this.size) {
    Object.assign(this, { fromNewest, keeps: keeps || undefined, size });
  }
}

/** Rebuilds a window's records from nothing but its reports of what entered, left and was edited. */
function replay(window) {
  const held = new Map();
  const faults = [];
  window.subscribe(({ entered, left, edited }) => {
    for (const record of left) if (!held.delete(placeOf(record))) faults.push(`left unseen: ${plain(record)}`);
    for (const record of entered) if (held.has(placeOf(record))) faults.push(`entered twice: ${plain(record)}`);
    for (const record of edited) if (!held.has(placeOf(record))) faults.push(`edited unseen: ${plain(record)}`);
    for (const record of [...entered, ...edited]) held.set(placeOf(record), record);
  });
  return () => [...faults, ...[...held.values()].map(plain).sort()];
}

async function run(url, rounds, readerOptions) {
  const random = seededRandom();
  const peers = await Promise.all([readerOptions, {}, {}].map((options) => cuttableClient(url, options)));
  const reader = peers[0].gun;
  const records = [];
  const sorted = () => records.toSorted((a, b) => (placeOf(a) < placeOf(b) ? -1 : 1));
  const someTime = () => random.pick(EDGES) + random.pick(OFFSETS);
  const [start, end] = [EDGES[1], EDGES[4] - 1];
  const views = [
    [(timeline) => timeline, () => true],
    [(timeline) => timeline.filter(isEven), ({ value }) => isEven(value)],
    [(timeline) => timeline.range(start, end), ({ time }) => time >= start && time <= end],
  ].map(([narrow, passes]) => {
    const timeline = narrow(reader.get('feed').time());
    const window = timeline.last(4).window();
    return { timeline, window, model: new ModelWindow(() => sorted().filter(passes), 4), replayed: replay(window) };
  });

  /** Peers' clocks differ a little, so one round changes a record once at most. */
  function write(gun, touched) {
    const timeline = gun.get('feed').time();
    const n = random.int(1000);
    const kind = random.pick(['insert', 'insert', 'insert', 'edit', 'edit', 'remove']);
    const nearby = random.pick(views).model.records;
    const record = records.length > 0 && random.pick(nearby.length > 0 && random() < 0.7 ? nearby : records);
    if (kind === 'insert' || !record || touched.has(record)) {
      const soul = random() < 0.3 ? `post/${random.int(1e9)}` : undefined;
      const value = soul || random() < 0.5 ? { n } : n;
      const id = timeline.set(soul ? gun.get(soul).put(value) : value, null, { at: someTime() });
      records.push({ ...id, value, soul });
      touched.add(records.at(-1));
      return;
    }
    touched.add(record);
    if (kind === 'remove') timeline.remove(records.splice(records.indexOf(record), 1)[0]);
    else {
      record.value = { n };
      if (record.soul) gun.get(record.soul).put({ n });
      else timeline.set({ n }, null, { at: record.time, key: record.key });
    }
  }

  function someMove() {
    const [a, b] = [1 + random.int(6), 1 + random.int(6)];
    const moves = [['older', a], ['older', b], ['newer', a], ['last', a], ['first', a], ['pin'], ['jump', someTime()]];
    return random.pick([...moves, ['last', 2 * a, 2 * a + b], ['first', 2 * a, 2 * a + b]]);
  }

  async function check({ window, model, replayed }, when) {
    const expected = { records: model.records.map(plain), following: model.following };
    await shows(window, expected, (state) => ({ records: state.records.map(plain), following: state.following }), when);
    expect(replayed(), when).toEqual(expected.records);
  }

  for (let round = 0; round < rounds; round++) {
    const away = peers.filter(() => random() < 0.2);
    for (const peer of away) if (random() < 0.6) peer.cut();
    const touched = new Set();
    // A move to an end has one right outcome, however it interleaves with the writes.
    const racer = random() < 0.2 && random.pick(views);
    const end = random.pick(['first', 'last']);
    if (racer) for (const window of [racer.window, racer.model]) window[end](5);
    for (let count = 1 + random.int(random() < 0.1 ? 30 : 6); count > 0; count--)
      write(random.pick(peers).gun, touched);
    // The others lose their connection with writes in flight.
    await new Promise(setImmediate);
    for (const peer of away) peer.cut();
    await Promise.all(peers.filter((peer) => !away.includes(peer)).map(({ gun }) => gun.synced()));
    for (const peer of random.shuffle(away)) await peer.restore();
    for (const view of views) await check(view, `seed ${random.seed}, after the writes of round ${round}`);
    for (const view of views) {
      const [name, ...parameters] = someMove();
      const when = `seed ${random.seed}, round ${round}, window ${views.indexOf(view)}: ${name}(${parameters})`;
      view.model[name](...parameters);
      await view.window[name](...parameters);
      expect(view.window.records.map(plain), when).toEqual(view.model.records.map(plain));
      await check(view, when);
    }
  }
  for (const { timeline, model } of views) expect((await timeline.list()).map(plain)).toEqual(model.all().map(plain));
  reader.get('feed').off();
  expect(reader._.replica.queries.index.all()).toEqual([]);
}

const ROUNDS = Number(process.env.ROUNDS ?? 40);

test('every moving window equals a sorted array', async () => {
  await run((await ourRelay({ file: false })).url, ROUNDS);
});

test('so it does with a disk at both ends, and a cache that keeps only what is watched', async () => {
  await run((await ourRelay()).url, ROUNDS / 2, { file: tempDir(), limits: { cacheSize: 1 } });
});

test('so it does through a GUN relay', async () => {
  await run((await realGun({ build: 'node', relay: true })).url, ROUNDS / 10);
});
