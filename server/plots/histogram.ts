import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Histogram } from '../../shared/definitions/plots/histogram.ts';
import type { NumericArray, Range } from '../../shared/values.ts';
import { mix } from '../mesh/derive.ts';
import { averageToZones, scalarField } from '../mesh/fields.ts';
import { realTest } from '../mesh/ghosts.ts';
import { zoneSizes } from '../mesh/measures/sizes.ts';
import type { Block, Field } from '../mesh/types.ts';
import { limitsOf } from '../operators/elevate.ts';
import { requireField } from '../operators/variables.ts';
import { withNodesOnce } from '../pipeline/chunks/repeats.ts';
import { foldBlocks, variableNamed } from '../pipeline/parts.ts';
import type { Plot } from '../pipeline/types.ts';

type HistogramAttributes = AttributesOf<typeof Histogram.fields>;
type Scale = (value: number) => number;

const odd =
  (scale: Scale): Scale =>
  (value) =>
    Math.sign(value) * scale(Math.abs(value));
const same: Scale = (value) => value;

const SPACINGS: Record<HistogramAttributes['dataScale'], { to: Scale; from: Scale }> = {
  Linear: { to: same, from: same },
  Log: { to: odd((size) => Math.log1p(size) / Math.LN10), from: odd((size) => Math.expm1(size * Math.LN10)) },
  SquareRoot: { to: odd(Math.sqrt), from: odd((size) => size * size) },
};

const HEIGHTS: Record<HistogramAttributes['binScale'], Scale> = {
  Linear: same,
  Log: (height) => (height > 0 ? Math.log10(height) : height),
  SquareRoot: odd(Math.sqrt),
};

/** What is put in bins, and what each value weighs. Both are taken to the zones unless both are nodal. */
function weighed(
  block: Block,
  field: Field,
  a: HistogramAttributes,
  weightName: string,
): { field: Field; weights?: NumericArray } | undefined {
  if (a.histogramType === 'Frequency') return { field };
  if (a.histogramType === 'Weighted') return { field: averageToZones(block, field), weights: zoneSizes(block.mesh) };
  const weight = scalarField(block, weightName);
  if (weight?.centering === field.centering) return { field, weights: weight.values };
  return weight && { field: averageToZones(block, field), weights: averageToZones(block, weight).values };
}

function heightsFrom(totals: Float64Array, a: HistogramAttributes): Float64Array {
  const heights = totals.map(HEIGHTS[a.binScale]);
  const whole = (a.normalizeHistogram && heights.reduce((total, height) => total + height, 0)) || 1;
  for (let bin = 0; bin < heights.length; bin++)
    heights[bin] = heights[bin] / whole + (a.computeAsCDF && bin > 0 ? heights[bin - 1] : 0);
  return heights;
}

/** A constant field still gets bins that can be seen. */
const widened = ([low, high]: Range): Range => (low < high ? [low, high] : [low, low + (Math.abs(low) || 1)]);

export const histogram: Plot<HistogramAttributes> = {
  spatialDimension: 1,
  needs: (a) => (a.histogramType === 'Variable' ? [a.weightVariable] : []),
  async draw(dataset, a, context) {
    const input = context.keep(await withNodesOnce(dataset, context));
    const { variable } = input;
    const weightName = variableNamed(a.weightVariable, input);
    requireField(variable, 'A Histogram plot', context);
    const [low, high] = widened(await limitsOf(input, variable, a, context));
    const { to, from } = SPACINGS[a.dataScale];
    const [first, last] = [to(low), to(high)];
    const count = (block: Block): Float64Array | undefined => {
      const stored = scalarField(block, variable);
      const { field, weights } = (stored && weighed(block, stored, a, weightName)) ?? {};
      if (!field) return undefined;
      const isReal = realTest(block, field.centering);
      const bins = new Float64Array(a.numBins);
      for (let at = 0; at < field.values.length; at++) {
        const value = field.values[at];
        if (!(value >= low && value <= high) || !isReal(at)) continue;
        bins[Math.min(a.numBins - 1, Math.floor(((to(value) - first) * a.numBins) / (last - first)))] += weights
          ? weights[at]
          : 1;
      }
      return bins;
    };
    const totals = await foldBlocks(input, context, `Counting ${variable}`, count, (all) =>
      all.reduce((total, bins) => total.map((height, bin) => height + bins[bin]), new Float64Array(a.numBins)),
    );
    const x = new Float64Array(a.numBins + 1).map((_, edge) => from(mix(first, last, edge / a.numBins)));
    if (context.team.index === 0) await context.emit({ kind: 'curve', x, y: heightsFrom(totals, a) });
    const heightLabel = {
      Frequency: 'Count',
      Weighted: input.spatialDimension === 3 ? 'Volume' : 'Area',
      Variable: weightName,
    }[a.histogramType];
    return { axisLabels: [variable, a.normalizeHistogram ? 'Fraction' : heightLabel] };
  },
};
