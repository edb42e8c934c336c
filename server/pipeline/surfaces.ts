import { union } from '../../shared/bounds.ts';
import type { Bounds } from '../../shared/values.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { polygonNormal } from '../mesh/cells/polygons.ts';
import { originalNode } from '../mesh/derive.ts';
import { extractZones } from '../mesh/extract.ts';
import { zoneCount } from '../mesh/grid.ts';
import { indicesWhere, joined, numbersIn } from '../mesh/lists.ts';
import { coverTest, filledBox } from '../mesh/measures/covered.ts';
import { meshBounds } from '../mesh/measures/extents.ts';
import { distance } from '../mesh/measures/simplex.ts';
import { type BlockSurface, blockSurface } from '../mesh/surface.ts';
import type { Block, UnstructuredMesh } from '../mesh/types.ts';
import { areOneBlock, zonesOnSeam } from './chunks/seam-nodes.ts';
import { factsOf, forEachBlock } from './parts.ts';
import { agreeLattice, type Lattice, type Meeting, meet, onLattice } from './seams.ts';
import type { Dataset, Part, TeamContext } from './types.ts';

/**
 * Collective. Visits what can be seen of each block: the outer faces of solids and all thinner cells, linear and
 * without ghosts. Faces between blocks are left out, so the blocks that may have some are visited last.
 */
export async function forEachSurface(
  dataset: Dataset,
  context: TeamContext,
  label: string,
  visit: (surface: Block, part: Part) => unknown,
): Promise<void> {
  const waiting: (BlockSurface & { part: Part; place: number; box: Bounds | null })[] = [];
  const show = (block: Block, part: Part): unknown => zoneCount(block.mesh) > 0 && visit(block, part);
  await forEachBlock(dataset, context, label, async (block, part, place) => {
    const surface = blockSurface(block, context.signal);
    if (surface.faces > 0 && !factsOf(part).alone) waiting.push({ ...surface, part, place, box: filledBox(block) });
    else await show(surface.block, part);
  });
  const lattice = await agreeLattice(context.team, {
    blocks: waiting.length,
    bounds: waiting.map(({ block }) => meshBounds(block.mesh)).reduce(union, null),
    shortest: waiting.reduce((shortest, surface) => Math.min(shortest, shortestEdge(surface)), Infinity),
  });
  const oneBlock = await areOneBlock(
    dataset,
    waiting.map(({ place }) => place),
    context,
  );
  const tried = waiting.map(({ block, faces }) => (oneBlock ? zonesOnSeam(block, faces) : numbersIn([0, faces])));
  const records =
    lattice &&
    joined(
      Float64Array,
      waiting.map(({ block }, at) => faceRecords(block, tried[at], lattice, oneBlock)),
    );
  const inner = lattice && records && (await meet(context.team, lattice, records, BACK_TO_BACK));
  const ownBoxes = waiting.flatMap(({ box }) => (box ? [box] : []));
  const boxes = await context.team.allReduce(ownBoxes, (a, b) => a.concat(b));
  let first = 0;
  for (const [at, { block, faces, part, box }] of waiting.entries()) {
    const covered = coverTest(block.mesh as UnstructuredMesh, box && lattice ? boxes : []);
    context.signal.throwIfAborted();
    const met = new Uint8Array(faces);
    for (const face of tried[at]) met[face] = inner?.[first++] ?? 0;
    const outer = indicesWhere(zoneCount(block.mesh), (zone) => zone >= faces || !(met[zone] || covered(zone)));
    await show(outer.length < zoneCount(block.mesh) ? extractZones(block, outer) : block, part);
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

const WIDTH = 7;

/** Per face: its middle on the lattice, its outward normal, and with `byNumber` the sum of its nodes' stored numbers. */
function faceRecords(block: Block, faces: Uint32Array, lattice: Lattice, byNumber: boolean): Float64Array {
  const { points } = block.mesh as UnstructuredMesh;
  const sites = onLattice(points, lattice);
  const cells = new Cells(block.mesh);
  const records = new Float64Array(faces.length * WIDTH);
  for (let face = 0; face < faces.length; face++) {
    const { nodes, size } = cells.select(faces[face]);
    const normal = polygonNormal(points, nodes, size);
    const length = Math.hypot(normal[0], normal[1], normal[2]);
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let at = 0; at < size; at++) sum += sites[nodes[at] * 3 + axis];
      records[face * WIDTH + axis] = sum / size;
      records[face * WIDTH + 3 + axis] = normal[axis] / length;
    }
    for (let at = 0; byNumber && at < size; at++) records[face * WIDTH + 6] += originalNode(block, nodes[at]);
  }
  return records;
}

/** Faces at one place that look the same way belong to overlapping blocks, and stay. */
const BACK_TO_BACK: Meeting = {
  width: WIDTH,
  answerWidth: 1,
  resolve(records, group, inner) {
    for (const a of group) {
      for (const b of group) {
        let alignment = 0;
        for (let c = 3; c < 6; c++) alignment += records[a * WIDTH + c] * records[b * WIDTH + c];
        if (alignment < -0.5 && records[a * WIDTH + 6] === records[b * WIDTH + 6]) inner[a] = 1;
      }
    }
  },
};
