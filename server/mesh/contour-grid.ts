import { Cells, meshOn, uniformTopology } from './cells.ts';
import { deriveBlock, derivePoints, type NodeSources } from './derive.ts';
import { realZoneSpan, type Span } from './ghosts.ts';
import { firstNodeOf, gridOf, type StructuredMesh } from './grid.ts';
import { type GridField, GridKernel, type GridSurface } from './kernels/grid.ts';
import { builtKernels } from './kernels/module.ts';
import { indicesWhere, pick, renumber } from './lists.ts';
import { HEXAHEDRON, SHAPES, type Shape, sequence, TRIANGLE } from './shapes.ts';
import { signedVolume } from './sizes.ts';
import type { Block } from './types.ts';

const builtKernel = builtKernels && new GridKernel(builtKernels);
const ZONES_SAMPLED = 15;

/**
 * The contour of a structured solid by the SIMD kernel: the triangles that `contourCells` gives, on nodes in
 * another order. Undefined for any other block, or without the kernel.
 */
export function contourGrid(
  block: Block,
  field: GridField,
  signal?: AbortSignal,
  kernel = builtKernel,
): Block | undefined {
  const { mesh } = block;
  if (!kernel || mesh.kind === 'unstructured') return undefined;
  const grid = gridOf(mesh);
  if (grid.axes.length < 3) return undefined;
  const span = realZoneSpan(block);
  const layers = (span?.map((zone) => zone / grid.zoneStrides[2]) ?? [0, grid.zones[2]]) as Span;
  let surface = kernel.contour(mesh, field, layers, isMirrored(mesh), signal);
  const ghosts = span ? undefined : block.ghostZones;
  const values = surface.mayHaveNaN && 'values' in field ? field.values : undefined;
  if (ghosts || values || surface.hasTies) {
    const hasNaN = (node: number): boolean => grid.corners.some((corner) => Number.isNaN(values?.[node + corner]));
    surface = tidied(surface, (zone) => !ghosts?.[zone] && !(values && hasNaN(firstNodeOf(grid, zone))));
  }
  const { from, to, t, triangles, zones } = surface;
  const sources: NodeSources = { kind: 'edges', from, to, t };
  const points = mesh.kind === 'rectilinear' ? surface.points.slice() : derivePoints(mesh, sources);
  const result = meshOn(points, uniformTopology(TRIANGLE, triangles.slice()));
  return deriveBlock({ ...block, ghostZones: undefined }, result, sources, zones);
}

function isMirrored(mesh: StructuredMesh): boolean {
  const cells = new Cells(mesh);
  const samples = mesh.kind === 'rectilinear' ? 1 : ZONES_SAMPLED;
  const signs = sequence(samples).map((at) => {
    cells.select(Math.floor((at * cells.count) / samples));
    return Math.sign(signedVolume(cells.points(), SHAPES[HEXAHEDRON] as Shape));
  });
  return signs.reduce((a, b) => a + b) < 0;
}

/** Joins the new nodes that fall on one old node, and keeps the triangles of fit zones that still have three corners. */
function tidied(surface: GridSurface, isFit: (zone: number) => boolean): GridSurface {
  const { from, to, zones } = surface;
  const firstAt = new Map<number, number>();
  const standIns = from.map((node, at) => {
    if (node !== to[at]) return at;
    if (!firstAt.has(node)) firstAt.set(node, at);
    return firstAt.get(node) as number;
  });
  const corners = pick(standIns, surface.triangles);
  const kept = indicesWhere(zones.length, (triangle) => {
    const [a, b, c] = [corners[triangle * 3], corners[triangle * 3 + 1], corners[triangle * 3 + 2]];
    return a !== b && b !== c && a !== c && isFit(zones[triangle]);
  });
  const { indices, nodes } = renumber(pick(corners, kept, 3), from.length);
  return {
    ...surface,
    t: pick(surface.t, nodes),
    points: pick(surface.points, nodes, 3),
    from: pick(from, nodes),
    to: pick(to, nodes),
    triangles: indices,
    zones: pick(zones, kept),
  };
}
