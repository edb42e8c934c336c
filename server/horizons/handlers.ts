import { LRUCache } from 'lru-cache';
import { FarglassError } from '../../shared/errors.ts';
import type { HorizonMethods, HorizonRequest, ShapeRequest } from '../../shared/protocol/horizons.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { suggest } from '../../shared/text.ts';
import { tripleAt } from '../../shared/vectors.ts';
import { FileStamps } from '../file-stamps.ts';
import type { UnstructuredMesh } from '../mesh/types.ts';
import { openDatabase } from '../readers/open.ts';
import type { Database } from '../readers/types.ts';
import { findHorizon } from './find.ts';
import { cellsOf, outline } from './outline.ts';
import { reportOn } from './report.ts';
import { nearestAt } from './series.ts';
import type { Horizon } from './types.ts';

/** A script asks many questions of one run in a row. */
const kept = new LRUCache<string, { stamps: FileStamps; database: Database }>({
  max: 1,
  ttl: 60_000,
  ttlAutopurge: true,
});

async function withDatabase<Result>(path: string, work: (database: Database) => Promise<Result>): Promise<Result> {
  let known = kept.get(path);
  if (!known || known.stamps.changed()) {
    const stamps = new FileStamps();
    known = { stamps, database: await stamps.record(() => openDatabase(path)) };
    kept.set(path, known);
  }
  const { stamps, database } = known;
  if (!database.horizons) {
    const hint = "Name the run's folder, or a file of shapes or of horizons.";
    throw new FarglassError(`${path} opens as ${database.format}, which has no horizons.`, { hint });
  }
  return stamps.record(() => work(database));
}

const horizonOf = ({ horizons = [] }: Database, { path, horizon }: HorizonRequest): Horizon =>
  findHorizon(horizons, horizon, path);

async function nearestShape(request: ShapeRequest): Promise<{ time: number; mesh: UnstructuredMesh } | undefined> {
  const { shapes } = await withDatabase(request.path, async (database) => horizonOf(database, request));
  if (!shapes) return undefined;
  const at = nearestAt(shapes.times, request.time);
  const time = shapes.times[at];
  const near = Math.abs(time - request.time) <= (request.tolerance ?? Infinity) + 1e-12 * Math.abs(time);
  return near ? { time, mesh: (await shapes.read(at)).mesh } : undefined;
}

/** Horizon data is small, so the metadata server answers for it with no job. Paths are absolute. */
export const horizonHandlers: Handlers<HorizonMethods> = {
  horizons: ({ path }, { signal }) => withDatabase(path, (database) => reportOn(database, signal)),

  'horizons.series': (request) =>
    withDatabase(request.path, (database) => {
      const { name, quantities } = horizonOf(database, request);
      const read = quantities.get(request.quantity);
      if (read) return read();
      const hint = suggest(request.quantity, [...quantities.keys()]);
      throw new FarglassError(`Horizon ${name} of ${request.path} has no "${request.quantity}".`, { hint });
    }),

  async 'horizons.shape'(request) {
    const shape = await nearestShape(request);
    if (!shape) return null;
    const { points } = shape.mesh;
    const nodes = Array.from({ length: points.length / 3 }, (_, node) => tripleAt(points, node));
    return { time: shape.time, points: nodes, faces: cellsOf(shape.mesh) };
  },

  async 'horizons.cut'(request) {
    const shape = await nearestShape(request);
    return shape ? outline(shape.mesh, request.axis, request.intercept) : null;
  },
};
