import type { NumericArray } from '../../../shared/values.ts';
import { CELL, type CellBuilder, run, startsOf } from '../assembly/cell-builder.ts';
import type { SiloObject } from './objects.ts';

const [LINE, POLYGON, POLYHEDRON] = [10, 20, 30];
/** By number of nodes: VTK's type, and which of Silo's nodes each of VTK's is. */
const SOLIDS: Record<number, [type: number, order?: number[]] | undefined> = {
  4: [CELL.tet, [1, 0, 2, 3]],
  5: [CELL.pyramid, [0, 3, 2, 1, 4]],
  6: [CELL.wedge, [2, 1, 5, 3, 0, 4]],
  8: [CELL.hex],
};

function flatType(nodes: number): number {
  return [0, CELL.vertex, CELL.line, CELL.triangle, CELL.quad][nodes] ?? CELL.polygon;
}

function fromZero(list: NumericArray, origin: number): NumericArray {
  return origin === 0 ? list : list.map((value) => value - origin);
}

export async function addZones(cells: CellBuilder, zonelist: SiloObject, signal?: AbortSignal): Promise<void> {
  if (zonelist.integer('nzones') === 0) return;
  const nodes = await zonelist.read('nodelist', signal);
  const counts = await zonelist.read('shapecnt');
  const sizes = await zonelist.read('shapesize');
  const shapes = zonelist.has('shapetype') ? await zonelist.read('shapetype') : undefined;
  cells.origin = zonelist.integer('origin');
  let at = 0;
  counts.forEach((count, group) => {
    const size = sizes[group];
    const shape = shapes?.[group] ?? (zonelist.integer('ndims') === 3 && SOLIDS[size] ? POLYHEDRON + size : POLYGON);
    const solid = shape > POLYHEDRON ? SOLIDS[size] : undefined;
    if (
      shape < LINE ||
      (shape > POLYHEDRON && !solid) ||
      (size === 0 && shape !== POLYGON && shape !== POLYHEDRON && count > 0)
    ) {
      throw zonelist.fail(
        `has zones of shape ${shape} with ${size} nodes, which are not supported`,
        'unsupported-feature',
      );
    }
    for (let zone = 0; zone < count; zone++) {
      if (shape === POLYHEDRON) {
        at = cells.addFaceStream(nodes, at);
        continue;
      }
      // Polygons of size 0 each begin with their own size.
      const length = size || nodes[at++];
      cells.add(solid?.[0] ?? flatType(length), nodes, at, length, solid?.[1]);
      at += length;
    }
  });
}

/** A polyhedral zonelist with no zones is a list of polygons. */
export function polyhedralZoneCount(zonelist: SiloObject): number {
  return zonelist.integer('nzones') || zonelist.integer('nfaces');
}

export async function addPolyhedralZones(
  cells: CellBuilder,
  zonelist: SiloObject,
  signal?: AbortSignal,
): Promise<void> {
  if (zonelist.integer('nfaces') === 0) return;
  const sizes = await zonelist.read('nodecnt', signal);
  const nodes = fromZero(await zonelist.read('nodelist', signal), zonelist.integer('origin'));
  const starts = startsOf(sizes);
  cells.origin = 0;
  if (zonelist.integer('nzones') === 0) {
    for (const [face, size] of sizes.entries()) cells.add(flatType(size), nodes, starts[face], size);
    return;
  }
  const faceNodes = (face: number): NumericArray =>
    face < 0 ? faceNodes(~face).toReversed() : run(nodes, starts[face], sizes[face]);
  const listed = await zonelist.read('facelist', signal);
  let at = 0;
  for (const count of await zonelist.read('facecnt', signal)) {
    const faces = Array.from(run(listed, at, count), faceNodes);
    at += count;
    if (faces.some(({ length }) => length > 2)) cells.addPolyhedron(faces);
    else cells.add(flatType(count), ringOf(faces), 0, count);
  }
}

/** In two dimensions the faces are edges, in any order and direction. */
function ringOf(edges: NumericArray[]): number[] {
  const left = new Set(edges.slice(1));
  const ring = [...(edges[0] ?? [])];
  while (left.size > 1) {
    const end = ring[ring.length - 1];
    let next: NumericArray | undefined;
    for (const edge of left) {
      if (edge[0] !== end && edge[1] !== end) continue;
      next = edge;
      break;
    }
    if (!next) throw new Error("a polygon's edges do not join");
    left.delete(next);
    ring.push(next[0] === end ? next[1] : next[0]);
  }
  return ring;
}
