/** The types that the generated checks are written in. */
export const HELPERS = `
type Fits<Given extends Wanted, Wanted> = Given;
type None<Names extends never> = Names;
type IsAny<T> = 0 extends 1 & T ? true : false;
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
// An index signature would answer for any name.
type Named<T> = T extends unknown ? keyof { [K in keyof T as string extends K ? never : K]: 1 } & string : never;
type At<T, K> = T extends unknown ? (K extends keyof T ? T[K] : never) : never;
type Calls<F> = F extends { (...a: infer A): infer P; (...b: infer B): infer Q; (...c: infer C): infer R; (...d: infer D): infer S }
  ? { 0: At<A | B | C | D, '0'>; 1: At<A | B | C | D, '1'>; 2: At<A | B | C | D, '2'>; 3: At<A | B | C | D, '3'> }
  : F extends new (...a: infer A) => unknown ? { 0: At<A, '0'>; 1: At<A, '1'>; 2: At<A, '2'>; 3: At<A, '3'> } : never;

// A type still fits when it has lost an optional member, or has become any. This gives the paths of such losses.
type Lost<Was, Now, Depth extends 1[] = []> =
  Depth['length'] extends 3 ? never
  : Same<Was, Now> extends true ? never
  : IsAny<Was> extends true ? never
  : IsAny<Now> extends true ? (Depth extends [] ? 'its type' : never)
  : unknown extends Now ? never
  : LostInside<Was, Now, [...Depth, 1]>;
type LostInside<Was, Now, Depth extends 1[]> =
  Was extends readonly unknown[] | PromiseLike<unknown> | string ? never
  : Was extends Function ? { [N in 0 | 1 | 2 | 3]: \`argument \${N}: \${Lost<Calls<Was>[N], Calls<Now>[N], Depth>}\` }[0 | 1 | 2 | 3]
  : Was extends object
    ? { [K in Named<Was>]: K extends Named<Now> ? \`\${K}.\${Lost<At<Was, K>, At<Now, K>, Depth>}\` : K }[Named<Was>]
    : never;

// Generic types are compared for untyped data, and for this.
interface Sample { name: string; age: number; friend: Sample; posts: Record<string, { text: string }> }
`;

/** The schema's types are marked by two symbols that are not exported. These lines get hold of today's. */
export const SCHEMA_SYMBOLS = `
declare const types: Extract<keyof import('@x/chain').Ref, symbol>;
const mappedRef = (null! as import('@x/chain').Ref<Sample>).map(() => 1);
declare const mapped: keyof (typeof mappedRef)[typeof types]['value'];
`;
