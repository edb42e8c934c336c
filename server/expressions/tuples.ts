import { FarglassError } from '../../shared/errors.ts';
import { binaryShape, composedShape, indexedShape } from '../../shared/expressions/shapes.ts';
import { shapeName } from '../../shared/expressions/terms.ts';
import { magnitudes } from '../mesh/fields.ts';
import { multiplyElements } from './elementwise.ts';
import { determinant, eigensystem, inverse, product, transposed } from './matrices.ts';
import {
  aligned,
  type Call,
  countOf,
  type LocalFunction,
  padVector,
  refuseWhere,
  strideOf,
  type Value,
} from './value.ts';

/* The functions that mix the components of vectors, tensors and arrays. */

function checked(shape: number | string): number {
  if (typeof shape === 'string') throw new FarglassError(shape);
  return shape;
}

/** VTK stores a symmetric tensor as xx, yy, zz, xy, yz, xz. */
const SYMMETRIC = [0, 3, 5, 3, 1, 4, 5, 4, 2];

function fullTensor(value: Value): Value {
  if (value.components !== 6) return value;
  const entry = (at: number): number => value.values[Math.floor(at / 9) * 6 + SYMMETRIC[at % 9]];
  return { ...value, components: 9, values: new Float64Array(countOf(value) * 9).map((_, at) => entry(at)) };
}

/** Applies a function to the tuples of one or two arguments, which must have these numbers of components. */
function perTuple(
  wanted: number[],
  components: number,
  of: (a: Float64Array, b: Float64Array, c: Float64Array) => number | number[],
): LocalFunction {
  return (call) => {
    const { args, result, count } = aligned(
      { ...call, values: call.values.map(padVector).map(fullTensor) },
      components,
    );
    const odd = args.findIndex((arg, at) => arg.components !== wanted[at]);
    if (odd >= 0)
      throw new FarglassError(`${call.name} needs ${shapeName(wanted[odd])}, not ${shapeName(args[odd].components)}.`);
    const tuples = wanted.map((size) => new Float64Array(size));
    const strides = args.map(strideOf);
    for (let at = 0; at < count; at++) {
      for (let n = 0; n < args.length; n++) {
        for (let c = 0; c < wanted[n]; c++) tuples[n][c] = args[n].values[at * strides[n] + c];
      }
      const answer = of(tuples[0], tuples[1], tuples[2]);
      if (typeof answer === 'number') result.values[at] = answer;
      else for (let c = 0; c < components; c++) result.values[at * components + c] = answer[c];
    }
    return result;
  };
}

/** The arguments' components side by side, and zeros after them. */
function interleave(call: Call, components: number): Value {
  const { args, result, count } = aligned(call, components);
  let offset = 0;
  for (const arg of args) {
    const stride = strideOf(arg);
    for (let c = 0; c < arg.components; c++, offset++) {
      for (let at = 0; at < count; at++) result.values[at * components + offset] = arg.values[at * stride + c];
    }
  }
  return result;
}

function slice(value: Value, first: number, components: number): Value {
  const values = new Float64Array(countOf(value) * components);
  for (let c = 0; c < components; c++) {
    for (let to = c, from = first + c; to < values.length; to += components, from += value.components)
      values[to] = value.values[from];
  }
  return { centering: value.centering, components, values };
}

const dot = perTuple([3, 3], 1, (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
const applied = (m: ArrayLike<number>, v: Float64Array): number[] =>
  [0, 3, 6].map((row) => m[row] * v[0] + m[row + 1] * v[1] + m[row + 2] * v[2]);

const PRODUCTS: Record<string, LocalFunction> = {
  '3 3': dot,
  '9 3': perTuple([9, 3], 3, applied),
  '3 9': perTuple([3, 9], 3, (v, m) => applied(transposed(m), v)),
  '9 9': perTuple([9, 9], 9, product),
};

export const TUPLE_FUNCTIONS: Record<string, LocalFunction> = {
  '*'(call) {
    const [a, b] = call.values.map(({ components }) => (components === 2 ? 3 : components));
    checked(binaryShape('*', a, b));
    return (PRODUCTS[`${a} ${b}`] ?? multiplyElements)(call);
  },
  compose(call) {
    const components = checked(composedShape(call.values.map((value) => value.components)));
    return interleave({ ...call, values: call.values.map(padVector) }, components);
  },
  index({ values: [value], constants: [index] }) {
    const components = checked(indexedShape(value.components, Number(index)));
    return slice(padVector(value), Number(index) * components, components);
  },
  array_compose: (call) =>
    interleave(
      call,
      call.values.reduce((sum, value) => sum + value.components, 0),
    ),
  array_decompose({ values: [value], constants: [index] }) {
    if (typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < value.components)
      return slice(value, index, 1);
    throw new FarglassError(`array_decompose needs a component from 0 to ${value.components - 1}, not ${index}.`);
  },
  array_sum(call) {
    const {
      args: [{ components, values }],
      result,
    } = aligned(call, 1);
    for (let at = 0; at < values.length; at++) result.values[Math.floor(at / components)] += values[at];
    return result;
  },
  magnitude({ values: [value] }) {
    const lengths =
      value.components === 1 ? Float64Array.from(value.values, Math.abs) : magnitudes({ ...value, centering: 'node' });
    return { centering: value.centering, components: 1, values: lengths };
  },
  dot,
  cross: perTuple([3, 3], 3, (a, b) => [
    a[1] * b[2] - a[2] * b[1],
    a[2] * b[0] - a[0] * b[2],
    a[0] * b[1] - a[1] * b[0],
  ]),
  q_criterion: perTuple(
    [3, 3, 3],
    1,
    (u, v, w) => -(u[0] ** 2 + v[1] ** 2 + w[2] ** 2) / 2 - u[1] * v[0] - u[2] * w[0] - v[2] * w[1],
  ),
  normalize: perTuple([3], 3, (v) => {
    const length = Math.hypot(v[0], v[1], v[2]) || 1;
    return [v[0] / length, v[1] / length, v[2] / length];
  }),
  determinant: perTuple([9], 1, determinant),
  trace: perTuple([9], 1, (m) => m[0] + m[4] + m[8]),
  transpose: perTuple([9], 9, transposed),
  inverse(call) {
    const determinants = perTuple([9], 1, determinant)(call);
    refuseWhere(call, determinants, (at) => determinants.values[at] === 0, {
      message: 'inverse met a singular tensor.',
    });
    return perTuple([9], 9, inverse)(call);
  },
  eigenvalue: perTuple([9], 3, (m) => eigensystem(m).values),
  eigenvector: perTuple([9], 9, (m) => eigensystem(m).vectors),
};
