import { makersOf } from './directions.js';
import { HELPERS, SCHEMA_SYMBOLS } from './helpers.js';
import type { Declaration, TypeReport } from './report.js';

/** A line of TypeScript, and what has changed if it does not compile. */
export type Check = [about: string, code: string];

const quoted = (name: string): string => (name.startsWith('[') ? name : JSON.stringify(name));
const bare = (member: string): string => member.replace(/\?$/, '');
const prepend = (first: string, list: string): string => (list ? `<${first}, ${list.slice(1)}` : `<${first}>`);

/** A program that compiles only if today's packages offer all that the report lists. */
export function checksOf({ exports, declarations }: TypeReport): Check[] {
  const preamble = HELPERS + ('Typed' in declarations ? SCHEMA_SYMBOLS : '');
  const checks = preamble.split('\n').map((line): Check => ['the helpers', line]);
  for (const [name, declaration] of Object.entries(declarations)) {
    if (declaration.value !== 'unique symbol') checks.push([`${name}, as released`, declare(name, declarations)]);
  }
  // What several specifiers export is looked into under the first.
  const seen = new Set<string>();
  for (const [from, names] of Object.entries(exports)) {
    checks.push([from, `import type {} from '${from}';`]);
    for (const [exported, entry] of Object.entries(names)) {
      const name = entry.replace('type ', '');
      const declaration = declarations[name] as Declaration;
      const about = `${from} ${exported}`;
      const types: Check[] = [];
      if (name === entry) types.push(...compare(about, `typeof ${name}`, `(typeof import('${from}'))['${exported}']`));
      else checks.push([about, `import type { ${exported} as _${checks.length} } from '${from}';`]);
      if ((declaration.alias ?? declaration.members) && !seen.has(name)) {
        seen.add(name);
        types.push(...typeChecks(about, name, `import('${from}').${exported}`, declaration));
      }
      for (const [what, type] of types) checks.push([what, `type _${checks.length} = ${type};`]);
    }
  }
  return checks;
}

/** A class or interface comes as two types. `Name$for` takes `This` first, so that an heir can give its own. */
function declare(name: string, declarations: TypeReport['declarations']): string {
  const { value, generics, alias, self, bases = [], signatures = [], members = {} } = declarations[name] as Declaration;
  const parameters = generics?.declared.replaceAll('in out ', '') ?? '';
  const constant = value ? `declare const ${name}: ${value}; ` : '';
  if (!self) return constant + (alias ? `type ${name}${parameters} = ${alias};` : '');

  const lines = Object.entries(members).map(
    ([member, type]) => `${quoted(bare(member))}${member.endsWith('?') ? '?' : ''}: ${type}`,
  );
  const inherited = bases.map((base) => {
    const [, baseName = '', list = ''] = /^([\w$]+)(<.*>)?$/.exec(base) ?? [];
    return declarations[baseName]?.self ? `${baseName}$for${prepend('This', list)}` : base;
  });
  const body = [...inherited, `{ ${[...signatures, ...lines].join('; ')} }`].join(' & ');
  const heir = declarations[name]?.inherited?.includes('[types]') ? 'This extends Typed<unknown>' : 'This';
  const own = `${name}$for<${[self, ...(generics?.names ?? [])].join(', ')}>`;
  return `${constant}type ${name}$for${prepend(heir, parameters)} = ${body}; interface ${name}${parameters} extends ${own} {}`;
}

function compare(about: string, was: string, now: string, { apps, we } = { apps: false, we: true }): Check[] {
  const types = [`None<Lost<${was}, ${now}>>`, we && `Fits<${now}, ${was}>`, apps && `Fits<${was}, ${now}>`];
  return types.flatMap((type): Check[] => (type ? [[about, type]] : []));
}

function* typeChecks(about: string, name: string, today: string, declaration: Declaration): Iterable<Check> {
  const { generics, members = {}, inherited = [], isUnion } = declaration;
  const makers = makersOf(name, isUnion);
  const samples = generics
    ? ['any', 'Sample'].map((first) => `<${generics.names.map((_, n) => (n ? 'any' : first))}>`)
    : [''];
  for (const sample of samples) {
    const [was, now] = [name + sample, today + sample];
    for (const member of [...Object.keys(members).map(bare), ...inherited].filter((key) => !key.startsWith('['))) {
      yield [`${about}.${member}`, `None<Exclude<${quoted(member)}, Named<${now}>>>`];
      yield* compare(`${about}.${member}`, `${was}[${quoted(member)}]`, `${now}[${quoted(member)}]`, makers);
    }
    // This finds what no member shows: signatures, aliases, and members that have become required.
    yield* compare(about, was, now, makers);
  }
}
