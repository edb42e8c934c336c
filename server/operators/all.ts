import type { Operator } from '../pipeline/types.ts';
import { deferExpression } from './defer-expression.ts';
import { delaunay } from './delaunay/delaunay.ts';
import { integralCurve } from './integral-curve/integral-curve.ts';
import { isosurface } from './isosurface.ts';
import { slice } from './slice.ts';

/** By the name of each one's definition. */
export const OPERATORS: Record<string, Operator> = {
  Slice: slice,
  Isosurface: isosurface,
  DeferExpression: deferExpression,
  Delaunay: delaunay,
  IntegralCurve: integralCurve,
};
