import type { Definition } from '../definition.ts';
import { DataBinning } from './data-binning.ts';
import { DeferExpression } from './defer-expression.ts';
import { Delaunay } from './delaunay.ts';
import { Extrude, Project, Revolve } from './dimensions.ts';
import { IndexSelect } from './index-select.ts';
import { IntegralCurve } from './integral-curve.ts';
import { Isosurface } from './isosurface.ts';
import { Edge, Tube } from './lines.ts';
import { Displace, Elevate, Reflection, Replicate } from './moving.ts';
import { Box, Clip, Cylinder, Isovolume, ThreeSlice } from './regions.ts';
import { Lineout, Resample } from './sampling.ts';
import { Slice } from './slice.ts';
import { ExternalSurface, Smooth, SphereSlice } from './surfaces.ts';
import { Threshold } from './threshold.ts';
import { Transform } from './transform.ts';

export const OPERATORS: Definition[] = [
  Slice,
  ThreeSlice,
  Isosurface,
  Isovolume,
  Threshold,
  Clip,
  Box,
  Cylinder,
  Reflection,
  Transform,
  Displace,
  Elevate,
  Resample,
  Lineout,
  IntegralCurve,
  Delaunay,
  DeferExpression,
  SphereSlice,
  IndexSelect,
  ExternalSurface,
  Smooth,
  Project,
  Revolve,
  Extrude,
  DataBinning,
  Replicate,
  Edge,
  Tube,
];
