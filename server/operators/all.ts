import type { Operator } from '../pipeline/types.ts';
import { box } from './box.ts';
import { clip, cylinder } from './clip.ts';
import { deferExpression } from './defer-expression.ts';
import { delaunay } from './delaunay/delaunay.ts';
import { displace } from './displace.ts';
import { elevate } from './elevate.ts';
import { integralCurve } from './integral-curve/integral-curve.ts';
import { isosurface } from './isosurface.ts';
import { isovolume } from './isovolume.ts';
import { lineout } from './lineout.ts';
import { reflect } from './reflect.ts';
import { resample } from './resample.ts';
import { slice } from './slice.ts';
import { threeSlice } from './three-slice.ts';
import { threshold } from './threshold.ts';
import { transform } from './transform.ts';

/** By the name of each one's definition. */
export const OPERATORS: Record<string, Operator> = {
  Slice: slice,
  Isosurface: isosurface,
  ThreeSlice: threeSlice,
  Isovolume: isovolume,
  Threshold: threshold,
  Clip: clip,
  Box: box,
  Cylinder: cylinder,
  Reflect: reflect,
  Transform: transform,
  Displace: displace,
  Elevate: elevate,
  Resample: resample,
  Lineout: lineout,
  DeferExpression: deferExpression,
  Delaunay: delaunay,
  IntegralCurve: integralCurve,
};
