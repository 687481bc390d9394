// The other end of `nodeApp`: loads one version of `Gun`, and evaluates what it is sent.
import { pathToFileURL } from 'node:url';

const loading = import(pathToFileURL(process.argv[2] as string).href).then(({ default: Gun }) => {
  const scope = { Gun, emit: (emitted: unknown) => process.send?.({ emitted }) };
  Object.assign(globalThis, { scope });
});

process.on('message', async ({ id, expression }: { id: number; expression: string }) => {
  await loading;
  try {
    process.send?.({ id, json: await new Function(`return ${expression}`)() });
  } catch (error) {
    process.send?.({ id, error: String((error as Error).stack ?? error) });
  }
});
process.on('disconnect', () => process.exit());
