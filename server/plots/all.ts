import type { Plot } from '../pipeline/types.ts';
import { boundary } from './boundary.ts';
import { contour } from './contour.ts';
import { curve } from './curve.ts';
import { histogram } from './histogram.ts';
import { label } from './label.ts';
import { mesh } from './mesh.ts';
import { pseudocolor } from './pseudocolor.ts';
import { filledBoundary, subset } from './sets.ts';
import { vector } from './vector.ts';
import { volume } from './volume.ts';

/** By the name of each one's definition. */
export const PLOTS: Record<string, Plot> = {
  Pseudocolor: pseudocolor,
  Mesh: mesh,
  Contour: contour,
  Vector: vector,
  Volume: volume,
  Curve: curve,
  Histogram: histogram,
  FilledBoundary: filledBoundary,
  Subset: subset,
  Boundary: boundary,
  Label: label,
};
