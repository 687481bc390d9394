import type { GunError } from '@x/graph';
import { type Context, closedError } from './context.js';
import { Listener, type ListenOptions } from './listener.js';
import type { Delivery } from './place.js';
import { type Step, toPath } from './step.js';

/** What is at one place, once earlier writes have landed and the store and peers have answered. */
export function readOnce(
  context: Context,
  steps: readonly Step[],
  { wantsPlace, check }: Pick<ListenOptions, 'wantsPlace' | 'check'>,
): Promise<Delivery> {
  return new Promise((resolve, reject) => {
    toPath(steps);
    if (context.isClosed) throw closedError();
    const onError = (error: GunError): void => {
      listener.off();
      reject(error);
    };
    const options = { isOnce: true, wantsAbsence: true, wantsPlace, check, onError };
    const listener = new Listener(context, steps, options, resolve);
    context.reads.add(onError);
    listener.onOff = () => context.reads.delete(onError);
    listener.startAfterWrites();
  });
}
