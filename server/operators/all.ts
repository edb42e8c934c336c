import type { Operator } from '../pipeline/types.ts';
import { isosurface } from './isosurface.ts';
import { slice } from './slice.ts';

/** By the name of each one's definition. */
export const OPERATORS: Record<string, Operator> = { Slice: slice, Isosurface: isosurface };
