import type { Meaning, Modules, Part, Syntax } from './modules.js';

/** Gives the text that stands for a name: as a type, or as the type of its value. */
export type Refer = (meaning: Meaning, use: 'type' | 'value' | 'base') => string;

function* nodesIn(node: Syntax): Iterable<Syntax> {
  if (typeof node?.type !== 'string') return;
  yield node;
  for (const child of Object.values(node).flat()) yield* nodesIn(child);
}

/** Copies pieces of one declaration, with each name replaced by one that means the same outside its file. */
export class TypeText {
  readonly #text: string;
  readonly #edits: { start: number; end: number; text: () => string }[] = [];

  constructor(modules: Modules, { node: root, file }: Part, refer: Refer) {
    this.#text = modules.textOf(file);
    const nodes = [...nodesIn(root)];
    const parameters = nodes.filter(({ type }) => type === 'TSTypeParameter').map(({ name }) => name);
    const edit = (from: Syntax, to: Syntax, text: () => string): unknown =>
      this.#edits.push({ start: from.start, end: to.end, text });
    const first = (name: Syntax): Syntax => (name.left ? first(name.left) : name);
    const meaningOf = ({ name }: Syntax): Meaning | undefined =>
      name && !parameters.includes(name) ? modules.lookUp(file, name) : undefined;

    for (const node of nodes) {
      if (node.type === 'TSThisType') edit(node, node, () => 'This');
      if (node.type === 'TSImportType' && node.qualifier) {
        const name = first(node.qualifier);
        edit(node, name, () => refer(modules.imported(file, node.argument.value, name.name), 'type'));
      }
      const isBase = node.type === 'TSExpressionWithTypeArguments' || node.superClass;
      const named = node.typeName ?? node.exprName ?? (isBase && (node.superClass ?? node.expression));
      const meaning = named && meaningOf(first(named));
      if (!meaning) continue;
      if (!node.exprName) edit(first(named), first(named), () => refer(meaning, isBase ? 'base' : 'type'));
      else edit(node, named, () => refer(meaning, 'value') + (named.right ? `['${named.right.name}']` : ''));
    }
    this.#edits.sort((a, b) => b.start - a.start);
  }

  /** The text from the start of one node to the end of another, on one line. */
  of(from: Syntax, to: Syntax = from): string {
    if (!from) return '';
    let text = this.#text.slice(from.start, to.end);
    for (const edit of this.#edits.filter(({ start, end }) => start >= from.start && end <= to.end)) {
      text = text.slice(0, edit.start - from.start) + edit.text() + text.slice(edit.end - from.start);
    }
    return text.replace(/\s+/g, ' ');
  }

  annotation(node: Syntax): string {
    return this.of((node.returnType ?? node.typeAnnotation)?.typeAnnotation);
  }

  parameters(node: Syntax): string {
    // A pattern may pick a member that is internal.
    const list = (node.params ?? node.parameters).map((parameter: Syntax, index: number) =>
      parameter.type === 'ObjectPattern'
        ? `_${index}${parameter.optional ? '?' : ''}: ${this.annotation(parameter)}`
        : this.of(parameter),
    );
    return `(${list.join(', ')})`;
  }

  /** A function or method as a call signature, whose parameters the compiler compares strictly. */
  signature(node: Syntax): string {
    return `${this.of(node.typeParameters)}${this.parameters(node)}: ${this.annotation(node)}`;
  }
}
