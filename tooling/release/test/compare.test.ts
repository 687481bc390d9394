import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '@x/testkit';
import { expect, test } from 'vitest';
import { brokenTypes } from '../dist/api/compare.js';
import { recordTypes } from '../dist/api/record.js';

const RELEASED = `
declare class Base { #private; on(name: string): this; off(): void; }
export declare class Engine extends Base {
  #private;
  constructor(options?: EngineOptions);
  static open(): Engine;
  readonly size: number;
  /** @internal */
  secret: string;
  read(key: string | number, how?: { fresh?: boolean; slow?: boolean }): Status;
  join(other: Engine): void;
  close(): Promise<void>;
}
export interface EngineOptions { file?: string; lack?: number; [other: string]: any; }
export interface Status { online: boolean; }
export interface Store { read(): string; }
export interface Box<T> { value: T; }
export type Code = 'A' | 'B';
export declare function start(engine: Engine): string;
export declare const LIMIT: number;
export {};`;

/** A repository of one package, whose declarations are the released ones with these replacements. */
function repository(changes: string[][] = [], files = {}, exports = ['.', './extra']) {
  const root = tempDir();
  const dist = join(root, 'packages/toy/dist');
  mkdirSync(dist, { recursive: true });
  const targets = Object.fromEntries(exports.map((path) => [path, `./dist/${path.slice(2) || 'index'}.js`]));
  writeFileSync(join(dist, '../package.json'), JSON.stringify({ name: '@x/toy', type: 'module', exports: targets }));
  let index = RELEASED;
  for (const [before, after] of changes) {
    expect(index).toContain(before);
    index = index.replace(before, after);
  }
  for (const [name, text] of Object.entries({ index, extra: 'export {};', ...files })) {
    writeFileSync(join(dist, `${name}.d.ts`), text);
  }
  return root;
}

const broken = async (today: string) => Object.keys(await brokenTypes(recordTypes(repository()), today)).sort();

test('additions, moves, accessors and changes to internals pass', async () => {
  const changes = [
    ['secret: string;', ''],
    ['readonly size: number;', 'get size(): number; added(): void;'],
    ['close(): Promise<void>;', ''],
    ['off(): void;', 'off(all?: boolean): void; close(): Promise<void>;'],
    ['file?: string;', 'file?: string | false; account?: string;'],
    [
      'export interface Status { online: boolean; }',
      "import type { Status } from './moved.js'; export type { Status };",
    ],
    ['read(): string;', 'read(): string; forget?(): void;'],
    ["'A' | 'B'", "'A' | 'B' | 'C'"],
  ];
  const moved = 'export interface Status { online: boolean; complete: boolean; }';
  expect(await broken(repository(changes, { moved }))).toEqual([]);
});

test('what is missing fails', async () => {
  const changes = [
    ['off(): void;', ''],
    ['close(): Promise<void>;', 'private close;'],
    ['slow?: boolean', ''],
    ['lack?: number;', ''],
    ["'A' | 'B'", "'A'"],
    ['export declare const LIMIT', 'declare const LIMIT'],
  ];
  const lost = ['Code', 'Engine.close', 'Engine.off', 'Engine.read', 'EngineOptions.lack', 'LIMIT'];
  expect(await broken(repository(changes, {}, ['.']))).toEqual([
    ...lost.map((name) => `@x/toy ${name}`),
    '@x/toy/extra',
  ]);
});

test('a type that is no longer exported fails, as does one that is no longer declared', async () => {
  const changes = [
    ['export interface Store', 'interface Store'],
    ['size: number', 'size: Stripped'],
  ];
  expect(await broken(repository(changes))).toEqual(
    expect.arrayContaining(['@x/toy Store.read', 'packages/toy/dist/index.d.ts']),
  );
});

test.each([
  {
    'Engine.read': ['key: string | number', 'key: string'],
    'Engine.size': ['size: number', 'size: any'],
    'EngineOptions.file': ['file?: string', 'file?: number'],
    'Status.online': ['online: boolean', 'online?: boolean'],
    'Box.value': ['value: T', 'value: T[]'],
    Store: ['read(): string;', 'read(): string; forget(): void;'],
    start: ['start(engine: Engine)', 'start(engine: Engine, now: boolean)'],
  },
  {
    Engine: ['static open(): Engine;', ''],
    EngineOptions: ['lack?: number;', 'lack?: number; account: string;'],
    start: ['Engine): string', 'Engine): string | undefined'],
  },
])('what no longer fits fails (%#)', async (changes) => {
  const names = Object.keys(changes).map((name) => `@x/toy ${name}`);
  expect(await broken(repository(Object.values(changes)))).toEqual(names.sort());
});
