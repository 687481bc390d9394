import { getHeapStatistics } from 'node:v8';
import type { Process } from '../peers/process.js';
import type { Stage, Story } from './story.js';

const SAVES = 36;
/** Many times what the saves take, which leaves room for the compiler's own work. */
const MOST_BYTES = 8_000_000;

/** An editor saves a draft again and again, online or not. Memory must grow with the number of saves at most. */
export class Drafts implements Story {
  readonly #stage: Stage;
  readonly #editors = new Set<Process>();

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  step(process: Process): void {
    const { world, calls } = this.#stage;
    const isOnline = process.gun.status().connection === 'online';
    if (process.plan.isRelay || this.#editors.has(process) || (isOnline && world.random.chance(0.9))) return;
    this.#editors.add(process);
    const draft = process.gun.get(`draft-${process.id}`);
    const answers = Array.from({ length: SAVES }, (_, save) => calls.expect(process, `save ${save}`));
    const before = getHeapStatistics().used_heap_size;
    for (const [save, answered] of answers.entries()) {
      draft.put({ title: `t${save}`, ...(save % 2 === 0 && { body: `b${save}` }) }, answered, { until: 'peer' });
    }
    const bytes = getHeapStatistics().used_heap_size - before;
    world.judge(
      'too much memory',
      bytes > MOST_BYTES && `${process.plan.name}'s ${SAVES} saves took over ${MOST_BYTES} bytes`,
    );
  }
}
