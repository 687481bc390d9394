import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { spawnNode } from '@x/testkit';
import { buildIn } from '../build.js';
import { startRelay, xgunOf } from '../relay.js';
import { appOn, entryPoints } from '../workspace.js';

const ROUTES = [
  ...['/', '/gun', '/healthz', '/readyz', '/metrics', '/gun.js', '/gun.min.js', '/inspect', '/inspect/'],
  ...['activity', 'souls', 'node?soul=a', 'watch?soul=a'].map((path) => `/inspect/api/${path}`),
];

/** Runs in an app. Some paths log a notice as they load, which is not part of the list. */
const LIST_EXPORTS = `
  const { log } = console;
  console.log = () => {};
  const list = (owner, value, names) => names.forEach((name) => log(owner, name + ':', typeof value[name]));
  const { default: Gun } = await import('@x/gun');
  list('Gun has', Gun, Object.keys(Gun));
  list('Gun.chain has', Gun.chain, Object.keys(Gun.chain));
  for (const specifier of process.argv.slice(1)) {
    const module = await import(specifier);
    list(specifier + ' exports', module, Object.keys(module).filter((name) => module[name] !== undefined));
  }`;

async function output(child: ReturnType<typeof spawnNode>): Promise<string> {
  if ((await child.exited).code !== 0) throw new Error(child.stderr);
  return child.stdout;
}

async function exportsOf(root: string, platform: 'node' | 'browser'): Promise<string[]> {
  const specifiers = [...entryPoints(root).keys()].filter((name) => platform === 'node' || name.startsWith('@x/gun'));
  const args = [`--conditions=${platform}`, '--input-type=module', '-e', LIST_EXPORTS, ...specifiers];
  const lines = (await output(spawnNode(args, { cwd: appOn(root) }))).trim().split('\n');
  return lines.map((line) => `${platform}: ${line}`);
}

/** The help is made from the tables that the parser reads. */
async function commandsOf(cli: string): Promise<string[]> {
  const lines: string[] = [];
  for (const [, command = ''] of (await output(xgunOf(cli, ['--help']))).matchAll(/^ {2}(\w+)/gm)) {
    const help = await output(xgunOf(cli, [command, '--help']));
    lines.push(`xgun ${command}`);
    for (const [, flag, value = '', notes = ''] of help.matchAll(/^ {2}(--\S+)( \S+)? .*\n +\((.*)\)$/gm)) {
      const facts = notes.split('; ').flatMap((note) => note.replace(' or ', '; variable: ').split('; '));
      lines.push(`xgun ${command} ${flag} takes ${value ? 'a value' : 'no value'}`);
      for (const fact of facts) if (fact !== 'no variable') lines.push(`xgun ${command} ${flag} ${fact}`);
    }
  }
  return lines;
}

async function routesOf(root: string, cli: string): Promise<string[]> {
  const relay = await startRelay(cli, ['--memory']);
  const origin = `http://127.0.0.1:${relay.port}`;
  const scripts = readdirSync(join(root, 'packages/gun/dist/scripts'), { recursive: true, encoding: 'utf8' });
  const lines: string[] = [];
  for (const path of [...ROUTES, ...scripts.filter((name) => name.endsWith('.js')).map((name) => `/gun/${name}`)]) {
    const { status, headers, body } = await fetch(origin + path, { redirect: 'manual' });
    await body?.cancel();
    lines.push(`GET ${path} ${status} ${headers.get('content-type')?.split(';')[0] ?? ''}`.trim());
  }
  const metrics = await (await fetch(`${origin}/metrics`)).text();
  for (const [, metric] of metrics.matchAll(/^# TYPE (xgun_.*)/gm)) lines.push(`GET /metrics has ${metric}`);
  await relay.kill();
  return lines;
}

/** What a built repository offers at run time, one fact to a line: exports, commands, flags, variables and routes. */
export async function surfaceOf(root: string): Promise<string[]> {
  const cli = buildIn(root).xgun;
  const parts = [exportsOf(root, 'node'), exportsOf(root, 'browser'), commandsOf(cli), routesOf(root, cli)];
  return (await Promise.all(parts)).flatMap((lines) => lines.sort());
}
