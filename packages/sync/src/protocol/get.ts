import { type Bounds, fieldRange, fieldsRange, GunError, isRecord, nodeRange, soulsRange } from '@x/graph';
import type { Query } from '../model/query.js';
import { type Dialect, type Extension, LONGEST_PID, type Message, type Print } from './message.js';

const MOST_PRINTS = 256;
const LONGEST_PATH = 64;
/** A get counts as one more subscription for each time that it holds this many characters. */
const CHARACTERS_PER_WEIGHT = 1000;

/** A get that has been checked. */
export interface Get extends Pick<Extension, 'once' | 'own' | 'prints' | 'salt' | 'pull'> {
  readonly id: string;
  readonly query: Query;
  readonly via: readonly string[];
  /** GUN's `%`: stop after this much, where a string costs its length and anything else 9. */
  readonly budget?: number | undefined;
  /** Spend the budget from the high end. */
  readonly reverse?: boolean | undefined;
}

function check(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new GunError('INVALID_MESSAGE', `Invalid get: ${fault}`);
}

const isText = (value: unknown): value is string => typeof value === 'string';
const isPid = (value: unknown): value is string => isText(value) && value.length <= LONGEST_PID;
const isTextOrAbsent = (value: unknown): value is string | undefined => value === undefined || isText(value);

/** Throws `INVALID_MESSAGE`, naming the fault. */
export function readGet({ '#': messageId, get, x }: Message, dialect: Dialect): Get {
  const id = isText(messageId) ? messageId : '';
  check(isRecord(get), 'not an object');
  if (dialect === 'gun' || !isRecord(x)) return { id, via: [], ...readPlain(get) };
  const { query, once, own, via, prints, salt, pull }: Extension = x;
  const asked = query === undefined ? readPlain(get) : { query: readQuery(query) };
  if (prints !== undefined) {
    check(Array.isArray(prints) && prints.length > 0 && prints.length <= MOST_PRINTS, 'bad number of fingerprints');
    check(prints.every(isPrint) && Number.isInteger(salt), 'bad fingerprint');
    check(asked.query.limit === undefined && !asked.query.reverse, 'fingerprints of a limited or reversed range');
  }
  return { id, ...asked, once: !!once, own: !!own, via: readVia(via), prints, salt: prints && salt, pull: !!pull };
}

/** How much of the `subscriptions` limit a get takes up while it is kept. */
export function weightOf({ id, query: { from, to }, prints = [] }: Get): number {
  const texts = [id, from.soul, from.field, to?.soul, to?.field, ...prints.flat()];
  return 1 + Math.floor(texts.reduce((size, text) => size + (text?.length ?? 0), 0) / CHARACTERS_PER_WEIGHT);
}

export function readVia(via: unknown = []): readonly string[] {
  check(Array.isArray(via) && via.length <= LONGEST_PATH && via.every(isPid), 'bad list of relays');
  return via;
}

function isPrint(print: Print, index: number): boolean {
  return (
    Array.isArray(print) &&
    print.length <= 3 &&
    isTextOrAbsent(print[1]) &&
    isText(print[0]) &&
    (index === 0 || isText(print[1])) &&
    isTextOrAbsent(print[2])
  );
}

function readQuery(query: unknown): Query {
  check(isRecord(query), 'the query is not an object');
  const { from, to, limit, reverse, follow, soulLength } = query as Partial<Query>;
  check(isRecord(from) && isText(from.soul) && isText(from.field), 'bad start of range');
  check(to === undefined || (isRecord(to) && isText(to.soul) && isTextOrAbsent(to.field)), 'bad end of range');
  check(limit === undefined || (Number.isSafeInteger(limit) && limit >= 0), 'bad limit');
  check(soulLength === undefined || (Number.isSafeInteger(soulLength) && soulLength > 0), 'bad length of soul');
  return {
    from: { soul: from.soul, field: from.field },
    to: to && { soul: to.soul as string, field: to.field as string | undefined },
    limit,
    soulLength,
    reverse: reverse === true,
    follow: follow === true,
  };
}

function readPlain(get: Record<string, unknown>): Pick<Get, 'query' | 'budget' | 'reverse'> {
  const { '#': soul, '.': field, '%': size } = get;
  const budget = typeof size === 'number' && size > 0 ? size : undefined;
  const reverse = !!(get['-'] || (isRecord(field) && field['-']));
  if (isRecord(soul)) return { query: soulsRange(readLex(soul)), budget, reverse };
  check(isText(soul) && soul, 'no soul');
  if (isRecord(field)) return { query: fieldsRange(soul, readLex(field)), budget, reverse };
  check(isTextOrAbsent(field) || typeof field === 'number' || field === null, 'bad field');
  const name = String(field ?? '');
  return { query: name ? fieldRange(soul, name) : nodeRange(soul) };
}

function readLex(lex: Record<string, unknown>): Bounds {
  const [exact, prefix, from, to] = ['=', '*', '>', '<'].map((operator) => {
    const bound = lex[operator] ?? undefined;
    check(isTextOrAbsent(bound) || typeof bound === 'number', `bad bound for ${operator}`);
    return bound?.toString();
  });
  return exact === undefined ? { prefix, from, to } : { from: exact, to: exact };
}
