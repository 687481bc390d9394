import { createRoot } from '@x/chain';
import { memoryStore } from '@x/store-memory';
import { Replica } from '@x/sync';
import { cleanup, recorder, testHost } from '@x/testkit';
import { describe, expect, test } from 'vitest';
import { timeline } from '../dist/index.js';

const DAY_MS = 86_400_000;
const valuesIn = (records) => records.map(({ value }) => value);

/** A timeline in a database with no peers, which has the number `n` on day `n`, for each `n` below `days`. */
function openDiary(days = 10) {
  const gun = createRoot({ replica: new Replica({ host: testHost(), store: memoryStore() }) });
  cleanup(() => gun.close());
  const diary = timeline(gun.get('diary'));
  const ids = Array.from({ length: days }, (_, n) => diary.set(n, null, { at: n * DAY_MS }));
  return { gun, diary, ids };
}

describe('reading', () => {
  test('a record has a key, a time and a value, and an object becomes a node', async () => {
    const { diary } = openDiary(0);
    const { key } = diary.set({ text: 'Leap day' }, null, { at: new Date('2024-02-29') });
    expect(await diary.list()).toMatchObject([{ key, time: Date.UTC(2024, 1, 29), value: { text: 'Leap day' } }]);
  });

  test('narrowing gives a new timeline, whose records come oldest first', async () => {
    const { diary } = openDiary();
    const odd = diary.filter((n) => n % 2 === 1);
    expect(valuesIn(await diary.range('1970-01-03', '1970-01-05').list())).toEqual([2, 3, 4]);
    expect(valuesIn(await odd.last(2).list())).toEqual([7, 9]);
    expect(valuesIn(await odd.first(1, 3).list())).toEqual([3, 5]);
    expect(await diary.list()).toHaveLength(10);
  });

  test('for await streams the records', async () => {
    let sum = 0;
    for await (const { value } of openDiary().diary) sum += value;
    expect(sum).toBe(45);
  });

  test("until: 'peer' will not take local data for an answer", async () => {
    const { diary } = openDiary();
    await expect(diary.list({ until: 'peer' })).rejects.toMatchObject({ code: 'NO_PEER' });
    await expect(diary.records({ until: 'peer' }).next()).rejects.toMatchObject({ code: 'NO_PEER' });
    await expect(diary.list({ until: 'noon' })).rejects.toThrow(TypeError);
  });

  test('on goes on with arrivals, and gives null for a removal', async () => {
    const { diary, ids } = openDiary();
    const calls = recorder();
    await new Promise((done) => diary.last(2).on(calls).done(done));
    diary.set('today');
    diary.remove(ids[9]);
    expect(await calls.until(4)).toEqual([8, 9, 'today', null]);
  });
});

describe('a window', () => {
  test('follows arrivals, and says what entered and left', async () => {
    const { diary } = openDiary();
    const window = diary.last(3).window();
    await window.ready;
    await new Promise((done) => diary.set('today', done));
    const { records, entered, left, following } = window.state;
    expect([records, entered, left].map(valuesIn)).toEqual([[8, 9, 'today'], ['today'], [7]]);
    expect(following).toBe(true);
  });

  test('scrolls and jumps, and a record stays the same object', async () => {
    const window = openDiary().diary.last(3).window();
    await window.ready;
    const [seven] = window.records;
    await window.older(2);
    expect([valuesIn(window.records), window.state.following]).toEqual([[5, 6, 7], false]);
    expect(window.records[2]).toBe(seven);
    await window.jump(DAY_MS);
    expect([valuesIn(window.records), window.state.atOldest]).toEqual([[1, 2, 3], false]);
    await window.older();
    expect([valuesIn(window.records), window.state.atOldest]).toEqual([[0, 1, 2], true]);
  });

  test('with no peer to ask is complete once the store has answered, and stays so through arrivals', async () => {
    const { diary } = openDiary(0);
    const window = diary.window();
    expect(window.state).toMatchObject({ loading: true, complete: false, atOldest: false });
    await window.ready;
    const states = recorder();
    window.subscribe(states);
    await new Promise((done) => diary.set({ text: 'First' }, done));
    const known = { complete: true, atOldest: true, gaps: [] };
    expect(states.values).toMatchObject([known, { ...known, records: [{ value: { text: 'First' } }] }]);
  });
});
