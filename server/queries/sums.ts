import type { Attributes } from '../../shared/definitions/fields.ts';
import { integralArguments } from '../../shared/definitions/queries.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { QueryResult } from '../../shared/protocol/engine.ts';
import { averageToZones } from '../mesh/fields.ts';
import { topologicalDimension, zoneCentroids, zoneSizes } from '../mesh/measures/sizes.ts';
import type { Block } from '../mesh/types.ts';
import { requireField } from '../operators/variables.ts';
import { withNodesOnce } from '../pipeline/chunks/repeats.ts';
import { foldBlocks, forEachPart, gatherByKey, sum } from '../pipeline/parts.ts';
import type { Dataset, Query, RunContext } from '../pipeline/types.ts';
import { argumentsOf } from './arguments.ts';
import { countedOnce } from './counted.ts';
import { asOneValue } from './elements.ts';
import { shown, sizeUnits } from './wording.ts';

const RUN = 4096;

/** Runs are summed apart, which keeps rounding small over millions of terms. */
function total(count: number, term: (index: number) => number): number {
  let all = 0;
  for (let first = 0; first < count; first += RUN) {
    let run = 0;
    for (let at = first, end = Math.min(count, first + RUN); at < end; at++) run += term(at);
    all += run;
  }
  return all;
}

const perComponent = (components: number, of: (component: number) => number): number[] =>
  Array.from({ length: components }, (_, c) => of(c));
const addUp = (rows: number[][]): number[] => (rows[0] ?? [0]).map((_, column) => sum(rows.map((row) => row[column])));
const inWords = (values: number[]): string =>
  values.length === 1 ? shown(values[0]) : `(${values.map(shown).join(', ')})`;

function totalResult(variable: string, values: number[]): QueryResult {
  return {
    value: asOneValue(values),
    text: `The total ${variable} is ${inWords(values)}`,
    details: { [variable]: asOneValue(values) },
  };
}

export const variableSum: Query = {
  name: 'Variable Sum',
  async run(input, _args, context) {
    requireField(input.variable, this.name, context);
    const sums: { key: number; value: number[] }[] = [];
    await forEachPart(await withNodesOnce(input, context), context, `Adding up ${input.variable}`, async (part) => {
      const countedIn = countedOnce();
      for (const block of await part.load()) {
        const field = block.fields.get(input.variable);
        if (!field) continue;
        const { centering, components, values } = field;
        const places = countedIn(block, centering);
        sums.push({
          key: part.key,
          value: perComponent(components, (c) => total(places.length, (at) => values[places[at] * components + c])),
        });
      }
    });
    return totalResult(input.variable, await gatherByKey(context, sums, addUp));
  },
};

/** Whether zones weigh the volume that they sweep out. Only those of an RZ mesh can, whose first axis is its axis of symmetry. */
function revolves({ spatialDimension, axisLabels = [] }: Dataset, args: Attributes, context: RunContext): boolean {
  if (spatialDimension !== 2 || !/^z\b/i.test(axisLabels[0] ?? '') || !/^r\b/i.test(axisLabels[1] ?? '')) return false;
  const { revolve_rz: asked } = argumentsOf('The query', integralArguments, args);
  if (!asked) context.warn('The zones of this RZ mesh were weighed by area. Set revolve_rz for their revolved volume.');
  return asked;
}

/** Sums a term over a block's real zones, each weighted by its size. */
type Integral = (term: (zone: number) => number) => number;

/** Collective. Adds up the numbers that `measure` gives. Only zones of the highest dimension weigh anything. */
function integrate(
  input: Dataset,
  context: RunContext,
  measure: (block: Block, integral: Integral) => number[] | undefined,
  revolved: boolean,
): Promise<{ dimension: number; sums: number[] }> {
  const measureBlock = (block: Block): { dimension: number; sums: number[] } | undefined => {
    const { mesh, ghostZones } = block;
    const dimension = topologicalDimension(mesh);
    const centroids = revolved ? zoneCentroids(mesh) : undefined;
    const plain = zoneSizes(mesh, dimension);
    const sizes = centroids ? plain.map((size, zone) => size * 2 * Math.PI * Math.abs(centroids[zone * 3 + 1])) : plain;
    const sums = measure(block, (term) =>
      total(sizes.length, (zone) => (ghostZones?.[zone] || sizes[zone] === 0 ? 0 : sizes[zone] * term(zone))),
    );
    return sums && { dimension, sums };
  };
  return foldBlocks(input, context, `Integrating ${input.variable}`, measureBlock, (all) => {
    const dimension = all.reduce((highest, found) => Math.max(highest, found.dimension), -1);
    return { dimension, sums: addUp(all.filter((found) => found.dimension === dimension).map(({ sums }) => sums)) };
  });
}

/** Collective. The total size, and the weighted sum of each component. */
async function weightedSums(
  input: Dataset,
  query: string,
  args: Attributes,
  context: RunContext,
): Promise<{ size: number; sums: number[] }> {
  requireField(input.variable, query, context);
  const { sums } = await integrate(
    input,
    context,
    (block, integral) => {
      const field = block.fields.get(input.variable);
      if (!field) return undefined;
      const { components, values } = averageToZones(block, field);
      return [integral(() => 1), ...perComponent(components, (c) => integral((zone) => values[zone * components + c]))];
    },
    revolves(input, args, context),
  );
  return { size: sums[0], sums: sums.length > 1 ? sums.slice(1) : [0] };
}

export const weightedVariableSum: Query = {
  name: 'Weighted Variable Sum',
  async run(input, args, context) {
    return totalResult(input.variable, (await weightedSums(input, this.name, args, context)).sums);
  },
};

export const averageValue: Query = {
  name: 'Average Value',
  async run(input, args, context): Promise<QueryResult> {
    const { variable } = input;
    const { size, sums } = await weightedSums(input, this.name, args, context);
    if (size === 0) return { value: null, text: `${variable} has no values here.`, details: {} };
    const means = sums.map((part) => part / size);
    return {
      value: asOneValue(means),
      text: `The average value of ${variable} is ${inWords(means)}`,
      details: { [variable]: asOneValue(means) },
    };
  },
};

export const centroid: Query = {
  name: 'Centroid',
  async run(input, args, context): Promise<QueryResult> {
    const { sums } = await integrate(
      input,
      context,
      (block, integral) => {
        const field = block.fields.get(input.variable);
        const density = field?.components === 1 ? averageToZones(block, field).values : undefined;
        const centroids = zoneCentroids(block.mesh);
        const weight = (zone: number): number => (density ? density[zone] : 1);
        return [
          integral((zone) => Math.abs(weight(zone))),
          ...perComponent(3, (axis) => integral((zone) => weight(zone) * centroids[zone * 3 + axis])),
        ];
      },
      revolves(input, args, context),
    );
    const [mass, ...moments] = sums;
    if (mass === 0)
      return { value: null, text: 'There is no centroid, since nothing here has any weight.', details: {} };
    const value = moments.map((moment) => moment / mass);
    return { value, text: `Centroid = ${inWords(value)}`, details: { centroid: value } };
  },
};

export const revolvedVolume: Query = {
  name: 'Revolved volume',
  async run(input, _args, context) {
    if (input.spatialDimension !== 2) throw new FarglassError('Revolved volume needs a mesh in 2D.');
    const { dimension, sums } = await integrate(input, context, (_, integral) => [integral(() => 1)], true);
    const value = dimension === 2 ? sums[0] : 0;
    return {
      value,
      text: `The total RevolvedVolume is ${shown(value)}${sizeUnits(input, 3)}`,
      details: { RevolvedVolume: value },
    };
  },
};
