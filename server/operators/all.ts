import type { Operator } from '../pipeline/types.ts';
import { box } from './box.ts';
import { clip, cylinder } from './clip.ts';
import { dataBinning } from './data-binning.ts';
import { deferExpression } from './defer-expression.ts';
import { delaunay } from './delaunay/delaunay.ts';
import { displace } from './displace.ts';
import { elevate } from './elevate.ts';
import { indexSelect } from './index-select.ts';
import { integralCurve } from './integral-curve/integral-curve.ts';
import { isosurface } from './isosurface.ts';
import { isovolume } from './isovolume.ts';
import { lineout } from './lineout.ts';
import { edge, tube } from './lines.ts';
import { project } from './project.ts';
import { reflect } from './reflect.ts';
import { replicate } from './replicate.ts';
import { resample } from './resample.ts';
import { slice } from './slice.ts';
import { externalSurface, smooth, sphereSlice } from './surfaces.ts';
import { extrude, revolve } from './sweep.ts';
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
  SphereSlice: sphereSlice,
  IndexSelect: indexSelect,
  ExternalSurface: externalSurface,
  Smooth: smooth,
  Project: project,
  Revolve: revolve,
  Extrude: extrude,
  DataBinning: dataBinning,
  Replicate: replicate,
  Edge: edge,
  Tube: tube,
};
