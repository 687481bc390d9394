import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { spawnNode, tempDir } from '@x/testkit';
import { expect, test } from 'vitest';

const script = fileURLToPath(new URL('../check.mjs', import.meta.url));
const folders = [
  ...'ham graph serializer store-types sync store-redis bus-redis transport-ws chain sea react gun'
    .split(' ')
    .map((name) => `packages/${name}`),
  'apps/relay',
  'tooling/testkit',
];

/** Checks a repository of empty packages, with these dependencies, lines of source and further files added. */
async function check(
  changes: Record<string, { uses?: string[]; lines?: string[]; manifest?: object }>,
  files: Record<string, string> = {},
) {
  const root = tempDir();
  for (const folder of new Set([...folders, ...Object.keys(changes)])) {
    const { uses = [], lines = [], manifest } = changes[folder] ?? {};
    const dependencies = Object.fromEntries(uses.map((name) => [name, '*']));
    mkdirSync(join(root, folder, 'src/deep'), { recursive: true });
    writeFileSync(
      join(root, folder, 'package.json'),
      JSON.stringify({ name: `@x/${folder.split('/')[1]}`, dependencies, ...manifest }),
    );
    writeFileSync(join(root, folder, 'src/deep/a.ts'), lines.join('\n'));
  }
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const child = spawnNode([script, root]);
  const { code } = await child.exited;
  return { code, faults: child.stderr.split('\n').filter(Boolean).sort() };
}

test('passes what the layers allow', async () => {
  const result = await check({
    'packages/sync': {
      uses: ['@x/graph', '@x/store-types'],
      manifest: { devDependencies: { '@x/testkit': '*', ws: '*' } },
      lines: [
        "import '@x/store-types/kit'; import '../b.js';",
        "// Date.now(), import 'node:fs'",
        'interface Host { setTimeout(run: () => void): Date }',
        "host.setTimeout(Math.max(1), { Date: 'Math.random()' });",
      ],
    },
    'packages/bus-redis': { uses: ['@x/store-redis', 'ioredis'], lines: ["import 'node:net'; Date.now();"] },
    'packages/gun': { uses: ['@x/sea', '@x/transport-ws'], lines: ["import '@x/transport-ws/server';"] },
    'apps/relay': { uses: ['@x/gun'] },
  });
  expect(result).toEqual({ code: 0, faults: [] });
});

test('fails on dependencies that break the table', async () => {
  expect(
    await check({
      'packages/chain': { uses: ['@x/transport-ws'] },
      'packages/graph': { uses: ['@x/sync'] },
      'packages/gun': { uses: ['@x/testkit', '@x/missing'] },
      'packages/ham': { manifest: { peerDependencies: { lodash: '*' } } },
      'packages/mystery': {},
      'packages/react': { uses: ['@x/sea'] },
      'packages/store-types': { uses: ['@x/store-redis'] },
    }),
  ).toEqual({
    code: 1,
    faults: [
      'packages/chain/package.json: API may not use @x/transport-ws (adapters)',
      'packages/graph/package.json: model may not use @x/sync (engine)',
      'packages/gun/package.json: @x/missing is not in the workspace',
      'packages/gun/package.json: umbrella may not use @x/testkit (tooling)',
      'packages/ham/package.json: a core package may not use the third-party lodash',
      'packages/mystery: has no layer in tooling/layers/rules.mjs',
      'packages/react/package.json: features may not use @x/sea (features)',
      'packages/store-types/package.json: contracts may not use @x/store-redis (adapters)',
    ],
  });
});

test('fails on each forbidden import or global, however it is spelled', async () => {
  const upward = 'engine may not use @x/chain (API)';
  const cases = [
    ["import type { A } from '@x/chain';", upward],
    ["export * from '@x/chain/deep';", upward],
    ['await import(`@x/chain`);', upward],
    ["type B = import('@x/chain').B;", upward],
    ["require('@x/chain');", upward],
    ["import '../../../chain/src/index.js';", '../../../chain/src/index.js is outside the package'],
    ["import '@x/graph';", '@x/graph is not a dependency'],
    ["import 'ws';", 'a core package may not use the third-party ws'],
    ["import 'node:fs';", '@x/sync may not import node:fs'],
    ["import 'fs/promises';", '@x/sync may not import fs/promises'],
    ['new Date();', '@x/sync may not use the global Date'],
    ['const host = { setTimeout };', '@x/sync may not use the global setTimeout'],
    ['globalThis.setTimeout(f);', '@x/sync may not use the global globalThis'],
    ['f(Math.random);', '@x/sync may not use the global Math.random'],
    ["Math['random']();", '@x/sync may not use the global Math.random'],
    ['const { random } = Math;', '@x/sync may not use the global Math.random'],
  ];
  expect(await check({ 'packages/sync': { lines: cases.map(([line]) => line) } })).toEqual({
    code: 1,
    faults: cases.map(([, fault], index) => `packages/sync/src/deep/a.ts:${index + 1}: ${fault}`).sort(),
  });
});

test('fails on what it cannot check', async () => {
  expect(await check({ 'packages/sea': { lines: ['import {'] } })).toEqual({
    code: 1,
    faults: [expect.stringContaining('packages/sea/src/deep/a.ts: cannot be read')],
  });
  expect((await spawnNode([script, tempDir()]).exited).code).toBe(1);
});

const inSea = (name: string) => `packages/sea/src/${name}`;

/** Checks these sources of one package, with these groups of them allowed to be cycles. */
function checkCycles(sources: Record<string, string>, allowed: string[][] = [], why = 'They are one parser') {
  const entries = allowed.map((names) => ({ files: names.map(inSea), why }));
  const files = Object.fromEntries(Object.entries(sources).map(([name, text]) => [inSea(name), text]));
  return check(
    {},
    { ...files, 'tooling/layers/rules.mjs': `export const ALLOWED_CYCLES = ${JSON.stringify(entries)};` },
  );
}

/** Files that each import the next, and the last the first. */
const ring = (...names: string[]) =>
  Object.fromEntries(names.map((name, n) => [`${name}.ts`, `import './${names[(n + 1) % names.length]}.js';`]));

test('fails on a cycle between files, whatever kind of import closes it', async () => {
  const { code, faults } = await checkCycles({
    'a.ts': "import type { B } from './deep/b.js';",
    'deep/b.ts': "export * from '../c.js';",
    'c.tsx': "type A = import('./a.js').A;",
    'd.ts': "await import('./deep');",
    'deep/index.ts': "import { type D } from '../d.js'; import '../a.js';",
    ...ring('self'),
    ...ring('w', 'x', 'y', 'z'),
    'y.ts': "import './z.js'; import './x.js';",
  });
  expect(code).toBe(1);
  expect(faults).toEqual([
    'packages/sea/src/a.ts: import cycle: a.ts -> deep/b.ts -> c.tsx -> a.ts',
    'packages/sea/src/d.ts: import cycle: d.ts -> deep/index.ts -> d.ts',
    'packages/sea/src/self.ts: import cycle: self.ts -> self.ts',
    'packages/sea/src/x.ts: import cycle: x.ts -> y.ts -> x.ts; also caught in it: w.ts, z.ts',
  ]);
});

test('passes imports that only meet again, and small cycles that have a reason', async () => {
  const diamond = { 'top.ts': "import './a.js'; import './b.js';" };
  const allowed = [
    ['b.ts', 'a.ts'],
    ['c.ts', 'd.ts', 'e.ts'],
  ];
  const result = await checkCycles({ ...diamond, ...ring('a', 'b'), ...ring('c', 'd', 'e') }, allowed);
  expect(result).toEqual({ code: 0, faults: [] });
});

test.each([
  ['is stale', { 'a.ts': "import './b.js';", 'b.ts': '' }, 'ab', 'Reason', 0],
  ['is stale', ring('a', 'b', 'c'), 'ab', 'Reason', 1],
  ['two or three files', ring('a', 'b', 'c', 'd'), 'abcd', 'Reason', 1],
  ['does not say why', ring('a', 'b'), 'ab', ' ', 1],
])('fails on an allowed cycle: %s (%#)', async (fault, sources, names, why, cycles) => {
  expect(await checkCycles(sources, [[...names].map((name) => `${name}.ts`)], why)).toEqual({
    code: 1,
    faults: [expect.stringContaining(fault), ...Array(cycles).fill(expect.stringContaining('import cycle'))],
  });
});
