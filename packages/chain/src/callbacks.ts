import type { GunError, Value } from '@x/graph';
import type { PutAck, Subscription } from './schema.js';

export type AckCallback = (ack: PutAck, subscription: Subscription) => void;

/** For a callback that is called one time, and so has nothing to end. */
export const SPENT: Subscription = { off: () => {} };

/** `put` describes one field behind the call: its soul, name, value and state. */
export interface FieldMessage<Chain> {
  put: { '#': string; '.': string; ':': Value; '>': number } | undefined;
  get: string;
  $: Chain;
  /** Whether a peer had answered in full. Otherwise the value is what is known here. */
  complete?: boolean;
}

/** What `get(callback)` calls back with: `put` is the data, or `undefined` if there is none. */
export interface DataMessage<Chain> {
  put?: unknown;
  get?: string;
  $?: Chain;
  err?: string;
  complete?: boolean;
}

export type ValueCallback<Chain> = (
  this: Chain,
  value: unknown,
  key: string,
  message: FieldMessage<Chain>,
  subscription: Subscription,
) => unknown;

export type MessageCallback<Chain> = (this: Chain, message: DataMessage<Chain>, subscription: Subscription) => void;

export function toAck(error: GunError | undefined): PutAck {
  if (!error) return { ok: true };
  const { message: err, code } = error;
  // Apps compare this text with GUN's.
  return code === 'TIMEOUT' ? { err: `Error: ${err}`, code, lack: true } : { err, code };
}
