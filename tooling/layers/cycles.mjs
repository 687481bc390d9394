import { posix } from 'node:path';

/** The source file that a relative import names. TypeScript's name the `.js` that they will become. */
export function fileNamed(importer, specifier, files) {
  if (!specifier.startsWith('.')) return undefined;
  const path = posix.join(importer, '..', specifier);
  const stem = path.replace(/\.[cm]?jsx?$/, '');
  const guesses = ['ts', 'tsx', 'mts', 'cts', 'd.ts', 'js', 'jsx'].flatMap((end) => [
    `${stem}.${end}`,
    `${path}/index.${end}`,
  ]);
  return [path, ...guesses].map((guess) => posix.normalize(guess)).find((guess) => files.has(guess));
}

/** The shortest chain of imports from `start` to each file that it reaches, itself included if it is in a cycle. */
function pathsFrom(start, importsOf) {
  const paths = new Map();
  const queue = [[start]];
  for (const path of queue) {
    for (const next of importsOf.get(path.at(-1)) ?? []) {
      if (paths.has(next)) continue;
      paths.set(next, [...path, next]);
      queue.push(paths.get(next));
    }
  }
  return paths;
}

/** Each largest group of files that all reach each other, with the shortest cycle in it. */
function cyclesIn(importsOf) {
  const paths = new Map([...importsOf.keys()].sort().map((file) => [file, pathsFrom(file, importsOf)]));
  const groups = new Map();
  for (const [file, reached] of paths) {
    const files = [...reached.keys()].filter((other) => paths.get(other)?.has(file)).sort();
    if (files[0] !== file) continue;
    const [shortest] = files.map((member) => paths.get(member).get(member)).sort((a, b) => a.length - b.length);
    groups.set(files.join(), { files, shortest });
  }
  return groups;
}

/** Yields `[place, fault]` for each cycle that `allowed` does not excuse, and for each entry there that is not sound. */
export function* cycleFaults(importsOf, allowed) {
  const cycles = cyclesIn(importsOf);
  for (const { files, why } of allowed) {
    const place = `ALLOWED_CYCLES (${files.join(', ')})`;
    if (files.length < 2 || files.length > 3) yield [place, 'only a cycle of two or three files may be allowed'];
    else if (!why?.trim()) yield [place, 'does not say why'];
    else if (!cycles.delete([...files].sort().join())) yield [place, 'is stale: no cycle has just these files'];
  }
  for (const { files, shortest } of cycles.values()) {
    const others = files.filter((file) => !shortest.includes(file));
    const named = (list) => list.map((file) => posix.relative(posix.dirname(shortest[0]), file));
    const rest = others.length > 0 ? `; also caught in it: ${named(others).join(', ')}` : '';
    yield [shortest[0], `import cycle: ${named(shortest).join(' -> ')}${rest}`];
  }
}
