import type { Host } from '../model/host.js';
import { type Limits, overLimit } from '../model/limits.js';

/** Returns a function to call for each message. It throws once there have been too many within a second. */
export function rateLimiter(host: Host, limits: Limits): () => void {
  let count = 0;
  let startMs = host.now();
  return () => {
    const nowMs = host.now();
    if (Math.abs(nowMs - startMs) >= 1000) {
      startMs = nowMs;
      count = 0;
    }
    if (++count > limits.messageRate) throw overLimit(limits, 'messageRate', 'BUSY');
  };
}
