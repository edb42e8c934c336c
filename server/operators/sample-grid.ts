import type { Bounds } from '../../shared/values.ts';
import { mix } from '../mesh/derive.ts';
import { averageToNodes } from '../mesh/fields.ts';
import { realTest, type Span } from '../mesh/ghosts.ts';
import { indicesWhere, List, pick } from '../mesh/lists.ts';
import { blockBounds, longestSide } from '../mesh/measures/extents.ts';
import { topologicalDimension } from '../mesh/measures/sizes.ts';
import { pointsOf } from '../mesh/points.ts';
import type { Block, Field } from '../mesh/types.ts';
import { boundsOf } from '../pipeline/extents.ts';
import { forEachBlock } from '../pipeline/parts.ts';
import type { Dataset, TeamContext } from '../pipeline/types.ts';
import { TOLERANCE } from '../sampling/location.ts';
import { Sampler } from '../sampling/sampler.ts';

/** Evenly spaced and rising. Samples are numbered with x fastest. */
type GridAxes = Float64Array[];

/** Both ends are included. A single sample lies in the middle. */
export const evenAxis = (from: number, to: number, count: number): Float64Array =>
  new Float64Array(count).map((_, at) => mix(from, to, count > 1 ? at / (count - 1) : 0.5));

/** Collective. What resampling covers: a Box operator's box, or else the mesh. */
export async function regionOf(input: Dataset, context: TeamContext): Promise<Bounds | null> {
  return (input.spatialDimension === 3 && input.box) || boundsOf(input, context);
}

interface GridRequest {
  axes: GridAxes;
  /** Runs of samples. Run r is put together by member r modulo the team's size. */
  runs: Span[];
  /** Where blocks overlap, the one with the greatest `sign` times this variable wins, or else the first. */
  tie?: { name: string; sign: number };
  /** For samples that the mesh does not hold. */
  outside: number;
}

/** The samples that one block holds. */
interface Patch {
  key: number;
  samples: Uint32Array;
  fields: Map<string, Field>;
}

function sampleCells(block: Block, bounds: Bounds, { axes }: GridRequest, signal: AbortSignal): Omit<Patch, 'key'> {
  const margin = longestSide(bounds) * TOLERANCE;
  const [is, js, ks] = axes.map((places, axis) =>
    indicesWhere(
      places.length,
      (at) => places[at] >= bounds[axis * 2] - margin && places[at] <= bounds[axis * 2 + 1] + margin,
    ),
  );
  const samples = new List(Uint32Array);
  if (is.length * js.length * ks.length === 0) return { samples: samples.view(), fields: new Map() };
  const sampler = new Sampler(block);
  const columns = [...sampler.block.fields].map(([name, field]) => ({ name, field, list: new List(Float64Array) }));
  const [xs, ys, zs] = axes;
  for (const k of ks) {
    signal.throwIfAborted();
    for (const j of js) {
      for (const i of is) {
        if (!sampler.find(xs[i], ys[j], zs[k])) continue;
        samples.push((k * ys.length + j) * xs.length + i);
        for (const { field, list } of columns) {
          sampler.read(field, list.reserve(field.components), list.length);
          list.length += field.components;
        }
      }
    }
  }
  return {
    samples: samples.view(),
    fields: new Map(columns.map(({ name, field, list }) => [name, { ...field, values: list.view() }])),
  };
}

/** Points, lines and surfaces would fall between the samples, so each node gives its values to the nearest. */
function depositNodes(block: Block, { axes }: GridRequest): Omit<Patch, 'key'> {
  const points = pointsOf(block.mesh);
  const sampleOf = (node: number): number =>
    axes.reduceRight((number, places, axis) => {
      const last = places.length - 1;
      const at = last && Math.round(((points[node * 3 + axis] - places[0]) / (places[last] - places[0])) * last);
      return at >= 0 && at <= last ? number * places.length + at : Number.NaN;
    }, 0);
  const isReal = realTest(block, 'node');
  const nodes = indicesWhere(points.length / 3, (node) => isReal(node) && sampleOf(node) >= 0);
  const atNodes = (field: Field): Field => ({
    ...field,
    values: pick(averageToNodes(block, field).values, nodes, field.components),
  });
  const fields = [...block.fields];
  return { samples: nodes.map(sampleOf), fields: new Map(fields.map(([name, field]) => [name, atNodes(field)])) };
}

function within({ key, samples, fields }: Patch, [first, end]: Span): Patch {
  const places = indicesWhere(samples.length, (at) => samples[at] >= first && samples[at] < end);
  const picked = [...fields].map(([name, field]): [string, Field] => [
    name,
    { ...field, values: pick(field.values, places, field.components) },
  ]);
  return { key, samples: pick(samples, places), fields: new Map(picked) };
}

function assemble(
  patches: Patch[],
  [first, end]: Span,
  shapes: Map<string, number>,
  { tie, outside }: GridRequest,
): Map<string, Field> {
  const result = new Map<string, Field>();
  for (const [name, components] of shapes) {
    result.set(name, {
      centering: 'node',
      components,
      values: new Float64Array((end - first) * components).fill(outside),
    });
  }
  const best = new Float64Array(end - first).fill(Number.NaN);
  for (const { samples, fields } of patches.sort((a, b) => a.key - b.key)) {
    const judged = tie && fields.get(tie.name)?.values;
    const pairs = [...fields].map(([name, from]) => ({ from, to: (result.get(name) as Field).values }));
    for (let at = 0; at < samples.length; at++) {
      const place = samples[at] - first;
      const merit = judged ? judged[at] * tie.sign : 0;
      if (merit <= best[place] || (Number.isNaN(merit) && !Number.isNaN(best[place]))) continue;
      best[place] = merit;
      for (const {
        from: { components, values },
        to,
      } of pairs) {
        for (let c = 0; c < components; c++) to[place * components + c] = values[at * components + c];
      }
    }
  }
  return result;
}

/** Collective. The variables on a regular grid, in one pass over the blocks: for each of this member's runs, by its number. */
export async function sampleGrid(
  input: Dataset,
  request: GridRequest,
  context: TeamContext,
): Promise<Map<number, Map<string, Field>>> {
  const { team, signal } = context;
  const { axes, runs } = request;
  const dimensions = axes.filter(({ length }) => length > 1).length;
  const outgoing = new Array<(Patch & { run: number })[] | null>(team.size).fill(null);
  const ownShapes = new Map<string, number>();
  await forEachBlock(input, context, 'Resampling', (block, { key }) => {
    for (const [name, { components }] of block.fields) ownShapes.set(name, components);
    const bounds = blockBounds(block);
    if (!bounds) return;
    const thin = topologicalDimension(block.mesh) < Math.max(1, dimensions);
    const patch = { key, ...(thin ? depositNodes(block, request) : sampleCells(block, bounds, request, signal)) };
    runs.forEach((span, run) => {
      const share = runs.length > 1 ? within(patch, span) : patch;
      if (share.samples.length === 0) return;
      outgoing[run % team.size] ??= [];
      outgoing[run % team.size]?.push({ ...share, run });
    });
  });
  const shapes = await team.allReduce(ownShapes, (a, b) => new Map([...a, ...b]));
  const patches = (await team.exchange(outgoing)).flatMap((sent) => sent ?? []);
  const own = [...runs.entries()].filter(([run]) => run % team.size === team.index);
  return new Map(
    own.map(([run, span]) => [
      run,
      assemble(
        patches.filter((patch) => patch.run === run),
        span,
        shapes,
        request,
      ),
    ]),
  );
}

/** Collective. The whole of one variable on a grid, on member 0. */
export async function sampleWholeGrid(
  input: Dataset,
  axes: GridAxes,
  outside: number,
  context: TeamContext,
  tie?: GridRequest['tie'],
): Promise<Field | undefined> {
  const count = axes.reduce((product, { length }) => product * length, 1);
  const runs = await sampleGrid(input, { axes, runs: [[0, count]], outside, tie }, context);
  return runs.get(0)?.get(input.variable);
}

/** About `total` samples in the proportions of the region, and at least two along each side that has a length. */
export function countsFor(region: Bounds, total: number): number[] {
  const sides = [0, 2, 4].map((at) => region[at + 1] - region[at]);
  const counts = sides.map((side): number => (side > 0 ? 2 : 1));
  // From the shortest side up, so that what a thin side must have is taken from the others.
  const order = [0, 1, 2].filter((axis) => sides[axis] > 0).sort((a, b) => sides[a] - sides[b]);
  let left = total;
  order.forEach((axis, at) => {
    const rest = order.slice(at);
    const share = rest.reduce((product, other) => (product * sides[axis]) / sides[other], left) ** (1 / rest.length);
    counts[axis] = Math.max(2, Math.floor(share + 1e-9));
    left /= Math.max(2, share);
  });
  return counts;
}
