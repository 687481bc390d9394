import { GunError, isField, isValue, type Value, type WireNode } from '@x/graph';

/** A soul, then the fields that lead from it. */
export type Path = readonly string[];

/** A validated copy of one object, on its way to becoming a node. */
export class Draft {
  /** Where the object was first met. With no parent, `field` is a soul. */
  readonly parent: Draft | undefined;
  readonly field: string;
  readonly depth: number;
  readonly fields: { field: string; readonly value: Value | Draft }[] = [];
  /** The soul, when it does not depend on what the graph holds. */
  givenSoul: string | undefined;
  /** Set by `nameDrafts`. */
  soul: string | undefined;
  /** Nothing linked to this node before, so its own links need no looking up. */
  isNew = false;
  /** Stands for a node that is linked to, but not written. */
  isReference = false;

  constructor(parent: Draft | undefined, field: string) {
    this.parent = parent;
    this.field = field;
    this.depth = parent ? parent.depth + 1 : 0;
    if (!parent) this.givenSoul = field;
  }
}

export interface DraftOptions {
  /** The most levels of objects. */
  nesting?: number | undefined;
  /** Gives the data's own node this soul, which is new, whatever its field linked to before. */
  soul?: string | undefined;
  /** The path of the node that an object stands for, if it is to be linked to instead of copied. */
  refer?: ((object: object, isNested: boolean) => Path | undefined) | undefined;
}

interface Task {
  readonly parent: Draft | undefined;
  readonly field: string;
  readonly object: object;
}

/** The soul of a node that came from the database, which carries it under `_`. */
export function receivedSoul(object: unknown): string | undefined {
  const soul = (object as WireNode | undefined)?._?.['#'];
  return typeof soul === 'string' && soul ? soul : undefined;
}

export function copyOf(value: Value): Value {
  if (typeof value === 'object') return value && { '#': value['#'] };
  // JSON has no negative zero, so peers would see a plain one.
  return value === 0 ? 0 : value;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Whether the object inherits from a class, or from an object with fields. Another realm's `{}` does neither. */
function isInstance(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  if (!prototype || prototype === Object.prototype) return false;
  return !!Object.getPrototypeOf(prototype) || Object.keys(prototype).length > 0;
}

export function invalid(what: string, parent: Draft | undefined, field: string, code = 'INVALID_DATA'): GunError {
  let path = field;
  for (let draft = parent; draft; draft = draft.parent) path = `${draft.field}.${path}`;
  if (path.length > 400) path = `${path.slice(0, 200)}...${path.slice(-200)}`;
  return new GunError(code, `Invalid data: ${what} at ${path}`);
}

/**
 * Validates and copies `data`, to be written at `path`. Throws at the first fault, naming where it is.
 * The drafts come parents first, beginning with those of the path, so the data's own is at `path.length - 1`.
 */
export function toDrafts(path: Path, data: unknown, { nesting = Infinity, soul, refer }: DraftOptions = {}): Draft[] {
  const drafts: Draft[] = [];
  const add = (parent: Draft | undefined, field: string): Draft => {
    const draft = new Draft(parent, field);
    drafts.push(draft);
    return draft;
  };
  const tasks: Task[] = [];
  const take = (parent: Draft | undefined, field: string, value: unknown): void => {
    if (parent ? !isField(field) : !field) throw invalid(`the name "${field}"`, parent, field);
    if (isValue(value)) {
      if (!parent) throw notNode(field);
      parent.fields.push({ field, value: copyOf(value) });
    } else if (isObject(value)) {
      tasks.push({ parent, field, object: value });
    } else throw invalid((value ? (value as object).constructor?.name : '') || typeof value, parent, field);
  };

  let holder: Draft | undefined;
  for (const field of path.slice(0, -1)) {
    if (holder ? !isField(field) : !field) throw invalid(`the name "${field}"`, holder, field);
    const draft = add(holder, field);
    holder?.fields.push({ field, value: draft });
    holder = draft;
  }
  take(holder, path.at(-1) ?? '', data);

  // Depth first and in field order, as GUN goes, so that a shared object gets the same soul here and there.
  let seen: Map<object, Draft> | undefined;
  for (let task = tasks.pop(); task; task = tasks.pop()) {
    const { parent, field, object } = task;
    const isNested = parent !== holder;
    let draft = seen?.get(object);
    const reference = !draft && refer?.(object, isNested);
    if (reference) {
      if (!parent) throw notNode(field);
      for (const step of reference) draft = add(draft, step);
      (draft as Draft).isReference = true;
    } else if (!draft) {
      draft = add(parent, field);
      if (draft.depth - path.length + 1 >= nesting) {
        throw invalid(`over the nesting limit of ${nesting}`, parent, field, 'LIMIT_EXCEEDED');
      }
      const names = Object.keys(object);
      // Whatever it holds is private, inherited or behind getters, and would be stored as nothing.
      if (names.length === 0 && isInstance(object)) {
        throw invalid(`${object.constructor?.name || 'Object'} with no fields of its own`, parent, field);
      }
      const received = receivedSoul(object);
      if (parent) draft.givenSoul = received;
      if (soul && !isNested) {
        draft.givenSoul = soul;
        draft.isNew = true;
      }
      const waiting = tasks.length;
      for (const name of names) {
        if (name !== '_' || !received) take(draft, name, (object as WireNode)[name]);
      }
      if (tasks.length > waiting + 1) {
        for (const child of tasks.splice(waiting).sort((a, b) => (a.field < b.field ? 1 : -1))) tasks.push(child);
      }
      if (tasks.length > 0) {
        seen ??= new Map();
        seen.set(object, draft);
      }
    }
    parent?.fields.push({ field, value: draft as Draft });
  }
  return drafts;
}

function notNode(soul: string): GunError {
  return new GunError('INVALID_DATA', `Data at root of graph must be a node (an object). The soul is ${soul}`);
}
