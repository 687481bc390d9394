import { type Chain, type Delivery, type ListenOptions, listen } from '@x/chain';

/**
 * `listen`, for a hook that shows a value and its completeness in one render. `onComplete` is called just after the
 * delivery that it belongs to, so the hook takes `delivery.complete` first. If the two then disagree, as when the state
 * changed and changed back in between, `onComplete` is called again to correct it.
 */
export function listenWithCompleteness(
  chain: Chain,
  options: ListenOptions & { onComplete(complete: boolean): void },
  callback: (delivery: Delivery) => void,
): () => void {
  let isComplete = false;
  let isStopped = false;
  const onComplete = (complete: boolean): void => {
    isComplete = complete;
    if (!isStopped) options.onComplete(complete);
  };
  const stop = listen(chain, { ...options, onComplete }, (delivery) => {
    callback(delivery);
    if (!!delivery.complete === isComplete) return;
    // Two microtasks later, as the listener's own call takes one.
    Promise.resolve()
      .then()
      .then(() => onComplete(isComplete));
  });
  return () => {
    isStopped = true;
    stop();
  };
}
