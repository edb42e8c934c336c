import type { BinaryOperator, Elsewhere } from './syntax.ts';

export type Constant = number | string | (number | string)[];

/** An expression with its names looked up and its arguments checked. A term that is used twice is one object. */
export type Term = {
  /** 0 for a mesh, a material or a constant argument. Null where only another file can tell. */
  components: number | null;
  /** Absent when the value is the same everywhere. */
  mesh?: string;
} & (
  | { kind: 'number'; value: number }
  | { kind: 'constant'; value: Constant }
  | { kind: 'variable' | 'material'; name: string }
  | { kind: 'mesh' }
  /**
   * To be evaluated on its own mesh, perhaps of another file or time. `text` is a name or an expression, and
   * `within` lists the definitions that it stands in.
   */
  | { kind: 'donor'; text: string; isName: boolean; within: string[]; elsewhere?: Elsewhere }
  /** `name` is a function's first name, an operator, or `negate`, `compose` or `index`. */
  | { kind: 'apply'; name: BinaryOperator | (string & {}); args: Term[] }
);

export function shapeName(components: number | null): string {
  if (components === null) return 'a value';
  if (components === 1) return 'a scalar';
  if (components === 2 || components === 3) return 'a vector';
  return components === 9 ? 'a tensor' : `an array of ${components}`;
}

/** Every distinct term of a tree, each after its arguments. */
export function termsOf(root: Term): Term[] {
  const seen = new Set<Term>();
  const visit = (term: Term): void => {
    if (seen.has(term)) return;
    if (term.kind === 'apply') term.args.forEach(visit);
    seen.add(term);
  };
  visit(root);
  return [...seen];
}
