/**
 * One declaration, as TypeScript text. Where it names an exported type, the text imports that type, so that it means
 * today's: each type is then compared once, and may grow without failing those that mention it.
 */
export interface Declaration {
  /** The type of the function, constant or class itself. */
  value?: string;
  /** The type parameters, as declared, and their names. */
  generics?: { declared: string; names: string[] };
  /** What a type alias stands for. */
  alias?: string;
  isUnion?: true;
  /** For a class or interface: the type that `This` stands for in its members, inherited ones included. */
  self?: string;
  bases?: string[];
  /** Call, construct and index signatures. */
  signatures?: string[];
  /** The type of each member. An optional one's name ends in `?`. */
  members?: Record<string, string>;
  /** The names of the members that come from `bases`. */
  inherited?: string[];
}

export interface TypeReport {
  /** By specifier and exported name: the declaration's name, after `type ` if it is exported without its value. */
  exports: Record<string, Record<string, string>>;
  /** All that is exported, and all that it mentions. */
  declarations: Record<string, Declaration>;
}
