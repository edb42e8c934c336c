import type { Definition } from '../definition.ts';
import { DeferExpression } from './defer-expression.ts';
import { Delaunay } from './delaunay.ts';
import { IntegralCurve } from './integral-curve.ts';
import { Isosurface } from './isosurface.ts';
import { Slice } from './slice.ts';

export const OPERATORS: Definition[] = [Slice, Isosurface, IntegralCurve, Delaunay, DeferExpression];
