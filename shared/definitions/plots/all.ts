import type { PlotDefinition } from '../definition.ts';
import { Contour } from './contour.ts';
import { Curve } from './curve.ts';
import { Histogram } from './histogram.ts';
import { Label } from './label.ts';
import { Mesh } from './mesh.ts';
import { Pseudocolor } from './pseudocolor.ts';
import { Boundary, FilledBoundary, Subset } from './sets.ts';
import { Vector } from './vector.ts';
import { Volume } from './volume.ts';

export const PLOTS: PlotDefinition[] = [
  Pseudocolor,
  Mesh,
  Contour,
  Vector,
  Volume,
  Curve,
  Histogram,
  FilledBoundary,
  Subset,
  Boundary,
  Label,
];
