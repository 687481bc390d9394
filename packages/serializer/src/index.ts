export { type DeserializeOptions, deserialize } from './deserialize.js';
export { Draft, type DraftOptions, type Path, receivedSoul, toDrafts } from './draft.js';
export {
  flatEntries,
  type Held,
  isFreshBefore,
  type Lookup,
  nameDrafts,
  serialize,
  soulBelow,
  toEntries,
} from './serialize.js';
