import { FarglassError } from '../../shared/errors.ts';
import { shapeName } from '../../shared/expressions/terms.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { withField } from '../mesh/fields.ts';
import { cellCenter } from '../mesh/measures/sizes.ts';
import { type Block, type Field, GHOST_HIDDEN } from '../mesh/types.ts';
import { mapFields } from '../pipeline/parts.ts';
import { sumSharedNodes } from '../pipeline/shared-nodes.ts';
import type { Dataset } from '../pipeline/types.ts';
import { solveSymmetric } from '../sampling/linear-solve.ts';
import { addOuter, addScaled, MOMENTS, slopeSums, zoneMoments } from './node-sums.ts';
import type { TeamCall, TeamFunction } from './team-function.ts';
import { padVector } from './value.ts';

/** Collective. `reduce` turns the slopes of each component along x, y and z into the result's components. */
async function differentiate(call: TeamCall, wanted: number, reduce: (slopes: Field) => Field): Promise<Dataset> {
  const { dataset, fields, as, context } = call;
  const inputOf = (block: Block): Field | undefined => {
    const stored = block.fields.get(fields[0]);
    const field = stored && (padVector(stored) as Field);
    if (!field || field.components === wanted) return field;
    throw new FarglassError(`${call.name} needs ${shapeName(wanted)}, not ${shapeName(field.components)}.`);
  };
  const sumsOf = (block: Block, field: Field, skipped: number): Float64Array =>
    (field.centering === 'node' ? slopeSums : zoneMoments)(block, field, skipped);
  const sharedIn = await sumSharedNodes(
    dataset,
    context,
    `Finding the ${call.name} across domains`,
    (block, skipped) => {
      const field = inputOf(block);
      return field && sumsOf(block, field, skipped);
    },
  );
  return mapFields(dataset, (block, part, place) => {
    const field = inputOf(block);
    if (!field) return block;
    const sums = sumsOf(block, field, GHOST_HIDDEN);
    const { nodes, totals } = sharedIn(part, place) ?? { nodes: [], totals: new Float64Array() };
    const width = totals.length / nodes.length;
    for (const [at, node] of nodes.entries()) sums.set(totals.subarray(at * width, (at + 1) * width), node * width);
    const values = field.centering === 'node' ? meanSlopes(sums, wanted) : fittedSlopes(block, sums, wanted);
    return withField(block, as, reduce({ centering: field.centering, components: wanted * 3, values }));
  });
}

function meanSlopes(sums: Float64Array, components: number): Float64Array {
  const size = components * 3;
  const slopes = new Float64Array((sums.length / (size + 1)) * size);
  for (let from = 0, to = 0; to < slopes.length; from += size + 1) {
    for (let at = 0; at < size; at++) slopes[to++] = sums[from + at] / (sums[from + size] || 1);
  }
  return slopes;
}

/** Per zone: the least-squares plane through the zones that share its nodes. It is exact for a linear field. */
function fittedSlopes({ mesh }: Block, moments: Float64Array, components: number): Float64Array {
  const { count, position, spread, values } = MOMENTS;
  const width = values + components * 4;
  const cells = new Cells(mesh);
  const slopes = new Float64Array(cells.count * components * 3);
  const total = new Float64Array(width);
  const covariance = total.subarray(spread, values);
  /** Adds the moments about the mean of a group whose sums are at `first`, or takes them away. */
  const addMeanTerm = (sums: Float64Array, first: number, x: number, y: number, z: number, sign: number): void => {
    addOuter(total, spread, x, y, z, sign * sums[first + count]);
    for (let c = values; c < width; c += 4) addScaled(total, c + 1, x, y, z, sign * sums[first + c]);
  };
  for (let zone = 0; zone < cells.count; zone++) {
    const { nodes, size } = cells.select(zone);
    const [cx, cy, cz] = cellCenter(cells);
    const points = cells.points();
    total.fill(0);
    for (let at = 0; at < size; at++) {
      const first = nodes[at] * width;
      const zones = moments[first + count];
      if (zones === 0) continue;
      for (let m = 0; m < width; m++) total[m] += moments[first + m];
      // The node's moments are measured from the node, and are moved to this zone's centre by way of their mean.
      const [x, y, z] = [0, 1, 2].map((axis) => moments[first + position + axis] / zones);
      const [dx, dy, dz] = [points[at * 3] - cx, points[at * 3 + 1] - cy, points[at * 3 + 2] - cz];
      addMeanTerm(moments, first, x, y, z, -1);
      addMeanTerm(moments, first, x + dx, y + dy, z + dz, 1);
      addScaled(total, position, dx, dy, dz, zones);
    }
    const [x, y, z] = [0, 1, 2].map((axis) => total[position + axis] / (total[count] || 1));
    // A zone with no neighbour has no slope, and what rounding leaves of its covariance must not invent one.
    if (total[count] <= size) continue;
    addMeanTerm(total, 0, x, y, z, -1);
    for (let c = 0; c < components; c++) {
      const at = values + c * 4;
      solveSymmetric(covariance, total[at + 1], total[at + 2], total[at + 3], slopes, (zone * components + c) * 3);
    }
  }
  return slopes;
}

/** Each part of the result from a vector's nine slopes, where slope(i, j) is that of component i along axis j. */
const fromSlopes =
  (...parts: ((slope: (i: number, j: number) => number) => number)[]) =>
  ({ centering, values: slopes }: Field): Field => {
    const values = new Float64Array((slopes.length / 9) * parts.length);
    let first = 0;
    const slope = (i: number, j: number): number => slopes[first + i * 3 + j];
    for (let to = 0; first < slopes.length; first += 9) for (const part of parts) values[to++] = part(slope);
    return { centering, components: parts.length, values };
  };

const rotation =
  (i: number, j: number) =>
  (slope: (i: number, j: number) => number): number =>
    slope(j, i) - slope(i, j);

const gradient: TeamFunction = (call) => differentiate(call, 1, (slopes) => slopes);
const divergence: TeamFunction = (call) =>
  differentiate(
    call,
    3,
    fromSlopes((slope) => slope(0, 0) + slope(1, 1) + slope(2, 2)),
  );

export const DERIVATIVES: Record<string, TeamFunction> = {
  gradient(call) {
    if (call.constants.length > 0) call.context.warn('gradient has one method, so naming one has no effect.');
    return gradient(call);
  },
  divergence,
  curl(call) {
    const parts = [rotation(1, 2), rotation(2, 0), rotation(0, 1)];
    return differentiate(call, 3, fromSlopes(...(call.dataset.spatialDimension === 2 ? parts.slice(2) : parts)));
  },
  laplacian: async (call) => divergence({ ...call, dataset: await gradient(call), fields: [call.as] }),
};
