import { entryPoints } from '../workspace.js';
import { type Declared, isInternal, type Meaning, Modules, nameOf, type Part, type Syntax } from './modules.js';
import type { Declaration, TypeReport } from './report.js';
import { type Refer, TypeText } from './type-text.js';

const VALUES = ['VariableDeclarator', 'TSDeclareFunction', 'ClassDeclaration'];

const hasValue = (meaning: Meaning): boolean =>
  !('declared' in meaning) || meaning.declared.parts.some(({ node }) => VALUES.includes(node.type));

const isOffered = (member: Syntax): boolean =>
  !isInternal(member) && !member.accessibility && member.key?.type !== 'PrivateName';

/** Reports the types of a built repository. */
export function recordTypes(root: string): TypeReport {
  return new Recorder(root).report;
}

class Recorder {
  readonly report: TypeReport = { exports: {}, declarations: {} };
  readonly #entries: Map<string, string>;
  readonly #modules: Modules;
  /** Where an app can import each declaration from. */
  readonly #homes = new Map<Declared, { from: string; name: string; isTypeOnly: boolean }>();
  readonly #names = new Map<Declared, string>();

  constructor(root: string) {
    this.#entries = entryPoints(root);
    this.#modules = new Modules(this.#entries);
    const offered = [...this.#entries].map(([from, file]) => ({ from, file, all: this.#modules.exportsOf(file) }));
    for (const { from, file, all } of offered) {
      for (const [name, { meaning, isTypeOnly }] of all) {
        if (!('declared' in meaning)) continue;
        const isOwn = meaning.declared.parts[0]?.file.startsWith(file.replace(/(?<=[/\\]dist[/\\]).*/, ''));
        if (isOwn && !this.#homes.has(meaning.declared)) this.#homes.set(meaning.declared, { from, name, isTypeOnly });
      }
    }
    for (const { from, all } of offered) {
      const names = [...all].map(([name, { meaning, isTypeOnly }]) => [
        name,
        (isTypeOnly || !hasValue(meaning) ? 'type ' : '') + this.#nameFor(meaning, name),
      ]);
      this.report.exports[from] = Object.fromEntries(names);
    }
  }

  #nameFor(meaning: Meaning, exportedAs: string): string {
    if ('declared' in meaning) return this.#record(meaning.declared);
    this.report.declarations[`$${exportedAs}`] = { value: this.#refer(meaning, 'value') };
    return `$${exportedAs}`;
  }

  readonly #refer: Refer = (meaning, use) => {
    if ('namespace' in meaning) {
      const [from] = [...this.#entries].find(([, file]) => file === meaning.namespace) ?? [];
      if (from) return `typeof import('${from}')`;
      const values = [...this.#modules.exportsOf(meaning.namespace)].filter(
        ([, inner]) => !inner.isTypeOnly && hasValue(inner.meaning),
      );
      return `{ ${values.map(([name, inner]) => `${name}: ${this.#refer(inner.meaning, 'value')}`).join('; ')} }`;
    }
    const home = 'from' in meaning ? { ...meaning, isTypeOnly: false } : this.#homes.get(meaning.declared);
    if ('declared' in meaning && (!home || use === 'base' || (use === 'value' && home.isTypeOnly))) {
      return (use === 'value' ? 'typeof ' : '') + this.#record(meaning.declared);
    }
    return `${use === 'value' ? 'typeof ' : ''}import('${home?.from}').${home?.name}`;
  };

  /** Adds a declaration to the report, under a name that is its alone. */
  #record(declared: Declared): string {
    const known = this.#names.get(declared);
    if (known) return known;
    let name = declared.name;
    for (let count = 2; name in this.report.declarations || name in globalThis; count++) {
      name = `${declared.name}$${count}`;
    }
    const declaration: Declaration = {};
    this.#names.set(declared, name);
    this.report.declarations[name] = declaration;
    for (const part of declared.parts) this.#add(declaration, declared, part);
    const inherited = new Set(this.#inherited(declared).filter((member) => !this.#own(declared).includes(member)));
    if (inherited.size > 0) declaration.inherited = [...inherited];
    return name;
  }

  #add(declaration: Declaration, declared: Declared, part: Part): void {
    const { node } = part;
    const text = new TypeText(this.#modules, part, this.#refer);
    if (node.type === 'VariableDeclarator') {
      declaration.value = node.init ? typeof node.init.value : text.annotation(node.id);
      return;
    }
    if (node.type === 'TSDeclareFunction') {
      declaration.value = withSignature(declaration.value, text.signature(node));
      return;
    }
    if (node.typeParameters) {
      const names = node.typeParameters.params.map(({ name }: Syntax) => name);
      declaration.generics ??= { declared: text.of(node.typeParameters), names };
    }
    if (node.type === 'TSTypeAliasDeclaration') {
      declaration.alias = text.of(node.typeAnnotation);
      if (node.typeAnnotation.type === 'TSUnionType') declaration.isUnion = true;
      return;
    }

    const names = declaration.generics?.names;
    declaration.self = this.#refer({ declared }, 'type') + (names ? `<${names.join(', ')}>` : '');
    const bases = node.superClass
      ? [text.of(node.superClass, node.superTypeParameters ?? node.superClass)]
      : (node.extends ?? []).map((base: Syntax) => text.of(base));
    if (bases.length > 0) declaration.bases = [...(declaration.bases ?? []), ...bases];
    declaration.members ??= {};
    const statics: Record<string, string> = {};
    const constructors: string[] = [];
    for (const member of node.body.body.filter(isOffered)) {
      if (member.kind === 'constructor') constructors.push(text.parameters(member));
      else if (member.key) addMember(member.static ? statics : declaration.members, member, text);
      else declaration.signatures = [...(declaration.signatures ?? []), text.of(member).replace(/;$/, '')];
    }
    if (node.type !== 'ClassDeclaration') return;
    if (!node.superClass && !node.body.body.some(({ kind }: Syntax) => kind === 'constructor')) constructors.push('()');
    const lines = [
      ...(node.abstract ? [] : constructors).map(
        (list) => `new ${text.of(node.typeParameters)}${list}: ${declaration.self}`,
      ),
      ...Object.entries(statics).map(([name, type]) => `${name}: ${type}`),
    ];
    declaration.value = `{ ${lines.join('; ')} }`;
  }

  #own({ parts }: Declared): string[] {
    return parts
      .flatMap(({ node }) => node.body?.body ?? [])
      .filter((member) => isOffered(member) && member.key && !member.static && member.kind !== 'constructor')
      .map(keyOf);
  }

  #inherited({ parts }: Declared): string[] {
    return parts.flatMap(({ node, file }) =>
      (node.superClass ? [node.superClass] : (node.extends ?? [])).flatMap((base: Syntax) => {
        const meaning = this.#modules.lookUp(file, (base.expression ?? base).name);
        if (!meaning || !('declared' in meaning)) return [];
        return [...this.#own(meaning.declared), ...this.#inherited(meaning.declared)];
      }),
    );
  }
}

const keyOf = ({ computed, key }: Syntax): string =>
  computed ? `[${key.name ?? `Symbol.${key.property.name}`}]` : nameOf(key);

const withSignature = (overloads: string | undefined, signature: string): string =>
  overloads ? `${overloads.slice(0, -2)}; ${signature} }` : `{ ${signature} }`;

function addMember(members: Record<string, string>, member: Syntax, text: TypeText): void {
  if (member.kind === 'set') return;
  const name = keyOf(member) + (member.optional ? '?' : '');
  if (member.kind === 'method') {
    members[name] = withSignature(Object.hasOwn(members, name) ? members[name] : undefined, text.signature(member));
  } else members[name] = member.value ? typeof member.value.value : text.annotation(member);
}
