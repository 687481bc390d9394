// An entry point of its own, so that a script-tag add-on bundles what it uses of this and gun.js does not carry it.
export { LiveRange, type LiveRangeOptions, type RangeSnapshot } from './queries/live-range.js';
export { RangeFeed, type RangeFeedListener } from './queries/range-feed.js';
export { leastKnown, type RangeItem, type RangeSource, type Watch } from './queries/range-source.js';
export { type ReadRangeOptions, readRange } from './queries/read-range.js';
export { rememberNeighbours } from './queries/remember-neighbours.js';
