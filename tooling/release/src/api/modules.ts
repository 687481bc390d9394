import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from '@babel/parser';

/** A node of Babel's tree. */
// biome-ignore lint/suspicious/noExplicitAny: the tree is walked by slot name, whatever the kind of node
export type Syntax = any;

/** One statement that declares a name, and the file in which its own names are looked up. */
export interface Part {
  readonly node: Syntax;
  readonly file: string;
}

/** All that declares one name: overloads, a value beside its type, and what other files merge in. */
export interface Declared {
  readonly name: string;
  readonly parts: Part[];
}

/** What a name stands for. `from` is a module that is not ours, and `namespace` a whole file of ours. */
export type Meaning = { declared: Declared } | { from: string; name: string } | { namespace: string };

export interface Exported {
  readonly meaning: Meaning;
  readonly isTypeOnly: boolean;
}

interface Module {
  /** With comments blanked out. */
  readonly text: string;
  readonly body: Syntax[];
  readonly declared: Map<string, Declared>;
}

export const isInternal = (node: Syntax): boolean =>
  node.leadingComments?.some(({ value }: Syntax) => value.includes('@internal')) ?? false;

export const nameOf = (node: Syntax): string => node.name ?? node.value;

/** Follows imports and exports through the declaration files of a repository. */
export class Modules {
  readonly #entries: ReadonlyMap<string, string>;
  readonly #modules = new Map<string, Module>();

  constructor(entries: ReadonlyMap<string, string>) {
    this.#entries = entries;
    for (const file of entries.values()) this.#load(file);
    for (const [file, { body }] of this.#modules) {
      for (const block of body.filter(({ type }) => type === 'TSModuleDeclaration')) {
        for (const node of block.body.body) {
          const meaning = this.imported(file, block.id.value, node.id.name);
          if ('declared' in meaning) meaning.declared.parts.push({ node, file });
        }
      }
    }
  }

  textOf(file: string): string {
    return this.#load(file).text;
  }

  /** What a name means inside a file. Nothing for a global. */
  lookUp(file: string, name: string): Meaning | undefined {
    const { declared, body } = this.#load(file);
    const own = declared.get(name);
    if (own) return { declared: own };
    for (const { specifiers, source } of body.filter(({ type }) => type === 'ImportDeclaration')) {
      const found = specifiers.find(({ local }: Syntax) => local.name === name);
      if (!found) continue;
      const whole = found.type === 'ImportNamespaceSpecifier';
      return this.imported(file, source.value, whole ? '*' : found.imported ? nameOf(found.imported) : 'default');
    }
    return undefined;
  }

  imported(file: string, from: string, name: string): Meaning {
    const source = this.#resolve(file, from);
    if (!source) return { from, name };
    if (name === '*') return { namespace: source };
    const found = this.exportsOf(source).get(name);
    if (!found) throw new Error(`${source} does not export ${name}`);
    return found.meaning;
  }

  exportsOf(file: string): Map<string, Exported> {
    const all = new Map<string, Exported>();
    const addOwn = (name: string, local: string, isTypeOnly = false): unknown =>
      all.set(name, { meaning: this.lookUp(file, local) as Meaning, isTypeOnly });

    for (const node of this.#load(file).body.filter((statement) => !isInternal(statement))) {
      const isTypeOnly = node.exportKind === 'type';
      if (node.type === 'ExportDefaultDeclaration') addOwn('default', (node.declaration.id ?? node.declaration).name);
      if (node.type === 'ExportAllDeclaration') {
        for (const [name, inner] of this.exportsOf(this.#resolve(file, node.source.value) as string)) {
          if (name !== 'default' && !all.has(name)) all.set(name, isTypeOnly ? { ...inner, isTypeOnly } : inner);
        }
      }
      if (node.type !== 'ExportNamedDeclaration') continue;
      for (const { id } of declarationsIn(node)) addOwn(id.name, id.name);
      for (const { local, exported, exportKind } of node.specifiers) {
        const meaning = node.source
          ? this.imported(file, node.source.value, local ? nameOf(local) : '*')
          : (this.lookUp(file, local.name) as Meaning);
        all.set(nameOf(exported), { meaning, isTypeOnly: isTypeOnly || exportKind === 'type' });
      }
    }
    return all;
  }

  #resolve(file: string, from: string): string | undefined {
    return from.startsWith('.') ? join(dirname(file), from.replace(/\.js$/, '.d.ts')) : this.#entries.get(from);
  }

  #load(file: string): Module {
    const known = this.#modules.get(file);
    if (known) return known;
    let text = readFileSync(file, 'utf8');
    const { program, comments } = parse(text, { sourceType: 'module', plugins: [['typescript', { dts: true }]] });
    for (const { start, end } of comments as Syntax[]) {
      text = text.slice(0, start) + ' '.repeat(end - start) + text.slice(end);
    }
    const module: Module = { text, body: program.body, declared: new Map() };
    this.#modules.set(file, module);
    for (const node of module.body.flatMap(declarationsIn)) {
      const declared: Declared = module.declared.get(node.id.name) ?? { name: node.id.name, parts: [] };
      declared.parts.push({ node, file });
      module.declared.set(declared.name, declared);
    }
    for (const { source } of module.body) {
      const next = source && this.#resolve(file, source.value);
      if (next) this.#load(next);
    }
    return module;
  }
}

function declarationsIn(statement: Syntax): Syntax[] {
  const node = statement.declaration ?? statement;
  return node.declarations ?? (node.id?.name ? [node] : []);
}
