import type { Definition } from '../definition.ts';
import { Isosurface } from './isosurface.ts';
import { Slice } from './slice.ts';

export const OPERATORS: Definition[] = [Slice, Isosurface];
