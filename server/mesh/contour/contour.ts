import type { NumericArray } from '../../../shared/values.ts';
import { linearized, linearMesh } from '../cells/linear.ts';
import { deriveValues } from '../derive.ts';
import type { Block } from '../types.ts';
import { contourCells } from './cells.ts';
import { contourGrid } from './grid.ts';
import { contourUnstructured } from './unstructured.ts';

/**
 * Where nodal values equal a level: triangles in solids, lines in polygons, vertices on lines. Ghost zones and
 * zones with a NaN give nothing. A value equal to the level counts as above it.
 */
export function contour(stored: Block, storedValues: NumericArray, level: number, signal?: AbortSignal): Block {
  const tuned = contourGrid(stored, { values: storedValues, level }, signal);
  if (tuned) return tuned;
  const block = linearized(stored);
  const values = deriveValues(storedValues, 1, linearMesh(stored.mesh).nodes);
  return contourUnstructured(block, { values, level }, signal) ?? contourCells(block, values, level, signal);
}
