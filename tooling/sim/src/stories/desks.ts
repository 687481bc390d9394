import { isRecord } from '@x/graph';
import { remembers } from '../peers/plan.js';
import { chainAt, type Process } from '../peers/process.js';
import { wasGarbled } from './hindsight.js';
import type { Ending, Stage, Story } from './story.js';

/** A numbered field: the desk's own number, then the call's. */
const NUMBERED = /^d(\d+)n(\d+)$/;
const PATHS = [['card'], ['card'], ['card', 'back'], ['tray']];

type Model = { [field: string]: Model | string | null };

interface Desk {
  readonly soul: string;
  readonly number: number;
  readonly startMs: number;
  /** What the calls so far amount to, taken in order; and what they did after each earlier one. */
  model: Model;
  readonly versions: Model[];
  unacked: number;
  /** A call failed, so nobody can say what the desk holds. */
  hasFailed: boolean;
}

function modelAt(model: Model, path: readonly string[]): unknown {
  return path.reduce((value: unknown, key) => (isRecord(value) ? value[key] : undefined), model);
}

function withPut(held: unknown, [key, ...rest]: readonly string[], data: Model[string]): Model[string] {
  const node = (isRecord(held) ? held : {}) as Model;
  if (key !== undefined) return { ...node, [key]: withPut(node[key], rest, data) };
  return isRecord(data) ? { ...node, ...data } : data;
}

/** A value's text, down to the names of its fields. */
function outline(value: unknown): string {
  if (!isRecord(value)) return `${value}`;
  return `{${Object.keys(value)
    .filter((field) => field !== '_')
    .sort()}}`;
}

/** Each client has a node that only it writes, in runs of calls that undo each other. They must take effect in order. */
export class Desks implements Story {
  readonly #stage: Stage;
  readonly #desks = new Map<Process, Desk>();
  /** The fields that some relay has merged. A write may be sent again later, as when a relay that was away is back. */
  readonly #merged = new Set<string>();

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  /** Watches the order in which a relay merges each client's calls. */
  start(process: Process): void {
    const { world } = this.#stage;
    const latest = new Map<string, number>();
    process.replica.on('change', ({ won, write }) => {
      if (write.origin.kind !== 'peer' || write.origin.peer.relay) return;
      for (const { field } of won) {
        const [, number = '', call] = NUMBERED.exec(field) ?? [];
        if (!call || this.#merged.has(field)) continue;
        this.#merged.add(field);
        const [writer, desk] = [...this.#desks][Number(number)] as [Process, Desk];
        if (wasGarbled(this.#stage, writer.plan, desk.startMs)) continue;
        const before = latest.get(number) ?? -1;
        world.judge(
          'out of order',
          Number(call) < before && `${process.plan.name} merged ${field} after call ${before}`,
        );
        latest.set(number, Math.max(before, Number(call)));
      }
    });
  }

  step(process: Process): void {
    const { world, calls } = this.#stage;
    const { random } = world;
    if (process.plan.isRelay) return;
    const desk = this.#deskOf(process);
    for (let left = random.between(1, 4); left > 0; left--) {
      const path = random.chance(0.2) ? [] : random.pick(PATHS);
      const fields = { [`d${desk.number}n${desk.versions.length}`]: 'set' };
      const data = path.length > 0 && random.chance(0.4) ? random.pick([null, null, 'pending']) : fields;
      desk.model = withPut(desk.model, path, data) as Model;
      desk.versions.push(desk.model);
      desk.unacked++;
      calls.put(process, [desk.soul, ...path], data, (isAcked) => {
        desk.unacked--;
        desk.hasFailed ||= !isAcked;
      });
      if (random.chance(0.25)) this.#read(process, desk, random.pick(PATHS));
    }
  }

  check({ truth }: Ending): void {
    for (const [{ plan }, { soul, model, unacked, hasFailed, startMs }] of this.#desks) {
      if (unacked > 0 || hasFailed) continue;
      // A writer that forgets has to ask, and may be told by a relay that lacks its earlier calls.
      if (
        !remembers(plan) &&
        (plan.dials.length > 1 || plan.dials[0]?.includes('|') || wasGarbled(this.#stage, plan, startMs))
      )
        continue;
      for (const path of new Set(PATHS.map(String))) {
        const keys = path.split(',');
        const [actual, expected] = [outline(truth.at([soul, ...keys])), outline(modelAt(model, keys))];
        this.#stage.world.judge(
          'wrong outcome',
          actual !== expected && `${soul}.${path} is ${actual}, not ${expected}`,
        );
      }
    }
  }

  #deskOf(process: Process): Desk {
    const desk = this.#desks.get(process) ?? {
      soul: `desk-${process.id}`,
      number: this.#desks.size,
      startMs: this.#stage.world.nowMs,
      model: {},
      versions: [],
      unacked: 0,
      hasFailed: false,
    };
    this.#desks.set(process, desk);
    return desk;
  }

  /** A read sees the calls before it, and may see some of those made while it waits. */
  #read(process: Process, desk: Desk, path: readonly string[]): void {
    const { world, calls } = this.#stage;
    const name = `read of ${[desk.soul, ...path].join('.')}`;
    const answered = calls.expect(process, name);
    const first = desk.versions.length - 1;
    const compare = (value: unknown): void => {
      answered(value);
      if (!process.alive || desk.hasFailed || !remembers(process.plan)) return;
      const allowed = desk.versions.slice(first).map((model) => outline(modelAt(model, path)));
      world.judge(
        'read misses own write',
        !allowed.includes(outline(value)) && `${name} gave ${outline(value)}, not ${allowed[0]}`,
      );
    };
    chainAt(process, [desk.soul, ...path])
      .read()
      .then(compare, answered);
  }
}
