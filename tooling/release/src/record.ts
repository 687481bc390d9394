// Usage: node tooling/release/dist/record.js CLONE. Writes the fixtures from a built clone of the release.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { recordTypes } from './api/record.js';
import { surfaceOf } from './api/surface.js';
import { bundleRelease } from './build.js';
import { recordStores } from './stores/record.js';
import { fixture } from './workspace.js';

if (!process.argv[2]) throw new Error('Give the folder of a built clone of the release');
const clone = resolve(process.argv[2]);

writeFileSync(fixture('types.json'), `${JSON.stringify(recordTypes(clone), null, 2)}\n`);
writeFileSync(fixture('surface.txt'), `${(await surfaceOf(clone)).join('\n')}\n`);
await bundleRelease(clone);
await recordStores(clone);
// The servers and the browser end with this process.
process.exit();
