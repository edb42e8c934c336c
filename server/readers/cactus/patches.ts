import type { Vec3 } from '../../../shared/values.ts';
import { cross, dot, subtract } from '../../../shared/vectors.ts';
import { nodal } from '../../horizons/meshes.ts';
import type { Shape } from '../../horizons/types.ts';
import { polyMesh, sequence } from '../dataset/cells.ts';

/** A grid of points on a surface, row by row. */
export interface Patch {
  rows: number;
  columns: number;
  points: Vec3[];
}

/** Points closer than this part of their radius are one. The grid is far coarser, and the files' rounding far finer. */
const SAME_POINT = 2e-4;

/** One closed surface of quadrilaterals that face outward. The patches must surround the origin, or a mirror half. */
export function joinPatches(given: Patch[], origin: Vec3): Shape {
  const radiusOf = (point: Vec3): number => Math.hypot(...subtract(point, origin));
  const points: Vec3[] = [];
  const onEdges: number[] = [];
  const connectivity: number[] = [];
  for (const { rows, columns, points: grid } of [0, 1, 2].reduce((all, axis) => unfolded(all, origin, axis), given)) {
    const nodes = grid.map((point, at) => {
      const inside = at > columns && at < (rows - 1) * columns && at % columns > 0 && at % columns < columns - 1;
      if (inside) return points.push(point) - 1;
      const reach = SAME_POINT * radiusOf(point);
      const [x, y, z] = point;
      const twin = onEdges.find((node) => {
        const other = points[node];
        return Math.abs(other[0] - x) <= reach && Math.abs(other[1] - y) <= reach && Math.abs(other[2] - z) <= reach;
      });
      if (twin === undefined) onEdges.push(points.length);
      return twin ?? points.push(point) - 1;
    });
    const normal = cross(subtract(grid[1], grid[0]), subtract(grid[columns], grid[0]));
    const [along, across] = dot(normal, subtract(grid[0], origin)) > 0 ? [1, columns] : [columns, 1];
    for (let at = 0; at < (rows - 1) * columns; at++) {
      if (at % columns < columns - 1)
        connectivity.push(nodes[at], nodes[at + along], nodes[at + columns + 1], nodes[at + across]);
    }
  }
  const polys = { offsets: sequence(connectivity.length / 4 + 1, 4), connectivity: Uint32Array.from(connectivity) };
  return {
    mesh: polyMesh(Float64Array.from(points.flat()), { polys }),
    fields: new Map([['radius', nodal(points.map(radiusOf))]]),
  };
}

/** A run with a symmetry writes only the side above the origin. */
function unfolded(patches: Patch[], origin: Vec3, axis: number): Patch[] {
  const slack = SAME_POINT * Math.hypot(...subtract(patches[0].points[0], origin));
  const lowest = patches.flatMap(({ points }) => points).reduce((low, point) => Math.min(low, point[axis]), Infinity);
  if (Math.abs(lowest - origin[axis]) > slack) return patches;
  const mirrored = (point: Vec3): Vec3 => point.with(axis, 2 * origin[axis] - point[axis]) as Vec3;
  return [...patches, ...patches.map((patch) => ({ ...patch, points: patch.points.map(mirrored) }))];
}
