import { type Child, spawnNode } from '@x/testkit';

export interface Relay {
  readonly url: string;
  readonly port: number;
  kill(signal?: NodeJS.Signals): Promise<unknown>;
}

/** Runs the `xgun` in the file `cli`, without the variables that would configure it. */
export function xgunOf(cli: string, args: readonly string[]): Child {
  const inherited = Object.keys(process.env).filter((name) => /^(XGUN_|PORT$)/.test(name));
  return spawnNode([cli, ...args], { env: Object.fromEntries(inherited.map((name) => [name, undefined])) });
}

/** Resolves once it listens. */
export async function startRelay(cli: string, flags: readonly string[], port = 0): Promise<Relay> {
  const child = xgunOf(cli, ['serve', '--port', String(port), ...flags]);
  const url = /ws:\S+/.exec(await child.line('listening on ws:'))?.[0] as string;
  return { url, port: Number(new URL(url).port), kill: (signal) => child.kill(signal) };
}
