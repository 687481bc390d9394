import type { Entry } from '@x/graph';

/** 128 bits, as four lanes that are added separately. A set's fingerprint is the sum of its entries' hashes. */
export type Fingerprint = Int32Array;

const HEADER_BYTES = 32;
const MULTIPLIERS = [0x239b961b, 0xab0e9789, 0x38b34ae5, 0xa1e38b93] as const;
const ROTATIONS = [19, 17, 15, 13] as const;
const INCREMENTS = [0x561ccd1b, 0x0bcaa747, 0x96cd1c35, 0x32ac3b17] as const;

const scratch = new DataView(new ArrayBuffer(4096));
const lanes = new Int32Array(4);

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

export function newFingerprint(): Fingerprint {
  return new Int32Array(4);
}

export function addFingerprint(sum: Fingerprint, other: Fingerprint): void {
  for (let lane = 0; lane < 4; lane++) sum[lane] = (sum[lane] as number) + (other[lane] as number);
}

export function fingerprintText(sum: Fingerprint): string {
  return Array.from(sum, (lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
}

/**
 * Adds MurmurHash3 (x86, 128 bits, seeded with `salt`) of these little-endian bytes: state and number (doubles);
 * type, and the lengths of soul, field and text (32 bits each); those three in UTF-16; zeros to a multiple of 16.
 */
export function addEntry(sum: Fingerprint, { soul, field, value, state }: Entry, salt: number): void {
  const isLink = typeof value === 'object' && value !== null;
  const text = isLink ? value['#'] : typeof value === 'string' ? value : '';
  const type = isLink ? 4 : value === null ? 0 : typeof value === 'boolean' ? 1 : typeof value === 'number' ? 2 : 3;
  const size = (HEADER_BYTES + 2 * (soul.length + field.length + text.length) + 15) & ~15;
  const bytes = size > scratch.byteLength ? new DataView(new ArrayBuffer(size)) : scratch;
  // Adding zero turns a negative zero into the zero that it becomes in JSON.
  bytes.setFloat64(0, state + 0, true);
  bytes.setFloat64(8, type === 1 || type === 2 ? Number(value) + 0 : 0, true);
  bytes.setUint32(16, type, true);
  let offset = HEADER_BYTES;
  [soul, field, text].forEach((part, index) => {
    bytes.setUint32(20 + 4 * index, part.length, true);
    for (let unit = 0; unit < part.length; unit++, offset += 2) bytes.setUint16(offset, part.charCodeAt(unit), true);
  });
  for (; offset < size; offset += 2) bytes.setUint16(offset, 0);
  murmur(bytes, size, salt);
  addFingerprint(sum, lanes);
}

/** Leaves the hash in `lanes`. `size` is a multiple of 16. */
function murmur(bytes: DataView, size: number, seed: number): void {
  lanes.fill(seed);
  for (let offset = 0; offset < size; offset += 4) {
    const lane = ((offset >> 2) & 3) as 0 | 1 | 2 | 3;
    const next = ((lane + 1) & 3) as 0 | 1 | 2 | 3;
    const word = rotate(Math.imul(bytes.getInt32(offset, true), MULTIPLIERS[lane]), 15 + lane);
    const mixed = rotate((lanes[lane] as number) ^ Math.imul(word, MULTIPLIERS[next]), ROTATIONS[lane]);
    lanes[lane] = Math.imul(mixed + (lanes[next] as number), 5) + INCREMENTS[lane];
  }
  for (let lane = 0; lane < 4; lane++) lanes[lane] = (lanes[lane] as number) ^ size;
  crossLanes();
  for (let lane = 0; lane < 4; lane++) {
    let word = lanes[lane] as number;
    word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    lanes[lane] = word ^ (word >>> 16);
  }
  crossLanes();
}

function crossLanes(): void {
  for (let lane = 1; lane < 4; lane++) lanes[0] = (lanes[0] as number) + (lanes[lane] as number);
  for (let lane = 1; lane < 4; lane++) lanes[lane] = (lanes[lane] as number) + (lanes[0] as number);
}
