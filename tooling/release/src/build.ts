import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { fixture } from './workspace.js';

/** The files to run of one version: the module that exports `Gun`, and the `xgun` command. */
export interface Build {
  readonly gun: string;
  readonly xgun: string;
}

export const buildIn = (root: string): Build => ({
  gun: join(root, 'packages/gun/dist/index.js'),
  xgun: join(root, 'apps/relay/dist/cli.js'),
});

export const RELEASE: Build = { gun: fixture('build/gun.js'), xgun: fixture('build/xgun.js') };

/** Third-party modules stay outside the bundle, which finds them among this package's dependencies. */
export async function bundleRelease(clone: string): Promise<void> {
  rmSync(fixture('build'), { recursive: true, force: true });
  await build({
    absWorkingDir: clone,
    entryPoints: { ...buildIn(clone) },
    outdir: fixture('build'),
    external: ['ioredis', 'isomorphic-ws', 'lmdb', 'mongodb', 'pg', 'pino', 'prom-client', 'ws'],
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
  });
}
