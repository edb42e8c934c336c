import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Lineout } from '../../shared/definitions/operators/sampling.ts';
import type { Bounds, Vec3 } from '../../shared/values.ts';
import { subtract } from '../../shared/vectors.ts';
import { mix } from '../mesh/derive.ts';
import { magnitudes } from '../mesh/fields.ts';
import { blockBounds, longestSide } from '../mesh/measures/extents.ts';
import type { Block } from '../mesh/types.ts';
import { boundsOf } from '../pipeline/extents.ts';
import { foldBlocks, partsWhere } from '../pipeline/parts.ts';
import type { Dataset, Operator, RunContext } from '../pipeline/types.ts';
import { TOLERANCE } from '../sampling/location.ts';
import { teamSampler } from '../sampling/sample-team.ts';
import { lineCrossings } from './line-crossings.ts';
import { evenAxis } from './sample-grid.ts';
import { requireField } from './variables.ts';

/** NaN among the values marks a stretch outside the mesh. */
interface LineValues {
  distances: number[];
  values: number[];
}

/** The fractions of the way between which a line is in a box, or nothing if it misses. */
function spanIn(bounds: Bounds, from: Vec3, to: Vec3): number[] {
  const margin = longestSide(bounds) * TOLERANCE;
  let [first, last] = [0, 1];
  for (let axis = 0; axis < 3; axis++) {
    const ends = [bounds[axis * 2] - margin, bounds[axis * 2 + 1] + margin].map(
      (end) => (end - from[axis]) / (to[axis] - from[axis]),
    );
    [first, last] = [Math.max(first, Math.min(...ends)), Math.min(last, Math.max(...ends))];
  }
  return first <= last ? [first, last] : [];
}

/** Collective. Both ends, and the places between where the line passes from zone to zone. */
function zoneBorders(input: Dataset, from: Vec3, to: Vec3, context: RunContext): Promise<number[]> {
  const crossings = (block: Block): number[] => {
    const bounds = blockBounds(block);
    const [first, last] = bounds ? spanIn(bounds, from, to) : [];
    return first === undefined ? [] : lineCrossings(block, from, to).filter((at) => at >= first && at <= last);
  };
  return foldBlocks(input, context, 'Following the line', crossings, (all) =>
    [0, 1, ...all.flat()]
      .sort((a, b) => a - b)
      .filter((at, place, sorted) => place === 0 || at - sorted[place - 1] > 1e-8),
  );
}

/**
 * Collective. The plot's variable along a line, on member 0: at `count` even samples, or else where the line crosses
 * the faces of zones (in the middle of each zone, for a zonal variable). A vector gives its magnitude.
 */
export async function valuesAlong(
  dataset: Dataset,
  ends: number[][],
  count: number | undefined,
  context: RunContext,
): Promise<LineValues> {
  requireField(dataset.variable, 'Lineout', context);
  const input = context.keep(dataset);
  const flat = input.spatialDimension < 3 ? await boundsOf(input, context) : null;
  const [from, to] = ends.map(
    (end) =>
      [0, 1, 2].map((axis) => (axis < input.spatialDimension ? (end[axis] ?? 0) : (flat?.[axis * 2] ?? 0))) as Vec3,
  );
  const near = partsWhere(input, ({ box }) => !box || spanIn(box, from, to).length > 0);
  const borders = count ? [] : await zoneBorders(near, from, to, context);
  const places = count
    ? [...evenAxis(0, 1, count)]
    : borders.flatMap((at, place) => (place > 0 ? [(borders[place - 1] + at) / 2, at] : [at]));
  const sampler = await teamSampler(near, input.variable, context);
  const asked = context.team.index === 0 ? places : [];
  const { found, values } = await sampler.sample(
    Float64Array.from(asked.flatMap((at) => from.map((start, axis) => mix(start, to[axis], at)))),
  );
  const sizes = magnitudes({ ...sampler, values });
  const isWanted = (place: number): boolean => {
    const isMiddle = place % 2 === 1;
    if (count || (isMiddle && !found[place])) return true;
    if (sampler.centering === 'node') return !isMiddle && found[place] === 1;
    return isMiddle || (found[place] === 1 && !found[place - 1] && !found[place + 1]);
  };
  const wanted = [...asked.keys()].filter(isWanted);
  const length = Math.hypot(...subtract(to, from));
  return {
    distances: wanted.map((place) => places[place] * length),
    values: wanted.map((place) => (found[place] ? sizes[place] : Number.NaN)),
  };
}

/** A block for each stretch of the line that lies in the mesh. */
function stretches({ distances, values }: LineValues, name: string): Block[] {
  const blocks: Block[] = [];
  for (let first = 0, end = 0; end <= values.length; end++) {
    if (end < values.length && !Number.isNaN(values[end])) continue;
    if (end > first) {
      blocks.push({
        domain: 0,
        mesh: {
          kind: 'rectilinear',
          axes: [Float64Array.from(distances.slice(first, end)), new Float64Array(1), new Float64Array(1)],
        },
        fields: new Map([
          [name, { centering: 'node', components: 1, values: Float64Array.from(values.slice(first, end)) }],
        ]),
      });
    }
    first = end + 1;
  }
  return blocks;
}

export const lineout: Operator<AttributesOf<typeof Lineout.fields>> = {
  async apply(input, a, context) {
    const line = await valuesAlong(
      input,
      [a.point1, a.point2],
      a.samplingOn ? a.numberOfSamplePoints : undefined,
      context,
    );
    const blocks = stretches(line, input.variable);
    if (blocks.length === 0 && context.team.index === 0) context.warn('The line does not pass through the mesh.');
    const parts = blocks.length > 0 ? [{ key: 0, load: async () => blocks }] : [];
    return { ...input, parts, spatialDimension: 1, axisLabels: ['Distance'], box: undefined, redefined: true };
  },
};
