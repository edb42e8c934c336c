import type { Bounds } from '../../../shared/values.ts';
import { unit } from '../../../shared/vectors.ts';
import { Cells } from '../cells/cells.ts';
import { polygonNormal } from '../cells/polygons.ts';
import { gridOf } from '../grid.ts';
import { type Block, GHOST_DUPLICATE, GHOST_HIDDEN, GHOST_REFINED, type UnstructuredMesh } from '../types.ts';
import { blockBounds, meshBounds } from './extents.ts';
import { distance } from './simplex.ts';
import { cellCenter } from './sizes.ts';

/* Patches of different spacing share no faces, so a face between them is found by what lies just beyond it. */

/** The box that a rectilinear block fills, with the finer levels over it. Null for any other block. */
export function filledBox(block: Block): Bounds | null {
  const { mesh, ghostZones } = block;
  if (mesh.kind !== 'rectilinear' || gridOf(mesh).axes.length < 3) return null;
  if (!ghostZones) return meshBounds(mesh);
  if (ghostZones.some((flags) => flags & GHOST_HIDDEN && !(flags & GHOST_DUPLICATE))) return null;
  const refined = ghostZones.includes(GHOST_REFINED);
  return blockBounds(refined ? { ...block, ghostZones: ghostZones.map((flags) => flags & ~GHOST_REFINED) } : block);
}

/** How far beyond a face to look, as a share of its edge. */
const REACH = 1e-3;

/** Tells whether a face of a surface looks into one of the boxes. */
export function coverTest(surface: UnstructuredMesh, boxes: Bounds[]): (face: number) => boolean {
  const cells = new Cells(surface);
  const own = meshBounds(surface);
  let near: Bounds[] | undefined;
  const touches = (box: Bounds): boolean => {
    for (let at = 0; own && at < 6; at += 2) {
      const slack = (box[at + 1] - box[at]) * REACH;
      if (box[at] - slack > own[at + 1] || box[at + 1] + slack < own[at]) return false;
    }
    return true;
  };
  return (face) => {
    near ??= boxes.filter(touches);
    if (near.length === 0) return false;
    const { nodes, size } = cells.select(face);
    const normal = unit(polygonNormal(surface.points, nodes, size));
    const reach =
      Math.min(distance(surface.points, nodes[0], nodes[1]), distance(surface.points, nodes[1], nodes[2])) * REACH;
    const beyond = cellCenter(cells).map((at, axis) => at + normal[axis] * reach);
    return near.some((box) => beyond.every((at, axis) => at >= box[axis * 2] && at <= box[axis * 2 + 1]));
  };
}
