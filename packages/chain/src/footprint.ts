import { keyId } from '@x/graph';
import { Draft } from '@x/serializer';
import type { Job } from './job.js';

/** A lane is a soul and one of its fields: the first step of a path. */
export function lanesOf({ drafts }: Job): string[] {
  const lanes: string[] = [];
  for (const { parent, field, fields } of drafts) {
    if (!parent) for (const top of fields) lanes.push(keyId({ soul: field, field: top.field }));
    else if (!parent.parent) lanes.push(keyId({ soul: parent.field, field }));
  }
  return lanes;
}

/** The names of the fields that a job goes through, and of those that it gives a value of its own. */
function namesOf({ drafts }: Job): { passed: string[]; replaced: string[] } {
  const passed: string[] = [];
  const replaced: string[] = [];
  for (const { parent, field, givenSoul, fields } of drafts) {
    if (parent && !givenSoul) passed.push(field);
    for (const { field: name, value } of fields) {
      if (!(value instanceof Draft && value.field === name && !value.givenSoul)) replaced.push(name);
    }
  }
  return { passed, replaced };
}

/**
 * What some waiting writes touch, as far as can be told before their links are known. Two paths may lead to one node,
 * so a field that one write replaces and another goes through counts as shared if its name is the same.
 */
export class Footprint {
  /** How many jobs it covers. */
  size = 0;
  readonly #lanes = new Set<string>();
  readonly #passed = new Set<string>();
  readonly #replaced = new Set<string>();

  add(job: Job): void {
    const { passed, replaced } = namesOf(job);
    this.size++;
    for (const lane of lanesOf(job)) this.#lanes.add(lane);
    for (const name of passed) this.#passed.add(name);
    for (const name of replaced) this.#replaced.add(name);
  }

  /** Whether the result could depend on which comes first: this job, or one of those. */
  overlaps(job: Job): boolean {
    if (lanesOf(job).some((lane) => this.#lanes.has(lane))) return true;
    const { passed, replaced } = namesOf(job);
    return passed.some((name) => this.#replaced.has(name)) || replaced.some((name) => this.#passed.has(name));
  }
}
