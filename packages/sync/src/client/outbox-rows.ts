import { fromWire, GunError } from '@x/graph';
import type { PathLink } from '../model/path.js';
import { encodeGraphs } from '../protocol/encode.js';
import { PendingWrite } from './pending-write.js';

// The outbox keeps each write in a row of the store's side table, whose name begins with the version of its format:
//   outbox/<name>    version 1: the entries, as a graph in wire form
//   outbox2/<name>   version 2, for a write with a path: {"state", "note", "links": [[soul, field, target, seen]], "put"}
// A release that knows only version 1 never reads the others, and so cannot send one without looking its path up.

/** What the name of every row begins with, whatever its version. */
export const ROW_PREFIX = 'outbox';

/** Names sort by time, and those of different instances never clash. */
export function newName(nowMs: number, instance: string, sequence: number, isOwn: boolean): string {
  return `${Math.round(nowMs).toString(36)}.${instance}.${sequence.toString(36).padStart(7, '0')}${isOwn ? '.own' : ''}`;
}

export function rowName({ name, path }: PendingWrite): string {
  return `${ROW_PREFIX}${path ? 2 : ''}/${name}`;
}

export function rowText(pending: PendingWrite): string {
  const { path } = pending;
  [pending.graph = '{}'] = encodeGraphs(pending.entries, Infinity);
  if (!path) return pending.graph;
  const links = path.links.map(({ soul, field, target, seen }) => [soul, field, target, seen]);
  return `${JSON.stringify({ state: path.state, note: path.note, links }).slice(0, -1)},"put":${pending.graph}}`;
}

/** Throws for a row that this release cannot read. Gives nothing for a row that is not the outbox's. */
export function readRow(row: string, text: string): PendingWrite | undefined {
  const [, version, name] = /^outbox(\d*)\/(.*)/.exec(row) ?? [];
  if (name === undefined) return undefined;
  const isOwn = name.endsWith('.own');
  if (!version) return new PendingWrite(name, fromWire(JSON.parse(text)), isOwn, undefined);
  if (version !== '2') {
    throw new GunError(
      'STORE_TOO_NEW',
      `An unsent write has format ${version}, and is left for a newer release to send`,
    );
  }
  const { state, note, links: rows, put } = JSON.parse(text);
  const toLink = ([soul, field, target, seen]: [string, string, string, number | null]): PathLink => ({
    soul,
    field,
    target,
    seen: seen ?? undefined,
  });
  return new PendingWrite(name, fromWire(put), isOwn, { state, note, links: rows.map(toLink), isVerified: false });
}
