import { union } from '../../shared/bounds.ts';
import type { Bounds } from '../../shared/values.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { polygonNormal } from '../mesh/cells/polygons.ts';
import { extractZones } from '../mesh/extract.ts';
import { zoneCount } from '../mesh/grid.ts';
import { indicesWhere, joined } from '../mesh/lists.ts';
import { coverTest, filledBox } from '../mesh/measures/covered.ts';
import { meshBounds } from '../mesh/measures/extents.ts';
import { distance } from '../mesh/measures/simplex.ts';
import { type BlockSurface, blockSurface } from '../mesh/surface.ts';
import type { Block, UnstructuredMesh } from '../mesh/types.ts';
import { areOneBlock } from './chunks/identity.ts';
import { forEachWithFacets } from './chunks/seam-facets.ts';
import { factsOf } from './parts.ts';
import { agreeLattice, type Lattice, type Meeting, meet, onLattice } from './seams.ts';
import type { Dataset, Part, TeamContext } from './types.ts';

/**
 * Collective. Visits what can be seen of each block: the outer faces of solids and all thinner cells, linear and
 * without ghosts. Faces between blocks are left out, so the blocks that may have some are visited last. With
 * `domainsApart`, those between domains stay.
 */
export async function forEachSurface(
  dataset: Dataset,
  context: TeamContext,
  label: string,
  visit: (surface: Block, part: Part) => unknown,
  domainsApart = false,
): Promise<void> {
  const waiting: (BlockSurface & { part: Part; place: number; box: Bounds | null })[] = [];
  const show = (block: Block, part: Part): unknown => zoneCount(block.mesh) > 0 && visit(block, part);
  await forEachWithFacets(dataset, context, label, 3, async (block, part, place, facets) => {
    const surface = blockSurface(block, context.signal, facets);
    const mayMeet = surface.faces > 0 && !domainsApart && !factsOf(part).alone;
    if (mayMeet) waiting.push({ ...surface, part, place, box: filledBox(block) });
    else await show(surface.block, part);
  });
  if (await areOneBlock(dataset, waiting, context)) {
    for (const { block, part } of waiting) await show(block, part);
    return;
  }
  const lattice = await agreeLattice(context.team, {
    blocks: waiting.length,
    bounds: waiting.map(({ block }) => meshBounds(block.mesh)).reduce(union, null),
    shortest: waiting.reduce((shortest, surface) => Math.min(shortest, shortestEdge(surface)), Infinity),
  });
  const records =
    lattice &&
    joined(
      Float64Array,
      waiting.map((surface) => faceRecords(surface, lattice)),
    );
  const inner = lattice && records && (await meet(context.team, lattice, records, BACK_TO_BACK));
  const ownBoxes = waiting.flatMap(({ box }) => (box ? [box] : []));
  const boxes = await context.team.allReduce(ownBoxes, (a, b) => a.concat(b));
  let first = 0;
  for (const { block, faces, part, box } of waiting) {
    const covered = coverTest(block.mesh as UnstructuredMesh, box && lattice ? boxes : []);
    context.signal.throwIfAborted();
    const outer = indicesWhere(
      zoneCount(block.mesh),
      (zone) => zone >= faces || !(inner?.[first + zone] || covered(zone)),
    );
    await show(outer.length < zoneCount(block.mesh) ? extractZones(block, outer) : block, part);
    first += faces;
  }
}

function shortestEdge({ block, faces }: BlockSurface): number {
  const { points, offsets, connectivity } = block.mesh as UnstructuredMesh;
  let shortest = Infinity;
  for (let face = 0; face < faces; face++) {
    for (let at = offsets[face] + 1; at < offsets[face + 1]; at++) {
      const length = distance(points, connectivity[at - 1], connectivity[at]);
      if (length > 0 && length < shortest) shortest = length;
    }
  }
  return shortest;
}

/** Per face: its middle on the lattice, and its outward normal. */
function faceRecords({ block, faces }: BlockSurface, lattice: Lattice): Float64Array {
  const { points } = block.mesh as UnstructuredMesh;
  const sites = onLattice(points, lattice);
  const cells = new Cells(block.mesh);
  const records = new Float64Array(faces * 6);
  for (let face = 0; face < faces; face++) {
    const { nodes, size } = cells.select(face);
    const normal = polygonNormal(points, nodes, size);
    const length = Math.hypot(normal[0], normal[1], normal[2]);
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let at = 0; at < size; at++) sum += sites[nodes[at] * 3 + axis];
      records[face * 6 + axis] = sum / size;
      records[face * 6 + 3 + axis] = normal[axis] / length;
    }
  }
  return records;
}

/** Faces at one place that look the same way belong to overlapping blocks, and stay. */
const BACK_TO_BACK: Meeting = {
  width: 6,
  answerWidth: 1,
  resolve(records, group, inner) {
    for (const a of group) {
      for (const b of group) {
        let alignment = 0;
        for (let c = 3; c < 6; c++) alignment += records[a * 6 + c] * records[b * 6 + c];
        if (alignment < -0.5) inner[a] = 1;
      }
    }
  },
};
