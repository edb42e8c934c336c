import { meshOn, typesOf, uniformTopology } from '../cells/cells.ts';
import { polygonType, SHAPES } from '../cells/shapes.ts';
import { deriveBlock } from '../derive.ts';
import { CellKernel } from '../kernels/cells.ts';
import { builtCrossedCells } from '../kernels/crossed-cells.ts';
import { onDemand } from '../kernels/module.ts';
import { KERNEL_TYPES, type LevelSet } from '../kernels/surface.ts';
import type { Block } from '../types.ts';

const builtKernel = onDemand((module) => {
  const crossed = builtCrossedCells();
  return crossed && new CellKernel(module, crossed);
});

/**
 * Just what `contourCells` gives, by the kernel, for a linear mesh of common solids or of triangles and
 * quadrilaterals. Undefined for any other block, or without the kernel.
 */
export function contourUnstructured(
  block: Block,
  field: LevelSet,
  signal?: AbortSignal,
  kernel = builtKernel(),
): Block | undefined {
  const { mesh, ghostZones } = block;
  if (!kernel || mesh.kind !== 'unstructured') return undefined;
  const types = typesOf(mesh.cellTypes);
  const width = SHAPES[types[0]]?.dimension;
  if (!width || !types.every((type) => KERNEL_TYPES.includes(type) && SHAPES[type]?.dimension === width)) {
    return undefined;
  }
  const surface = kernel.contour(mesh, ghostZones, field, width, signal);
  if (!surface) return undefined;
  const { from, to, t, inside, points, corners, zones } = surface;
  const result = meshOn(new Float64Array(points as Float64Array), uniformTopology(polygonType(width), corners));
  return deriveBlock({ ...block, ghostZones: undefined }, result, { kind: 'edges', from, to, t, inside }, zones);
}
