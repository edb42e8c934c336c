import { FarglassError } from '../../shared/errors.ts';
import { shapeName } from '../../shared/expressions/terms.ts';
import { radians } from '../../shared/numbers.ts';
import type { NumericArray } from '../../shared/values.ts';
import {
  aligned,
  type Call,
  constantValue,
  type LocalFunction,
  padVector,
  refuseWhere,
  strideOf,
  type Value,
} from './value.ts';

/** The arguments with one shape between them, or a scalar in its place. */
function conformed(call: Call): ReturnType<typeof aligned> {
  const components = Math.max(...call.values.map((value) => value.components));
  const values = components === 3 ? call.values.map(padVector) : call.values;
  const odd = values.find((value) => value.components !== 1 && value.components !== components);
  if (odd)
    throw new FarglassError(`${call.name} cannot combine ${shapeName(components)} with ${shapeName(odd.components)}.`);
  return aligned({ ...call, values }, components);
}

/** Reads component c of a tuple, with scalars and constants repeated as needed. */
function reader(value: Value): (tuple: number, c: number) => number {
  const { values } = value;
  const stride = strideOf(value);
  return value.components === 1 ? (tuple) => values[tuple * stride] : (tuple, c) => values[tuple * stride + c];
}

interface Guard {
  /** Of the operands, and the result that they gave. */
  isFaulty(a: number, b: number, result: number): boolean;
  message: string;
  hint?: string;
}

function mapScalars(of: (...operands: number[]) => number, first: Value, second: Value, into: NumericArray): void {
  const [a, b, i, j] = [first.values, second.values, strideOf(first), strideOf(second)];
  if (of === Math.sqrt) for (let at = 0; at < into.length; at++) into[at] = Math.sqrt(a[at * i]);
  else for (let at = 0; at < into.length; at++) into[at] = of(a[at * i], b[at * j], 0, 0);
}

function allFinite(values: NumericArray): boolean {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return false;
  return true;
}

/** Applies a function of up to four numbers to each component. */
function each(of: (a: number, b: number, c: number, d: number) => number, guard?: Guard): LocalFunction {
  return (call) => {
    const { args, result, count } = conformed(call);
    const [a, b, c, d] = [0, 1, 2, 3].map((at) => reader(args[at] ?? constantValue(0)));
    const { components, values } = result;
    const scalar = components === 1 && args.length <= 2;
    if (scalar) mapScalars(of, args[0], args[1] ?? constantValue(0), values);
    for (let tuple = 0, at = 0; tuple < count && !scalar; tuple++) {
      for (let k = 0; k < components; k++) {
        values[at++] =
          args.length > 2 ? of(a(tuple, k), b(tuple, k), c(tuple, k), d(tuple, k)) : of(a(tuple, k), b(tuple, k), 0, 0);
      }
    }
    // A fault leaves a result that is not finite, so most results need no second look.
    if (guard && !allFinite(values)) {
      const isFaulty = (tuple: number): boolean => {
        for (let k = 0; k < components; k++)
          if (guard.isFaulty(a(tuple, k), b(tuple, k), values[tuple * components + k])) return true;
        return false;
      };
      refuseWhere(call, result, isFaulty, guard);
    }
    return result;
  };
}

/** The commonest operators get loops of their own, which need no call per value. */
function arithmetic(operator: '+' | '-' | '*', general: LocalFunction): LocalFunction {
  return (call) => {
    if (call.values.some((value) => value.components > 1)) return general(call);
    const { args, result, count } = aligned(call, 1);
    const [a, b] = args.map((value) => value.values);
    const [i, j] = args.map(strideOf);
    const { values } = result;
    if (operator === '+') for (let at = 0; at < count; at++) values[at] = a[at * i] + b[at * j];
    else if (operator === '-') for (let at = 0; at < count; at++) values[at] = a[at * i] - b[at * j];
    else for (let at = 0; at < count; at++) values[at] = a[at * i] * b[at * j];
    return result;
  };
}

const fold =
  (of: (a: number, b: number) => number): LocalFunction =>
  (call) =>
    call.values.reduce((a, b) => each(of)({ ...call, values: [a, b] }));

const test = (of: (a: number, b: number) => boolean): LocalFunction => each((a, b) => Number(of(a, b)));

function logarithm(name: string, of: (x: number) => number): LocalFunction {
  const strict = each((x) => of(x), {
    isFaulty: (x) => x <= 0,
    message: `${name} met a value that is not positive.`,
    hint: `Give the result to use there as a second argument, as in ${name}(x, -30).`,
  });
  const lenient = each((x, fallback) => (x <= 0 ? fallback : of(x)));
  return (call) => (call.values.length > 1 ? lenient : strict)(call);
}

const divide = each((a, b, fallback, tolerance) => (Math.abs(b) <= tolerance ? fallback : a / b));

export const multiplyElements = arithmetic(
  '*',
  each((a, b) => a * b),
);

export const ELEMENTWISE: Record<string, LocalFunction> = {
  '+': arithmetic(
    '+',
    each((a, b) => a + b),
  ),
  '-': arithmetic(
    '-',
    each((a, b) => a - b),
  ),
  '/': each((a, b) => (a === 0 && b === 0 ? 1 : a / b), {
    isFaulty: (a, b) => b === 0 && Math.abs(a) > 0,
    message: 'It divides by zero.',
    hint: 'divide(a, b, fallback) gives the fallback there. if() cannot guard it, since both branches are evaluated.',
  }),
  '^': each((a, b) => (b === 2 ? a * a : a ** b)),
  '%': each((a, b) => a % b),
  '&': each((a, b) => a & b),
  mod: each((a, b) => a % b),
  negate: each((x) => -x),
  divide: (call) =>
    divide({
      ...call,
      values: [...call.values, ...[0, 1e-16].slice(call.values.length - 2).map((x) => constantValue(x))],
    }),
  abs: each(Math.abs),
  sqrt: each(Math.sqrt, {
    isFaulty: (x) => x < 0,
    message: 'sqrt met a negative value.',
    hint: 'sqrt(max(x, 0)) takes 0 there.',
  }),
  sqr: each((x) => x * x),
  exp: each(Math.exp),
  ln: logarithm('ln', Math.log),
  log10: logarithm('log10', Math.log10),
  log10withmin: each((x, least) => (x <= 0 ? least : Math.max(Math.log10(x), least))),
  floor: each(Math.floor),
  ceil: each(Math.ceil),
  round: each((x) => Math.sign(x) * Math.round(Math.abs(x))),
  min: fold((a, b) => Math.min(a, b)),
  max: fold((a, b) => Math.max(a, b)),
  sin: each(Math.sin),
  cos: each(Math.cos),
  tan: each(Math.tan),
  asin: each(Math.asin),
  acos: each(Math.acos),
  atan: each(Math.atan),
  atan2: each(Math.atan2),
  sinh: each(Math.sinh),
  cosh: each(Math.cosh),
  tanh: each(Math.tanh),
  rad2deg: each((x) => (x * 180) / Math.PI),
  deg2rad: each(radians),
  if: each((condition, a, b) => (condition !== 0 ? a : b)),
  gt: test((a, b) => a > b),
  ge: test((a, b) => a >= b),
  lt: test((a, b) => a < b),
  le: test((a, b) => a <= b),
  eq: test((a, b) => a === b),
  ne: test((a, b) => a !== b),
  and: test((a, b) => a !== 0 && b !== 0),
  or: test((a, b) => a !== 0 || b !== 0),
  not: test((a) => a === 0),
  isnan: test((a) => Number.isNaN(a)),
};
