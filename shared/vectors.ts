import type { Vec3 } from './values.ts';

type Triple = ArrayLike<number>;

export const add = (a: Triple, b: Triple, times = 1): Vec3 => [
  a[0] + b[0] * times,
  a[1] + b[1] * times,
  a[2] + b[2] * times,
];
export const subtract = (a: Triple, b: Triple): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scaled = (a: Triple, by: number): Vec3 => [a[0] * by, a[1] * by, a[2] * by];
export const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Triple): number => Math.hypot(a[0], a[1], a[2]);
export const cross = (a: Triple, b: Triple): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** NaN for the zero vector, so that every comparison with the result fails. */
export function unit(a: Triple): Vec3 {
  const size = length(a);
  return [a[0] / size, a[1] / size, a[2] / size];
}

export const unitOrZero = (a: Triple): Vec3 => scaled(a, 1 / (length(a) || 1));

export const tripleAt = (values: Triple, index: number): Vec3 => [
  values[index * 3],
  values[index * 3 + 1],
  values[index * 3 + 2],
];
