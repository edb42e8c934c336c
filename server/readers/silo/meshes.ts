import type { Vec3 } from '../../../shared/values.ts';
import type { Span } from '../../mesh/ghosts.ts';
import { type Block, GHOST_DUPLICATE } from '../../mesh/types.ts';
import { paint, perAxis, sizeOf } from '../assembly/boxes.ts';
import { CellBuilder } from '../assembly/cell-builder.ts';
import { type LazyArray, sliced, strided } from '../assembly/lazy-array.ts';
import {
  gridOfAxes,
  pointGrid,
  pointsFromAxes,
  type ReadCells,
  type ReadRun,
  threeDimensions,
  unstructuredGrid,
} from '../assembly/pieces.ts';
import { product } from '../assembly/selection.ts';
import { pointMesh } from '../dataset/cells.ts';
import { rangesOf } from '../dataset/database.ts';
import { curvilinearGrid, windowOf } from '../dataset/grids.ts';
import type { Geometry } from '../dataset/piece.ts';
import type { ReadRequest } from '../types.ts';
import type { SiloObject } from './objects.ts';
import { addPolyhedralZones, addZones, polyhedralZoneCount, readZoneRun } from './zonelists.ts';

const RECTILINEAR = 130;

interface SiloMesh extends Geometry {
  /** Flags the ghosts that the mesh gives as ranges. */
  markRanges?(block: Block, request: ReadRequest): void;
}

export function coordinateNames(mesh: SiloObject): string[] {
  return ['coord0', 'coord1', 'coord2'].filter((name) => mesh.has(name));
}

/** One of the object's arrays over its grid, with x fastest whatever its storage order. */
export async function inGridOrder(object: SiloObject, array: LazyArray): Promise<LazyArray> {
  if (object.integer('major_order') === 0) return array;
  const sizes = (await object.numbers('dims')).slice(0, object.integer('ndims'));
  const strides = sizes.map((_, axis) => product(sizes.slice(axis + 1)));
  return sizes.length > 1 ? strided(array, 0, sizes, strides) : array;
}

export async function meshOf(mesh: SiloObject): Promise<SiloMesh> {
  const coordinates = await Promise.all(coordinateNames(mesh).map((name) => mesh.array(name)));
  if (!['quadmesh', 'ucdmesh', 'pointmesh'].includes(mesh.type))
    throw mesh.fail('is not a supported mesh', 'unsupported-feature');
  if (coordinates.length === 0) return unstructuredGrid(pointsFromAxes([]), 0, 0, pointMesh);
  if (mesh.type === 'quadmesh') return quadMesh(mesh, coordinates);
  const nodes = mesh.integer(mesh.type === 'pointmesh' ? 'nels' : 'nnodes');
  const points = pointsFromAxes(coordinates.map((axis) => sliced(axis, 0, nodes)));
  if (mesh.type === 'pointmesh') return pointGrid(points, nodes);
  const [plain, polyhedral] = [await mesh.linked('zonelist'), await mesh.linked('phzonelist')];
  if (!plain && !polyhedral && mesh.integer('nzones') > 0) throw mesh.fail('has no zonelist');
  const plainZones = plain?.integer('nzones') ?? 0;
  const zones = plainZones + (polyhedral ? polyhedralZoneCount(polyhedral) : 0);
  const readAll: ReadCells = async (xyz, signal) => {
    const cells = new CellBuilder();
    if (plain) await addZones(cells, plain, signal);
    if (polyhedral) await addPolyhedralZones(cells, polyhedral, signal);
    const finished = cells.finish(xyz);
    if (finished.cellTypes.length !== zones)
      throw mesh.fail(`lists ${finished.cellTypes.length} of its ${zones} zones`);
    return finished;
  };
  const readRun: ReadRun = async (run, signal) => (plain && !polyhedral ? readZoneRun(plain, run, signal) : undefined);
  return {
    ...unstructuredGrid(points, nodes, zones, readAll, readRun),
    markRanges(block, { run }) {
      const [first, end] = run?.zones ?? [0, zones];
      const flags = new Uint8Array(end - first).fill(GHOST_DUPLICATE);
      const markReal = (...real: Span): unknown => flags.fill(0, ...real.map((zone) => Math.max(0, zone - first)));
      if (plain) markReal(plain.integer('lo_offset'), plainZones - plain.integer('hi_offset'));
      if (polyhedral) {
        // Here hi_offset is the last real zone. Writers that leave it 0 mean no ghosts.
        const last = polyhedral.integer('hi_offset');
        markReal(plainZones + polyhedral.integer('lo_offset'), last > 0 ? plainZones + last + 1 : zones);
      }
      if (flags.some(Boolean)) block.ghostZones = flags;
    },
  };
}

async function quadMesh(mesh: SiloObject, coordinates: LazyArray[]): Promise<SiloMesh> {
  const sizes = (await mesh.numbers('dims')).slice(0, mesh.integer('ndims'));
  const dimensions = threeDimensions(sizes);
  const ordered = (): Promise<LazyArray[]> => Promise.all(coordinates.map((axis) => inGridOrder(mesh, axis)));
  const geometry =
    mesh.integer('coordtype') === RECTILINEAR
      ? gridOfAxes(coordinates, sizes)
      : curvilinearGrid(dimensions, pointsFromAxes(await ordered()));
  const [first, last] = [await mesh.numbers('min_index'), await mesh.numbers('max_index')];
  const low = perAxis((axis) => (axis < sizes.length ? (first[axis] ?? 0) : 0));
  const high = perAxis((axis) => (axis < sizes.length ? (last[axis] ?? sizes[axis] - 1) : 0));
  if (low.every((index) => index === 0) && high.every((index, axis) => index === dimensions[axis] - 1)) return geometry;
  return {
    ...geometry,
    markRanges(block, { slab }) {
      const window = windowOf(dimensions, slab);
      const flags = (zonal: number): Uint8Array => {
        const upTo = (corner: Vec3): Vec3 => perAxis((axis) => corner[axis] - (dimensions[axis] > 1 ? zonal : 0));
        const frame = {
          low: window.first,
          high: upTo(perAxis((axis) => window.first[axis] + window.counts[axis] - 1)),
        };
        const marks = new Uint8Array(product(sizeOf(frame))).fill(GHOST_DUPLICATE);
        paint(marks, frame, [{ low, high: upTo(high) }], 0);
        return marks;
      };
      [block.ghostNodes, block.ghostZones] = [flags(0), flags(1)];
    },
  };
}

export async function markGhosts(
  object: SiloObject,
  mesh: SiloMesh,
  block: Block,
  request: ReadRequest,
): Promise<void> {
  mesh.markRanges?.(block, request);
  const ranges = rangesOf(mesh, request);
  const zoneOwner =
    object.type === 'ucdmesh' ? ((await object.linked('zonelist')) ?? (await object.linked('phzonelist'))) : object;
  const labels = [
    { key: 'ghostNodes', owner: object, member: 'ghost_node_labels', range: ranges.node, less: 0 },
    { key: 'ghostZones', owner: zoneOwner, member: 'ghost_zone_labels', range: ranges.zone, less: 1 },
  ] as const;
  for (const { key, owner, member, range, less } of labels) {
    if (!owner?.has(member)) continue;
    let array = await owner.array(member);
    if (mesh.dimensions && object.integer('major_order') !== 0) {
      const sizes = mesh.dimensions.map((nodes) => Math.max(1, nodes - less));
      array = strided(array, 0, sizes, [sizes[1] * sizes[2], sizes[2], 1]);
    }
    const known = block[key];
    block[key] = Uint8Array.from(await array.read(range[0], range[1]), (label, i) =>
      label || known?.[i] ? GHOST_DUPLICATE : 0,
    );
  }
  if (object.type === 'pointmesh') block.ghostZones = block.ghostNodes;
}
