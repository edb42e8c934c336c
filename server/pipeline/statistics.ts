import { union } from '../../shared/bounds.ts';
import type { MeshInfo, SourceStatistics } from '../../shared/protocol/catalog.ts';
import type { Pipeline } from '../../shared/protocol/pipeline.ts';
import type { Bounds, Range } from '../../shared/values.ts';
import { magnitudes } from '../mesh/fields.ts';
import { nodeCount, zoneCount } from '../mesh/grid.ts';
import { meshBounds, rangeWithInfinities } from '../mesh/measures/extents.ts';
import type { Run } from '../readers/types.ts';
import type { ChunkSource } from './chunks/source.ts';
import type { Session } from './evaluate.ts';
import { type Share, sharesOf } from './shares.ts';
import { nodesInPlane } from './slabs.ts';
import type { OpenStep } from './sources.ts';

interface Totals {
  points: number;
  cells: number;
  bounds: Bounds | null;
  ranges: Map<string, Range | null>;
}

const NOTHING: Totals = { points: 0, cells: 0, bounds: null, ranges: new Map() };

/** Memory follows this many variables, however many the file has. */
const VARIABLES_AT_ONCE = 8;

/**
 * Collective. Sums over the domains as stored: no points are merged, and ghosts count. Points, cells and bounds
 * are of the first mesh, or of all the curves where there is nothing else.
 */
export async function statistics(
  { path, state, step: named }: Pick<Pipeline, 'path' | 'state' | 'step'>,
  session: Session,
): Promise<SourceStatistics> {
  const step = await session.sources.step(path, state, named?.key);
  let own = NOTHING;
  const main = step.info.meshes.find(({ spatialDimension }) => spatialDimension > 1);
  for (const mesh of step.info.meshes) {
    const shares = await sharesOf(step, mesh, { padding: 0, slabNodes: session.slabNodes }, session, checkedRuns);
    for (const [done, share] of shares.entries()) {
      session.progress(`Reading ${mesh.name}`, done, shares.length);
      const totals = await measure(step, mesh, share, session.signal);
      own = add(own, !main || mesh === main ? totals : { ...NOTHING, ranges: totals.ranges });
    }
  }
  const { ranges, ...totals } = await session.team.allReduce(own, add);
  const variables = step.info.variables.map(({ name, centering }) => {
    const [min, max] = ranges.get(name) ?? [null, null];
    return { name, centering, min, max };
  });
  return { ...totals, variables };
}

/** Collective. Totals need no neighbours, so the runs of a big unstructured domain are measured as they lie. */
async function checkedRuns(source: ChunkSource): Promise<Run[] | undefined> {
  if (!source.hasRuns) return undefined;
  const readable = await source.slots.map(
    'Checking the cells',
    async (_, slot) => (await source.readRun(slot)) !== undefined,
  );
  if (await source.slots.any(readable.includes(false))) return undefined;
  return source.slots.own.map((slot) => ({ ...source.runOf(slot), withPoints: true }));
}

async function measure(
  step: OpenStep,
  mesh: MeshInfo,
  { index, slab, chunk }: Share<Run>,
  signal: AbortSignal,
): Promise<Totals> {
  const domain = await step.domain(mesh.name, index);
  const names = step.info.variables.filter((variable) => variable.mesh === mesh.name).map(({ name }) => name);
  const ranges: Totals['ranges'] = new Map();
  for (;;) {
    signal.throwIfAborted();
    const variables = names.splice(0, VARIABLES_AT_ONCE);
    const block = await step.readUncached(domain, {
      variables,
      slab: slab?.planes,
      run: chunk && { ...chunk, withPoints: names.length === 0 },
      signal,
    });
    for (const [name, field] of block.fields) ranges.set(name, rangeWithInfinities(magnitudes(field)));
    if (names.length > 0) continue;
    const sharedPlane = slab && slab.layers[0] > 0 ? nodesInPlane(slab) : 0;
    const points = nodeCount(block.mesh) - sharedPlane;
    return {
      points,
      cells: chunk ? chunk.zones[1] - chunk.zones[0] : zoneCount(block.mesh),
      bounds: meshBounds(block.mesh),
      ranges,
    };
  }
}

function add(a: Totals, b: Totals): Totals {
  const ranges = new Map(a.ranges);
  for (const [name, range] of b.ranges) ranges.set(name, union(ranges.get(name) ?? null, range));
  return { points: a.points + b.points, cells: a.cells + b.cells, bounds: union(a.bounds, b.bounds), ranges };
}
