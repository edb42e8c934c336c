// Where a Slice's attributes put its plane. The engine cuts there, and the view draws its handles there.
import { radians } from './numbers.ts';
import type { Vec3 } from './values.ts';
import { scaled } from './vectors.ts';

export function normalAtAngles(theta: number, phi: number): Vec3 {
  const [a, b] = [theta, phi].map((degrees) => radians(degrees - 90));
  const parts = [Math.cos(a) * Math.sin(b), Math.sin(a) * Math.sin(b), Math.cos(b)];
  return parts.map((part) => (Math.abs(part) < 1e-15 ? 0 : part)) as Vec3;
}

/** An intercept counts along the axes, whichever way the unit normal faces. */
export const originAtIntercept = (normal: Vec3, intercept: number): Vec3 =>
  scaled(normal, normal[0] + normal[1] + normal[2] < 0 ? -intercept : intercept);
