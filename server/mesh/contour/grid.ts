import { Cells, meshOn, uniformTopology } from '../cells/cells.ts';
import { HEXAHEDRON, polygonType, SHAPES, type Shape } from '../cells/shapes.ts';
import { deriveBlock, derivePoints, type NodeSources } from '../derive.ts';
import { realSpanOf, realZoneSpan, type Span } from '../ghosts.ts';
import { firstNodeOf, gridOf, type StructuredMesh, zoneCount } from '../grid.ts';
import { GridKernel, type GridSurface } from '../kernels/grid.ts';
import { onDemand } from '../kernels/module.ts';
import type { LevelSet } from '../kernels/surface.ts';
import { indicesWhere, pick, renumber, sequence } from '../lists.ts';
import { signedVolume } from '../measures/sizes.ts';
import type { Block } from '../types.ts';

const builtKernel = onDemand((module) => new GridKernel(module));
const ZONES_SAMPLED = 15;

/**
 * The contour of a grid of two or three dimensions by the SIMD kernel: the cells that `contourCells` gives, on nodes in
 * another order. Undefined for any other block, or without the kernel.
 */
export function contourGrid(
  block: Block,
  field: LevelSet,
  signal?: AbortSignal,
  kernel = builtKernel(),
): Block | undefined {
  const { mesh } = block;
  if (!kernel || mesh.kind === 'unstructured') return undefined;
  const grid = gridOf(mesh);
  const width = grid.axes.length;
  if (width < ('plane' in field ? 3 : 2)) return undefined;
  const span = realZoneSpan(block);
  const layers = (span ?? [0, zoneCount(mesh)]).map((zone) => zone / grid.zoneStrides[grid.axes[width - 1]]) as Span;
  const kind = width === 2 ? 'flat' : isMirrored(mesh) ? 'mirrored' : 'solid';
  // Where nothing is looked up by zone, the kernel gives the numbers that the zones have in the domain.
  const firstZone = isNodal(block) ? (block.firstZone ?? 0) : 0;
  let surface = kernel.contour(mesh, field, { layers, zones: kind, firstZone }, signal);
  const ghosts = span ? undefined : block.ghostZones;
  const values = surface.mayHaveNaN && 'values' in field ? field.values : undefined;
  if (ghosts || values || surface.hasTies) {
    const hasNaN = (node: number): boolean => grid.corners.some((corner) => Number.isNaN(values?.[node + corner]));
    const isFit = (zone: number): boolean => !ghosts?.[zone] && !(values && hasNaN(firstNodeOf(grid, zone)));
    surface = tidied(surface, width, (zone) => isFit(zone - firstZone));
  }
  const { from, to, t, inside, corners, zones } = surface;
  const owned = span && block.ghostNodes && realSpanOf(block.ghostNodes);
  const sources: NodeSources = { kind: 'edges', from, to, t, inside, real: owned ? surface.lastLayer : 0 };
  const points = surface.points ? new Float64Array(surface.points) : derivePoints(mesh, sources);
  const result = meshOn(points, uniformTopology(polygonType(width), new Uint32Array(corners)));
  const source = { ...block, ghostZones: undefined, firstZone: (block.firstZone ?? 0) - firstZone };
  return deriveBlock(source, result, sources, zones);
}

const isNodal = ({ fields, materials, originalZones }: Block): boolean =>
  !materials && !originalZones && [...fields.values()].every(({ centering }) => centering === 'node');

function isMirrored(mesh: StructuredMesh): boolean {
  const cells = new Cells(mesh);
  const samples = mesh.kind === 'rectilinear' ? 1 : ZONES_SAMPLED;
  const signs = sequence(samples).map((at) => {
    cells.select(Math.floor((at * cells.count) / samples));
    return Math.sign(signedVolume(cells.points(), SHAPES[HEXAHEDRON] as Shape));
  });
  return signs.reduce((a, b) => a + b) < 0;
}

/** Joins the new nodes that fall on one old node, and keeps the cells of fit zones that still have all their corners. */
function tidied(surface: GridSurface, width: number, isFit: (zone: number) => boolean): GridSurface {
  const { from, to, zones } = surface;
  const firstAt = new Map<number, number>();
  const standIns = from.map((node, at) => {
    if (node !== to[at]) return at;
    if (!firstAt.has(node)) firstAt.set(node, at);
    return firstAt.get(node) as number;
  });
  const corners = pick(standIns, surface.corners);
  const kept = indicesWhere(zones.length, (cell) => {
    const a = corners[cell * width];
    const b = corners[cell * width + 1];
    const c = width === 3 ? corners[cell * 3 + 2] : -1;
    return a !== b && b !== c && a !== c && isFit(zones[cell]);
  });
  const { indices, nodes } = renumber(pick(corners, kept, width), from.length);
  return {
    ...surface,
    t: pick(surface.t, nodes),
    points: surface.points && pick(surface.points, nodes, 3),
    from: pick(from, nodes),
    to: pick(to, nodes),
    lastLayer: 0,
    corners: indices,
    zones: pick(zones, kept),
  };
}
