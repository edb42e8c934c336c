import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Box } from '../../shared/definitions/operators/regions.ts';
import type { Bounds, Vec3 } from '../../shared/values.ts';
import { cross, dot, subtract, tripleAt } from '../../shared/vectors.ts';
import { zonesWhere } from '../cutting/regions.ts';
import { subgrid } from '../cutting/subgrid.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { linearMesh } from '../mesh/cells/linear.ts';
import { polygonNormal } from '../mesh/cells/polygons.ts';
import { gridOf, zoneCount } from '../mesh/grid.ts';
import { indicesWhere, sequence } from '../mesh/lists.ts';
import { meshBounds } from '../mesh/measures/extents.ts';
import { nodeValues } from '../mesh/points.ts';
import type { Block, Mesh, RectilinearMesh } from '../mesh/types.ts';
import { mapBlocks, partsWhere } from '../pipeline/parts.ts';
import type { Operator } from '../pipeline/types.ts';

const AXES = sequence(3).map((axis) => [0, 0, 0].with(axis, 1) as Vec3);

export const overlaps = (a: Bounds, b: Bounds): boolean =>
  [0, 2, 4].every((at) => a[at] <= b[at + 1] && b[at] <= a[at + 1]);

/** Per node: a bit for each side of the box that it lies beyond. */
export function sidesBeyond(mesh: Mesh, [x0, x1, y0, y1, z0, z1]: Bounds): Float64Array {
  return nodeValues(
    mesh,
    (x, y, z) =>
      +!(x >= x0) | (+(x > x1) << 1) | (+!(y >= y0) << 2) | (+(y > y1) << 3) | (+!(z >= z0) << 4) | (+(z > z1) << 5),
  );
}

/** A convex cell misses a box only if a face's normal, or a direction across two edges, separates them. */
function touches(cell: Cells, box: Bounds): boolean {
  const points = cell.points();
  const { dimension, facets } = cell.shape();
  const corners = sequence(cell.size).map((at) => tripleAt(points, at));
  const rings = dimension === 3 ? facets : [sequence(cell.size)];
  const edges = rings.flatMap((ring) =>
    ring.map((from, at) => subtract(corners[ring[(at + 1) % ring.length]], corners[from])),
  );
  const directions = [
    ...rings.map((ring) => polygonNormal(points, ring)),
    ...edges.flatMap((edge) => AXES.map((axis) => cross(edge, axis))),
  ];
  return directions.every((direction) => {
    const heights = corners.map((corner) => dot(corner, direction));
    const reach = (end: number): number =>
      direction.reduce((total, part, axis) => total + (part && part * box[axis * 2 + (part > 0 ? end : 1 - end)]), 0);
    return Math.min(...heights) <= reach(1) && Math.max(...heights) >= reach(0);
  });
}

/** Per stored zone: 1 if it is in the box. */
function zonesInBox(stored: Mesh, box: Bounds, whole: boolean): Uint8Array {
  const { mesh, parents } = linearMesh(stored);
  const sides = sidesBeyond(mesh, box);
  const cells = new Cells(mesh);
  const inside = new Uint8Array(zoneCount(stored)).fill(Number(whole));
  for (let cell = 0; cell < cells.count; cell++) {
    const { nodes, size } = cells.select(cell);
    let [shared, within] = [0xff, 0];
    for (let at = 0; at < size; at++) {
      shared &= sides[nodes[at]];
      within += Number(sides[nodes[at]] === 0);
    }
    const passes = whole ? within === size : within > 0 || (shared === 0 && touches(cells, box));
    if (passes !== whole) inside[parents ? parents[cell] : cell] = Number(passes);
  }
  return inside;
}

function gridInBox(block: Block, mesh: RectilinearMesh, box: Bounds, whole: boolean): Block | undefined {
  const { zones } = gridOf(mesh);
  const kept = mesh.axes.map((nodes, axis) =>
    indicesWhere(zones[axis], (at) => {
      const ends = [nodes[at], nodes[at + 1] ?? nodes[at]];
      const [low, high] = whole ? [Math.max(...ends), Math.min(...ends)] : [Math.min(...ends), Math.max(...ends)];
      return low <= box[axis * 2 + 1] && high >= box[axis * 2];
    }),
  );
  if (kept.some(({ length }) => length === 0)) return undefined;
  if (kept.every(({ length }, axis) => length === zones[axis])) return block;
  return subgrid(block, mesh, kept);
}

export const box: Operator<AttributesOf<typeof Box.fields>> = {
  async apply(input, { amount, minx, maxx, miny, maxy, minz, maxz, inverse }) {
    const given: Bounds = [minx, maxx, miny, maxy, minz, maxz];
    // Edges count as inside, also where rounding has put a node just beyond one.
    const region = given.map(
      (end, at) => (at % 2 ? 1 : -1) * (at >> 1 < input.spatialDimension ? Math.abs(end) * 2 ** -46 : Infinity) + end,
    ) as Bounds;
    const whole = amount === 'All';
    const near = partsWhere(input, ({ box: known }) => inverse || !known || overlaps(known, region));
    const result = mapBlocks(near, (block) => {
      const { mesh } = block;
      const bounds = meshBounds(mesh);
      if (!bounds || !overlaps(bounds, region)) return inverse ? block : undefined;
      if (mesh.kind === 'rectilinear' && !inverse) return gridInBox(block, mesh, region, whole);
      const inside = zonesInBox(mesh, region, whole);
      return zonesWhere(block, (zone) => inside[zone] !== Number(inverse));
    });
    return inverse || input.spatialDimension < 3 ? result : { ...result, box: given };
  },
};
