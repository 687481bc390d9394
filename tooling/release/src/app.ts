import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Log, spawnNode } from '@x/testkit';
import { browserContext, servePages } from '@x/testkit/browser';

// biome-ignore lint/suspicious/noExplicitAny: it belongs to one of two versions of the product, in another process
export type Foreign = any;

/** What an app's tasks share. It starts with `Gun`, and in Node `emit`. */
export type Scope = Record<string, Foreign>;

/** Travels as source text, so it sees only its parameters and globals. The argument and the result are JSON. */
export type Task<Argument, Result> = (scope: Scope, argument: Argument) => Result | Promise<Result>;

/** A process or page that has loaded one version of the product. */
export interface App {
  run<Result, Argument = undefined>(task: Task<Argument, Result>, argument?: Argument): Promise<Result>;
}

export interface NodeApp extends App {
  readonly emitted: Log<unknown>;
  kill(): Promise<unknown>;
}

const PROGRAM = fileURLToPath(new URL('./app-process.js', import.meta.url));

/** As text, because a lone surrogate does not survive every way into a page and out. */
const expressionFor = (task: Task<never, unknown>, argument: unknown): string =>
  `(async () => JSON.stringify({ result: await (${task})(globalThis.scope, ${JSON.stringify(argument)}) }))()`;

/** `gunFile` is the module whose default export is `Gun`. */
export function nodeApp(gunFile: string): NodeApp {
  const child = spawnNode([PROGRAM, gunFile], { ipc: true });
  const emitted = new Log<unknown>('Emitted');
  const replies = new Log<Foreign>('Replies');
  child.process.on('message', (message: Foreign) =>
    'id' in message ? replies.add(message) : emitted.add(message.emitted),
  );
  child.exited.then(() => replies.end(`the app ended: ${child.stderr}`));
  let count = 0;
  return {
    emitted,
    kill: () => child.kill(),
    async run(task, argument) {
      const id = count++;
      child.process.send({ id, expression: expressionFor(task, argument) });
      const isReply = Object.assign((reply: Foreign) => reply.id === id, { toString: () => String(task) });
      const { json, error } = await replies.find(isReply);
      if (error) throw new Error(error);
      return JSON.parse(json).result;
    },
  };
}

/** A page in a fresh profile, with the script-tag build of a built repository. */
export async function pageApp(root: string): Promise<App> {
  const script = ['gun.min.js', 'sea.js', 'lib/time.js']
    .map((name) => readFileSync(join(root, 'packages/gun/dist/scripts', name), 'utf8'))
    .join(';\n');
  const origin = await servePages({
    '/': '<script src="/app.js"></script>',
    '/app.js': `${script}; globalThis.scope = { Gun };`,
  });
  const page = await (await browserContext()).newPage();
  await page.goto(origin);
  return { run: async (task, argument) => JSON.parse(await page.evaluate(expressionFor(task, argument))).result };
}
