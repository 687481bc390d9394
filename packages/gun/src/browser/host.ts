import type { Host } from '@x/sync';
import { defaultHost, nextTurn } from '../host.js';

export const browserHost: Host = { ...defaultHost, pause: nextTurn };
