import { FarglassError } from '../../../../shared/errors.ts';
import type { Vec3 } from '../../../../shared/values.ts';
import { add, subtract, tripleAt } from '../../../../shared/vectors.ts';
import { isSameTime, latestAt, nearestAt } from '../../../horizons/series.ts';
import { joined, sequence } from '../../../mesh/lists.ts';
import { pointsOf } from '../../../mesh/points.ts';
import type { RunContext } from '../../../pipeline/types.ts';
import { openDatabase } from '../../../readers/open.ts';
import { PARTICLE_NAMES } from '../../../readers/particles/frames.ts';
import { openParticles } from '../../../readers/particles/open.ts';
import { COLUMNS } from '../../../readers/tables/columns.ts';
import type { Database } from '../../../readers/types.ts';
import type { Settings } from '../seeds.ts';
import { bodiesAt } from './bodies.ts';
import { KdTree } from './kd-tree.ts';
import { findParticleFile, namedBeside } from './places.ts';
import { ringSeeds } from './rings.ts';

interface Swarm {
  points: Float64Array;
  /** What each is known by from step to step: its number in the file, or else its place there. */
  ids: Float64Array;
}

/** Where the particles are now that were nearest to the rings at `tracerTime`. */
export async function tracerSeeds(a: Settings, context: RunContext): Promise<Vec3[]> {
  const { pipeline, step, signal, warn } = context;
  const path = await (a.tracerSource ? namedBeside(pipeline.path, a.tracerSource) : findParticleFile(pipeline.path));
  const database = await openTracers(path);
  const timeline = (await database.readTimeline?.()) ?? database.timeline;
  const timed = timeline.times.length > 0;
  const times = timed ? timeline.times : sequence(timeline.timeSteps);
  const now = timed ? (step.time ?? times[pipeline.state] ?? Infinity) : pipeline.state;

  const start = nearestAt(times, a.tracerTime);
  const first = await swarmAt(database, start, path, signal);
  const tree = new KdTree(first.points);
  const rings = ringSeeds(a, await bodiesAt(a, timed ? times[start] : a.tracerTime, context));
  const ids = [...new Set(rings.map(({ point }) => first.ids[tree.nearest(point)]))];

  const placesAt = async (state: number): Promise<(Vec3 | undefined)[]> => {
    const swarm = state === start ? first : await swarmAt(database, state, path, signal);
    const rows = new Map(Array.from(swarm.ids, (id, row) => [id, row]));
    return ids.map((id) => (rows.has(id) ? tripleAt(swarm.points, rows.get(id) as number) : undefined));
  };
  const before = Math.max(0, latestAt(times, now));
  let places = await placesAt(before);
  if (!isSameTime(times[before], now)) {
    const part = (now - times[before]) / (times[before + 1] - times[before]);
    const later = part > 0 ? await placesAt(before + 1) : undefined;
    if (later) places = places.map((from, at) => from && later[at] && add(from, subtract(later[at], from), part));
    else warn(`The particles in ${path} do not reach this step, so the seeds are those of ${times[before]}.`);
  }
  const seeds = places.filter((place): place is Vec3 => place?.every(Number.isFinite) === true);
  if (seeds.length < ids.length) warn(`${ids.length - seeds.length} of ${ids.length} particles are gone at this step.`);
  return seeds;
}

/** Any source of points will do. A plain table is read as the particles of all times. */
async function openTracers(path: string): Promise<Database> {
  const database = await openDatabase(path);
  return database.format === COLUMNS.name ? openParticles(path) : database;
}

async function swarmAt(database: Database, state: number, path: string, signal: AbortSignal): Promise<Swarm> {
  const step = await database.step(state);
  const mesh = step.info.meshes.find(({ spatialDimension }) => spatialDimension > 1);
  if (!mesh) throw new FarglassError(`${path} holds no points.`);
  const id = step.info.variables.find(
    (variable) => variable.mesh === mesh.name && variable.centering === 'node' && PARTICLE_NAMES.test(variable.name),
  )?.name;
  const [points, ids]: Float64Array[][] = [[], []];
  for (const index of sequence(mesh.domains)) {
    const block = await (await step.domain(mesh.name, index)).read({ variables: id ? [id] : [], signal });
    points.push(new Float64Array(pointsOf(block.mesh)));
    ids.push(new Float64Array(block.fields.get(id ?? '')?.values ?? []));
  }
  const all = joined(Float64Array, points);
  return { points: all, ids: id ? joined(Float64Array, ids) : Float64Array.from(sequence(all.length / 3)) };
}
