import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawnNode } from '@x/testkit';
import { appOn, REPOSITORY } from '../workspace.js';
import { checksOf } from './checks.js';
import type { TypeReport } from './report.js';

const TSC = join(REPOSITORY, 'node_modules/typescript/bin/tsc');
const COMPILER_OPTIONS = {
  ...{ target: 'ES2023', module: 'NodeNext', types: ['node'] },
  ...{ strict: true, noEmit: true, skipLibCheck: false },
};

/** What the report lists and a built repository lacks or has changed, each with the compiler's first complaint. */
export async function brokenTypes(report: TypeReport, root: string): Promise<Record<string, string>> {
  const checks = checksOf(report);
  const cwd = appOn(root);
  writeFileSync(join(cwd, 'checks.mts'), checks.map(([, code]) => code).join('\n'));
  writeFileSync(
    join(cwd, 'tsconfig.json'),
    JSON.stringify({ compilerOptions: COMPILER_OPTIONS, files: ['checks.mts'] }),
  );
  const tsc = spawnNode([TSC, '--pretty', 'false'], { cwd });
  const { code } = await tsc.exited;

  const broken: Record<string, string> = {};
  const errors = [...tsc.stdout.matchAll(/^(\S.*?)\((\d+),\d+\): error (.*(?:\n .*)*)/gm)];
  if (code !== 0 && errors.length === 0) throw new Error(`tsc failed: ${tsc.stdout}${tsc.stderr}`);
  for (const [, file = '', line, message = ''] of errors) {
    // A name that our own declarations cannot find, such as a stripped one, would pass every comparison.
    const about = file === 'checks.mts' ? checks[Number(line) - 1]?.[0] : /packages\/[^/]+\/dist\/.*/.exec(file)?.[0];
    if (about) broken[about] ??= message;
  }
  const names = Object.keys(broken);
  // A member's fault is also its type's, and says more.
  for (const name of names) if (names.some((other) => other.startsWith(`${name}.`))) delete broken[name];
  return broken;
}
