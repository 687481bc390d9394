// Usage: node tooling/layers/check.mjs [repository]. Prints one line for each breach of rules.mjs, and fails if any.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { cycleFaults, fileNamed } from './cycles.mjs';
import { IMPURE_GLOBALS, layerOf, mayUse } from './rules.mjs';
import { scan } from './scan.mjs';

const root = process.argv[2] ?? fileURLToPath(new URL('../..', import.meta.url));
const read = (path) => readFileSync(join(root, path), 'utf8');
const list = (folder, options) =>
  (existsSync(join(root, folder)) ? readdirSync(join(root, folder), options) : []).map(
    (name) => `${folder}/${name.replaceAll(sep, '/')}`,
  );

const workspace = ['packages', 'apps', 'tooling']
  .flatMap((group) => list(group))
  .filter((folder) => existsSync(join(root, folder, 'package.json')))
  .map((folder) => {
    const manifest = JSON.parse(read(`${folder}/package.json`));
    const { name, dependencies, peerDependencies, optionalDependencies, devDependencies } = manifest;
    const needs = Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies });
    const layer = layerOf(folder);
    // Tooling is never installed by users, so its development dependencies are always there.
    const declared = layer?.name === 'tooling' ? [...needs, ...Object.keys(devDependencies ?? {})] : needs;
    return { folder, name, layer, needs, declared };
  });

/** By source file, the specifiers that it imports. Filled as the files are checked. */
const specifiersOf = new Map();

function dependencyFault({ layer }, name) {
  const used = workspace.find((other) => other.name === name);
  if (used?.layer && !mayUse(layer, used.layer)) return `${layer.name} may not use ${name} (${used.layer.name})`;
  if (!used && name.startsWith('@x/')) return `${name} is not in the workspace`;
  if (!used && layer.core) return `a core package may not use the third-party ${name}`;
}

function importFault(user, file, specifier) {
  if (specifier.startsWith('.') || specifier.startsWith('/')) {
    const staysInside = specifier[0] === '.' && posix.join(file, '..', specifier).startsWith(`${user.folder}/`);
    return staysInside ? undefined : `${specifier} is outside the package`;
  }
  if (specifier.startsWith('node:') || isBuiltin(specifier)) {
    return user.layer.pure ? `${user.name} may not import ${specifier}` : undefined;
  }
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  if (name === user.name || name.startsWith('#')) return undefined;
  return dependencyFault(user, name) ?? (user.declared.includes(name) ? undefined : `${name} is not a dependency`);
}

function* sourceFaults(user, file) {
  try {
    const { imports, reads } = scan(read(file), file);
    specifiersOf.set(
      file,
      imports.map(({ name }) => name),
    );
    for (const { name, line } of imports) yield [`${file}:${line}`, importFault(user, file, name)];
    for (const { name, line } of user.layer.pure ? reads : []) {
      if (IMPURE_GLOBALS.has(name)) yield [`${file}:${line}`, `${user.name} may not use the global ${name}`];
    }
  } catch (error) {
    yield [file, `cannot be read: ${error.message}`];
  }
}

function* packageFaults(user) {
  if (!user.layer) return yield [user.folder, 'has no layer in tooling/layers/rules.mjs'];
  for (const name of user.needs) yield [`${user.folder}/package.json`, dependencyFault(user, name)];
  for (const file of list(`${user.folder}/src`, { recursive: true })) {
    if (/\.[cm]?[jt]sx?$/.test(file)) yield* sourceFaults(user, file);
  }
}

const faults = workspace.flatMap((user) => [...packageFaults(user)]).filter(([, fault]) => fault);
const importsOf = new Map(
  [...specifiersOf].map(([file, names]) => [file, names.flatMap((name) => fileNamed(file, name, specifiersOf) ?? [])]),
);
// The allowed cycles name files, so they come from the repository that is being checked.
const rules = join(root, 'tooling/layers/rules.mjs');
const { ALLOWED_CYCLES = [] } = existsSync(rules) ? await import(pathToFileURL(rules)) : {};
faults.push(...cycleFaults(importsOf, ALLOWED_CYCLES));
if (workspace.length === 0) faults.push([root, 'holds no packages']);
for (const [place, fault] of faults) console.error(`${place}: ${fault}`);
if (faults.length > 0) process.exitCode = 1;
else console.log(`${workspace.length} packages keep to their layers, and their imports run one way.`);
