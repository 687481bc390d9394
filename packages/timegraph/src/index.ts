export type { Bound, Time } from './arguments.js';
export type { TimeRecord } from './reader.js';
export { time, timeline } from './time.js';
export type { RecordCallback, RecordOptions, Timeline, TimelineOptions } from './timeline.js';
export type { TimeWindow } from './window.js';
export type { WindowState } from './window-state.js';
export type { RecordId } from './write.js';
