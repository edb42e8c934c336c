import { formatName } from '../assembly/format-name.ts';
import { quote } from '../io/failures.ts';

/*
 * A name scheme gives the name of block n. Its first character separates a C format from one expression for each
 * conversion: `|dir%d/block%03d|n/8|n`. Operators have no precedence, `#a[i]` is an integer from an array, `$a[i]` a
 * name from a list, and a choice is written `test?yes:no:`.
 */

type Value = number | string;
export type SchemeArrays = Map<string, ArrayLike<Value>>;

const MAX_LENGTH = 4096;
const TOKEN = /\d+|'[^']*'|[#$][^[]+\[|\S/g;
const OPERATORS: Record<string, ((a: number, b: number) => number) | undefined> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b),
  '%': (a, b) => a % b,
  '|': (a, b) => a | b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
};

/** The arrays that a scheme reads, each with its `#` or `$`. */
export function arraysOfScheme(scheme: string): string[] {
  const expressions = scheme.slice(1).split(scheme[0]).slice(1);
  return [...new Set(expressions.flatMap((expression) => expression.match(/[#$][^[]+(?=\[)/g) ?? []))];
}

export function nameFromScheme(scheme: string, n: number, arrays: SchemeArrays): string {
  // A scheme with no conversion may be the bare name.
  if (!scheme.includes('%') && /^[\w./]/.test(scheme)) return scheme;
  const [format, ...expressions] = scheme.slice(1).split(scheme[0]);
  return formatName(format, (index) => {
    const value = scheme.length > MAX_LENGTH ? undefined : evaluate(expressions[index] ?? '', n, arrays);
    if (typeof value === 'string' || Number.isInteger(value)) return value as Value;
    throw new Error(`the name scheme ${quote(scheme)} gives no name for block ${n}`);
  });
}

function evaluate(expression: string, n: number, arrays: SchemeArrays): Value | undefined {
  const tokens = (expression.match(TOKEN) ?? []).reverse();
  const operand = (): Value | undefined => {
    const token = tokens.pop() ?? '';
    if (token === 'n') return n;
    if (token === '(') return upToClosing();
    if (token[0] === "'") return token.slice(1, -1);
    if (token.endsWith('[')) {
      const index = Number(upToClosing());
      return arrays.get(token.slice(0, -1))?.[index];
    }
    return /^\d/.test(token) ? Number(token) : undefined;
  };
  const upToClosing = (): Value | undefined => {
    let value = operand();
    for (let token = tokens.pop(); token !== undefined && !')]:'.includes(token); token = tokens.pop()) {
      if (token === '?') {
        const [yes, no] = [upToClosing(), upToClosing()];
        value = value ? yes : no;
      } else value = OPERATORS[token]?.(Number(value), Number(operand()));
    }
    return value;
  };
  return upToClosing();
}
