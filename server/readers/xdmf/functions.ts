import { concatenated, interleaved, type LazyArray, lazyArray, mapped } from '../assembly/lazy-array.ts';
import { quote } from '../io/failures.ts';

/* The expressions of a Function item: $0 is its first array. JOIN interleaves at commas and appends at semicolons. */

type Operand = LazyArray | number;
type Operator = (a: number, b: number) => number;

const MAX_LENGTH = 2000;
const TOKEN = /\$\d+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[a-z]\w*|\S/g;
const FUNCTIONS = new Map(
  (['abs', 'sqrt', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'log', 'exp'] as const).map((name) => [
    name as string,
    Math[name],
  ]),
);
const BY_PRECEDENCE: Map<string, Operator>[] = [
  new Map([
    ['+', (a, b) => a + b],
    ['-', (a, b) => a - b],
  ]),
  new Map([
    ['*', (a, b) => a * b],
    ['/', (a, b) => a / b],
  ]),
];

export function evaluateFunction(expression: string, arrays: LazyArray[]): LazyArray {
  const unsupported = (): Error => new Error(`the function ${quote(expression)} is not supported`);
  if (expression.length > MAX_LENGTH) throw unsupported();
  const tokens = (expression.toLowerCase().match(TOKEN) ?? []).reverse();
  const take = (token: string): boolean => tokens.at(-1) === token && tokens.pop() !== undefined;
  const asArray = (operand: Operand): LazyArray => {
    if (typeof operand === 'number') throw unsupported();
    return operand;
  };
  const binary = (level: number): Operand => {
    if (level === BY_PRECEDENCE.length) return single();
    let left = binary(level + 1);
    for (;;) {
      const operator = BY_PRECEDENCE[level].get(tokens.at(-1) ?? '');
      if (!operator) return left;
      tokens.pop();
      left = combined(left, binary(level + 1), operator);
    }
  };
  const list = (): Operand => {
    const groups: Operand[][] = [];
    do {
      const group = [binary(0)];
      while (take(',')) group.push(binary(0));
      groups.push(group);
    } while (take(';'));
    if (groups.flat().length === 1) return groups[0][0];
    return concatenated(groups.map((group) => interleaved(spread(group).map(asArray))));
  };
  const single = (): Operand => {
    if (take('-')) return combined(0, single(), (_, b) => -b);
    const token = tokens.pop() ?? '';
    if (/^[\d.]+/.test(token) && token !== '.') return Number(token);
    if (token[0] === '$' && arrays[Number(token.slice(1))]) return arrays[Number(token.slice(1))];
    const apply = FUNCTIONS.get(token);
    if (token !== '(' && !((apply || token === 'join') && take('('))) throw unsupported();
    const value = list();
    if (!take(')')) throw unsupported();
    return apply ? combined(value, 0, apply) : value;
  };
  const result = asArray(list());
  if (tokens.length > 0) throw unsupported();
  return result;
}

/** A number among arrays, as in JOIN($0, $1, 0), stands for as many as they have. */
function spread(operands: Operand[]): Operand[] {
  const array = operands.find((operand) => typeof operand !== 'number');
  return operands.map((operand) =>
    array && typeof operand === 'number'
      ? lazyArray(array.length, async (_, count) => new Float64Array(count).fill(operand))
      : operand,
  );
}

function combined(a: Operand, b: Operand, operator: Operator): Operand {
  if (typeof a === 'number') return typeof b === 'number' ? operator(a, b) : mapped(b, (value) => operator(a, value));
  if (typeof b === 'number') return mapped(a, (value) => operator(value, b));
  if (a.length !== b.length && a.length !== 1 && b.length !== 1) {
    throw new Error(`a function combines arrays of ${a.length} and ${b.length} values`);
  }
  return lazyArray(Math.max(a.length, b.length), async (first, count, signal) => {
    const read = (array: LazyArray): ReturnType<LazyArray['read']> =>
      array.length === 1 ? array.read(0, 1) : array.read(first, count, signal);
    const [left, right] = [await read(a), await read(b)];
    return new Float64Array(count).map((_, i) => operator(left[i] ?? left[0], right[i] ?? right[0]));
  });
}
