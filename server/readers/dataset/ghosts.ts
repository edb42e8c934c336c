import type { NumericArray } from '../../../shared/values.ts';
import { type Block, GHOST_DUPLICATE, GHOST_HIDDEN, GHOST_REFINED, type Mesh } from '../../mesh/types.ts';
import { zonesOf } from './grids.ts';

/** VTK and VisIt agree on the bits for refined and hidden zones. */
const REFINED_BIT = 8;
const HIDDEN_BIT = 32;
const HIDDEN_NODE_BIT = 2;

const ZONE_FLAGS: Record<string, (value: number) => number> = {
  vtkGhostType: (value) =>
    (value & 1 && GHOST_DUPLICATE) | (value & REFINED_BIT && GHOST_REFINED) | (value & HIDDEN_BIT && GHOST_HIDDEN),
  // Bit 16 marks a zone outside the problem.
  avtGhostZones: (value) =>
    (value & 7 && GHOST_DUPLICATE) |
    (value & REFINED_BIT && GHOST_REFINED) |
    (value & (16 | HIDDEN_BIT) && GHOST_HIDDEN),
  vtkGhostLevels: (value) => (value > 0 ? GHOST_DUPLICATE : 0),
};

/** Marks the nodes on both sides of a domain boundary, so it says nothing about who owns them. */
export const IGNORED_GHOST_ARRAY = 'avtGhostNodes';

export function isGhostArray(name: string): boolean {
  return Object.hasOwn(ZONE_FLAGS, name);
}

export function markGhostZones(block: Block, name: string, values: NumericArray): void {
  if (!values.some(Boolean)) return;
  const flagsOf = ZONE_FLAGS[name];
  block.ghostZones ??= new Uint8Array(values.length);
  for (let zone = 0; zone < values.length; zone++) block.ghostZones[zone] |= flagsOf(values[zone]);
}

export function markGhostNodes(block: Block, name: string, values: NumericArray): void {
  if (!values.some(Boolean)) return;
  block.ghostNodes = new Uint8Array(values);
  if (name === 'vtkGhostType') block.ghostZones = hiddenAtNodes(block, HIDDEN_NODE_BIT);
}

/** For a run, whose zones are not those of its nodes. */
export function markGhostNodesOfRun(block: Block, name: string, values: NumericArray): void {
  if (!values.some(Boolean)) return;
  const hiding = name === 'vtkGhostType' ? HIDDEN_NODE_BIT : 0;
  block.ghostNodes = new Uint8Array(values).map((value) => value && (value & hiding ? GHOST_HIDDEN : GHOST_DUPLICATE));
}

/** The block's zone flags, with the zones hidden that have a node with this bit. */
export function hiddenAtNodes({ mesh, ghostZones, ghostNodes }: Block, bit: number): Uint8Array | undefined {
  if (!ghostNodes?.some((flags) => flags & bit)) return ghostZones;
  const hidden = zonesAtNodes(mesh, ghostNodes, bit);
  return ghostZones?.map((flags, zone) => flags | hidden[zone]) ?? hidden;
}

function zonesAtNodes(mesh: Mesh, nodeFlags: Uint8Array, bit: number): Uint8Array {
  if (mesh.kind === 'unstructured') {
    return mesh.cellTypes.map((_, zone) => {
      const nodes = mesh.connectivity.subarray(mesh.offsets[zone], mesh.offsets[zone + 1]);
      return nodes.some((node) => nodeFlags[node] & bit) ? GHOST_HIDDEN : 0;
    });
  }
  const [nx, ny, nz] = mesh.kind === 'curvilinear' ? mesh.dimensions : mesh.axes.map((axis) => axis.length);
  const [zx, zy] = [Math.max(1, nx - 1), Math.max(1, ny - 1)];
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map(
    (c) => (nx > 1 ? c & 1 : 0) + (ny > 1 && c & 2 ? nx : 0) + (nz > 1 && c & 4 ? nx * ny : 0),
  );
  return new Uint8Array(zonesOf([nx, ny, nz])).map((_, zone) => {
    const first = (zone % zx) + nx * ((Math.floor(zone / zx) % zy) + ny * Math.floor(zone / (zx * zy)));
    return corners.some((corner) => nodeFlags[first + corner] & bit) ? GHOST_HIDDEN : 0;
  });
}
