import { union } from '../../../shared/bounds.ts';
import { extractZones } from '../../mesh/extract.ts';
import { zoneCount } from '../../mesh/grid.ts';
import { indicesWhere, joined } from '../../mesh/lists.ts';
import { meshBounds } from '../../mesh/measures/extents.ts';
import type { BlockSurface } from '../../mesh/surface.ts';
import { type Block, GHOST_DUPLICATE, GHOST_HIDDEN, type UnstructuredMesh } from '../../mesh/types.ts';
import { agreeLattice, type Lattice, type Meeting, meet, onLattice } from '../seams.ts';
import type { Dataset, Part, TeamContext } from '../types.ts';
import { imageOf } from './seam-nodes.ts';

/** The faces or edges that a block has towards the outside, as far as it can tell alone. */
export type Skin = BlockSurface & { part: Part };

/** A record is a facet's middle, the sum of its nodes' stored numbers, an image of a domain, and a chunk. */
const WIDTH = 6;
const ACROSS_SEAM: Meeting = {
  width: WIDTH,
  answerWidth: 1,
  resolve(records, group, inner) {
    const same = (a: number, b: number, word: number): boolean =>
      records[a * WIDTH + word] === records[b * WIDTH + word];
    for (const a of group) for (const b of group) if (same(a, b, 3) && same(a, b, 4) && !same(a, b, 5)) inner[a] = 1;
  },
};

/** The chunk with its ghosts for real zones, if it has any that hide the facets against them. */
export function ghostsOfChunk(block: Block): Block | undefined {
  const { ghostZones, seamNodes } = block;
  if (!seamNodes || !ghostZones?.some((flags) => flags && !(flags & GHOST_HIDDEN))) return undefined;
  const swapped = ghostZones.map((flags) => (flags === 0 ? GHOST_DUPLICATE : flags & GHOST_HIDDEN));
  return { ...block, ghostZones: swapped, fields: new Map(), materials: undefined };
}

/** Those all of whose nodes are on a seam. */
function facetsOnSeam({ block: { mesh, seamNodes }, faces }: Skin): Uint32Array {
  const { offsets, connectivity } = mesh as UnstructuredMesh;
  return indicesWhere(seamNodes ? faces : 0, (facet) => {
    for (let at = offsets[facet]; at < offsets[facet + 1]; at++) if (!seamNodes?.[connectivity[at]]) return false;
    return true;
  });
}

function recordsOf({ block, part }: Skin, facets: Uint32Array, image: number, lattice: Lattice): Float64Array {
  const { points, offsets, connectivity } = block.mesh as UnstructuredMesh;
  const [sites, numbers] = [onLattice(points, lattice), block.originalNodes as Int32Array];
  const records = new Float64Array(facets.length * WIDTH);
  for (let turn = 0, to = 0; turn < facets.length; turn++, to += WIDTH) {
    const first = offsets[facets[turn]];
    const end = offsets[facets[turn] + 1];
    for (let at = first; at < end; at++) {
      for (let axis = 0; axis < 3; axis++) records[to + axis] += sites[connectivity[at] * 3 + axis];
      records[to + 3] += numbers[connectivity[at]];
    }
    for (let axis = 0; axis < 3; axis++) records[to + axis] /= end - first;
    records[to + 4] = image;
    records[to + 5] = part.key;
  }
  return records;
}

/**
 * Collective. The skins without the facets that lie between two chunks of a domain, which leaves those that the
 * whole domain has. `ghostly` are the skins of `ghostsOfChunk`.
 */
export async function withoutSeams<Given extends Skin>(
  dataset: Dataset,
  skins: Given[],
  ghostly: Skin[],
  { team, signal }: TeamContext,
): Promise<Given[]> {
  if (!dataset.chunked) return skins;
  const all = [...skins, ...ghostly];
  const bounds = all.map(({ block }) => meshBounds(block.mesh)).reduce(union, null);
  const lattice = await agreeLattice(team, { blocks: 2, bounds, shortest: 0 });
  if (!lattice) return skins;
  const tried = all.map(facetsOnSeam);
  const records = all.map((skin, at) => {
    signal.throwIfAborted();
    return recordsOf(skin, tried[at], imageOf(dataset, skin.block, skin.part), lattice);
  });
  let met = await meet(team, lattice, joined(Float64Array, records), ACROSS_SEAM);
  return skins.map((skin, at) => {
    signal.throwIfAborted();
    const inner = new Uint8Array(zoneCount(skin.block.mesh));
    for (let turn = 0; turn < tried[at].length; turn++) inner[tried[at][turn]] = met[turn];
    met = met.subarray(tried[at].length);
    const outer = indicesWhere(inner.length, (zone) => inner[zone] === 0);
    if (outer.length === inner.length) return skin;
    return { ...skin, block: extractZones(skin.block, outer), faces: skin.faces - (inner.length - outer.length) };
  });
}
