import { type Entry, entrySize, keyId } from '@x/graph';

/** Some fields of one node. The cache merges, and watchers and subscribers are found, a patch at a time. */
export interface NodePatch {
  readonly soul: string;
  /** Never empty. */
  readonly entries: readonly Entry[];
}

/** Groups each run of entries that share a soul. The entries of a single node are not copied. */
export function toPatches(entries: readonly Entry[]): NodePatch[] {
  let patches: NodePatch[] | undefined;
  for (let start = 0, end = 0; start < entries.length; start = end) {
    const { soul } = entries[end++] as Entry;
    while (end < entries.length && (entries[end] as Entry).soul === soul) end++;
    const patch = { soul, entries: end - start === entries.length ? entries : entries.slice(start, end) };
    // A list that starts empty reserves room for many more, and most writes are to one node.
    if (patches) patches.push(patch);
    else patches = [patch];
  }
  return patches ?? [];
}

/** Equal for the copies of one entry. */
export function versionId(entry: Pick<Entry, 'soul' | 'field' | 'state'>): string {
  return `${entry.state} ${keyId(entry)}`;
}

export function sizeOf(entries: readonly Entry[]): number {
  let size = 0;
  for (let index = 0; index < entries.length; index++) size += entrySize(entries[index] as Entry);
  return size;
}
