import type { AttributesOf } from '../../shared/definitions/fields.ts';
import { BINNING_DIMENSIONS, type DataBinning } from '../../shared/definitions/operators/data-binning.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Centering } from '../../shared/protocol/catalog.ts';
import type { NumericArray, Range } from '../../shared/values.ts';
import { averageToZones, scalarField, withField } from '../mesh/fields.ts';
import { realTest } from '../mesh/ghosts.ts';
import { indicesWhere, pick } from '../mesh/lists.ts';
import { zoneCenters } from '../mesh/measures/sizes.ts';
import { pointsOf } from '../mesh/points.ts';
import type { Block, RectilinearMesh } from '../mesh/types.ts';
import { withNodesOnce } from '../pipeline/chunks/repeats.ts';
import { boundsOf, rangeOf } from '../pipeline/extents.ts';
import { foldBlocks, mapFields, variableNamed } from '../pipeline/parts.ts';
import type { Dataset, Operator, RunContext } from '../pipeline/types.ts';
import { evenAxis } from './sample-grid.ts';

type Binning = AttributesOf<typeof DataBinning.fields>;

/** `by` is a variable's name, or the number of a coordinate. */
interface Axis {
  by: string | number;
  range: Range;
  bins: number;
}

/** `spread` is the sum of squared distances from the mean. */
type Tally = Record<'count' | 'sum' | 'spread' | 'least' | 'greatest', number>;

const REDUCTIONS: Record<Binning['reductionOperator'], (tally: Tally, everywhere: number) => number> = {
  Average: ({ sum, count }) => sum / count,
  Minimum: ({ least }) => least,
  Maximum: ({ greatest }) => greatest,
  StandardDeviation: ({ spread, count }) => Math.sqrt(spread / count),
  Variance: ({ spread, count }) => spread / count,
  Sum: ({ sum }) => sum,
  Count: ({ count }) => count,
  RMS: ({ spread, sum, count }) => Math.sqrt(spread / count + (sum / count) ** 2),
  PDF: ({ count }, everywhere) => count / everywhere,
};

const numbersOf = (a: Binning): (1 | 2 | 3)[] =>
  ([1, 2, 3] as const).slice(0, BINNING_DIMENSIONS.indexOf(a.numDimensions) + 1);
const onlyCounts = (a: Binning): boolean => a.reductionOperator === 'Count' || a.reductionOperator === 'PDF';

/** Collective. */
async function axesOf(input: Dataset, a: Binning, context: RunContext): Promise<Axis[]> {
  const axes: Axis[] = [];
  for (const n of numbersOf(a)) {
    const coordinate = 'XYZ'.indexOf(a[`dim${n}BinBasedOn`]);
    const by = coordinate < 0 ? variableNamed(a[`dim${n}Var`], input) : coordinate;
    let range: number[] | null | undefined = [a[`dim${n}MinRange`], a[`dim${n}MaxRange`]];
    if (!a[`dim${n}SpecifyRange`])
      range =
        typeof by === 'string' ? await rangeOf(input, by, context) : (await boundsOf(input, context))?.slice(by * 2);
    const [low = 0, high = 0] = range ?? [];
    axes.push({ by, range: [low, high > low ? high : low + 1], bins: a[`dim${n}NumBins`] });
  }
  return axes;
}

/** The bin of each node or zone, or -1. Nodes are used where every variable is nodal. */
function sorted(
  block: Block,
  axes: Axis[],
  reduced: string | undefined,
  discards: boolean,
): { centering: Centering; bins: Int32Array; values?: NumericArray } {
  const names = [...axes.map(({ by }) => by), reduced].filter((name) => typeof name === 'string');
  const fields = names.map((name) => {
    const field = scalarField(block, name);
    if (!field) throw new FarglassError(`DataBinning needs a scalar, and "${name}" is not one.`);
    return field;
  });
  const centering = fields.length > 0 && fields.every((field) => field.centering === 'node') ? 'node' : 'zone';
  const read = (name: string): NumericArray => {
    const field = fields[names.indexOf(name)];
    return (centering === 'zone' ? averageToZones(block, field) : field).values;
  };
  const places = centering === 'node' ? pointsOf(block.mesh) : zoneCenters(block.mesh);
  const bins = new Int32Array(places.length / 3);
  for (const { by, range, bins: count } of axes.toReversed()) {
    const values = typeof by === 'string' ? read(by) : undefined;
    for (let at = 0; at < bins.length; at++) {
      const part = ((values ? values[at] : places[at * 3 + (by as number)]) - range[0]) / (range[1] - range[0]);
      const isOut = bins[at] < 0 || Number.isNaN(part) || (discards && (part < 0 || part > 1));
      bins[at] = isOut ? -1 : bins[at] * count + Math.max(0, Math.min(count - 1, Math.floor(part * count)));
    }
  }
  return { centering, bins, values: reduced === undefined ? undefined : read(reduced) };
}

function addTo(tallies: Map<number, Tally>, bin: number, more: Tally): void {
  const tally = tallies.get(bin);
  if (!tally) return void tallies.set(bin, more);
  const gap = more.sum / more.count - tally.sum / tally.count;
  tally.spread += more.spread + (gap * gap * tally.count * more.count) / (tally.count + more.count);
  tally.count += more.count;
  tally.sum += more.sum;
  tally.least = Math.min(tally.least, more.least);
  tally.greatest = Math.max(tally.greatest, more.greatest);
}

/** NaN in the empty bins. */
function reduce(ofBlocks: Map<number, Tally>[], size: number, a: Binning): Float64Array {
  const tallies = new Map<number, Tally>();
  for (const ofBlock of ofBlocks) for (const [bin, tally] of ofBlock) addTo(tallies, bin, tally);
  const everywhere = [...tallies.values()].reduce((total, { count }) => total + count, 0);
  const result = new Float64Array(size).fill(Number.NaN);
  for (const [bin, tally] of tallies) result[bin] = REDUCTIONS[a.reductionOperator](tally, everywhere);
  return result;
}

/** One axis gives a curve through the middles of its bins, and more give a grid. */
function blockOfBins(axes: Axis[], values: Float64Array, name: string, shown: (bin: number) => boolean): Block {
  const edges = [0, 1, 2].map((at) =>
    axes[at] ? evenAxis(...axes[at].range, axes[at].bins + 1) : new Float64Array(1),
  );
  const kept = axes.length === 1 ? indicesWhere(values.length, shown) : undefined;
  if (kept) edges[0] = Float64Array.from(kept, (bin) => (edges[0][bin] + edges[0][bin + 1]) / 2);
  return {
    domain: 0,
    mesh: { kind: 'rectilinear', axes: edges as RectilinearMesh['axes'] },
    fields: new Map([
      [name, { centering: kept ? 'node' : 'zone', components: 1, values: kept ? pick(values, kept) : values }],
    ]),
  };
}

export const dataBinning: Operator<Binning> = {
  needs: (a) => [
    ...numbersOf(a).flatMap((n) => (a[`dim${n}BinBasedOn`] === 'Variable' ? a[`dim${n}Var`] : [])),
    ...(onlyCounts(a) ? [] : [a.varForReduction]),
  ],
  async apply(dataset, a, context) {
    const input = context.keep(dataset);
    const axes = await axesOf(input, a, context);
    const reduced = onlyCounts(a) ? undefined : variableNamed(a.varForReduction, input);
    const sort = (block: Block): ReturnType<typeof sorted> =>
      sorted(block, axes, reduced, a.outOfBoundsBehavior === 'Discard');
    const tally = (block: Block): Map<number, Tally> => {
      const { centering, bins, values } = sort(block);
      const [isReal, tallies] = [realTest(block, centering), new Map<number, Tally>()];
      bins.forEach((bin, at) => {
        const value = values?.[at] ?? 0;
        if (bin < 0 || Number.isNaN(value) || !isReal(at)) return;
        addTo(tallies, bin, { count: 1, sum: value, spread: 0, least: value, greatest: value });
      });
      return tallies;
    };
    const size = axes.reduce((product, { bins }) => product * bins, 1);
    const result = await foldBlocks(await withNodesOnce(input, context), context, 'Filling the bins', tally, (all) =>
      reduce(all, size, a),
    );
    const filled = result.map((value) => (Number.isNaN(value) ? a.emptyVal : value));
    if (a.outputType === 'OutputOnInputMesh') {
      const painted = mapFields(input, (block) => {
        const { centering, bins } = sort(block);
        const values = Float64Array.from(bins, (bin) => filled[bin] ?? a.emptyVal);
        return withField(block, input.variable, { centering, components: 1, values });
      });
      return { ...painted, redefined: true };
    }
    const shown = (bin: number): boolean => !a.removeEmptyValFromCurve || !Number.isNaN(result[bin]);
    const block = blockOfBins(axes, filled, input.variable, shown);
    return {
      variable: input.variable,
      parts:
        context.team.index === 0 && block.fields.get(input.variable)?.values.length
          ? [{ key: 0, load: async () => [block] }]
          : [],
      spatialDimension: axes.length as 1 | 2 | 3,
      axisLabels: axes.map(({ by }) => (typeof by === 'string' ? by : 'XYZ'[by])),
      redefined: true,
    };
  },
};
