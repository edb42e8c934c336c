import { clamp } from '../../../shared/numbers.ts';
import type { NumericArray } from '../../../shared/values.ts';
import type { Topology } from '../../mesh/cells/cells.ts';
import type { Span } from '../../mesh/ghosts.ts';
import { CELL, CellBuilder, run, startsOf } from '../assembly/cell-builder.ts';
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

/** So many zones of one shape. `size` is 0 where each gives its own. */
interface Group {
  count: number;
  size: number;
  shape: number;
}

async function groupsOf(zonelist: SiloObject): Promise<Group[]> {
  if (zonelist.integer('nzones') === 0) return [];
  const counts = await zonelist.read('shapecnt');
  const sizes = await zonelist.read('shapesize');
  const shapes = zonelist.has('shapetype') ? await zonelist.read('shapetype') : undefined;
  return Array.from(counts, (count, group) => {
    const size = sizes[group];
    const shape = shapes?.[group] ?? (zonelist.integer('ndims') === 3 && SOLIDS[size] ? POLYHEDRON + size : POLYGON);
    if (
      shape < LINE ||
      (shape > POLYHEDRON && !SOLIDS[size]) ||
      (size === 0 && shape !== POLYGON && shape !== POLYHEDRON && count > 0)
    ) {
      throw zonelist.fail(
        `has zones of shape ${shape} with ${size} nodes, which are not supported`,
        'unsupported-feature',
      );
    }
    return { count, size, shape };
  });
}

function addGroups(cells: CellBuilder, groups: Group[], nodes: NumericArray): void {
  let at = 0;
  for (const { count, size, shape } of groups) {
    const solid = shape > POLYHEDRON ? SOLIDS[size] : undefined;
    for (let zone = 0; zone < count; zone++) {
      if (shape === POLYHEDRON) {
        at = cells.addFaceStream(nodes, at);
        continue;
      }
      const length = size || nodes[at++];
      cells.add(solid?.[0] ?? flatType(length), nodes, at, length, solid?.[1]);
      at += length;
    }
  }
}

export async function addZones(cells: CellBuilder, zonelist: SiloObject, signal?: AbortSignal): Promise<void> {
  const groups = await groupsOf(zonelist);
  if (groups.length === 0) return;
  cells.origin = zonelist.integer('origin');
  addGroups(cells, groups, await zonelist.read('nodelist', signal));
}

/** Undefined where zones give their own lengths, so that a run cannot be found without reading all before it. */
export async function readZoneRun(
  zonelist: SiloObject,
  [first, end]: Span,
  signal?: AbortSignal,
): Promise<Topology | undefined> {
  const all = await groupsOf(zonelist);
  if (all.some(({ count, size, shape }) => count > 0 && (size === 0 || shape === POLYHEDRON))) return undefined;
  let [before, from, length] = [0, 0, 0];
  const groups = all.map((group): Group => {
    const [skipped, upTo] = [first, end].map((zone) => clamp(zone - before, 0, group.count));
    before += group.count;
    from += skipped * group.size;
    length += (upTo - skipped) * group.size;
    return { ...group, count: upTo - skipped };
  });
  if (before !== zonelist.integer('nzones')) return undefined;
  const cells = new CellBuilder(zonelist.integer('origin'));
  addGroups(cells, groups, await (await zonelist.array('nodelist')).read(from, length, signal));
  return cells.topology();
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
