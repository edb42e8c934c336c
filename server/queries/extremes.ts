import type { Attributes } from '../../shared/definitions/fields.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Centering } from '../../shared/protocol/catalog.ts';
import type { NumericArray, Vec3 } from '../../shared/values.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { originalNode, originalZone } from '../mesh/derive.ts';
import { magnitudes } from '../mesh/fields.ts';
import { realRun, realTest } from '../mesh/ghosts.ts';
import { rangeWithInfinities } from '../mesh/measures/extents.ts';
import { cellCenter } from '../mesh/measures/sizes.ts';
import { nodePoint } from '../mesh/points.ts';
import type { Block } from '../mesh/types.ts';
import { foldBlocks } from '../pipeline/parts.ts';
import type { Dataset, Query } from '../pipeline/types.ts';
import { comesFirst } from './elements.ts';
import { chosenData, shown } from './wording.ts';

interface Extreme {
  value: number;
  centering: Centering;
  domain: number;
  /** -1 for a node that an operator made. */
  element: number;
  point: Vec3;
}

type End = 'min' | 'max';
type Extremes = Record<End, Extreme>;

/** The first place of the least and of the greatest value that counts, or -1. */
function placesOfExtremes(block: Block, centering: Centering, values: NumericArray): number[] {
  const run = realRun(block, centering);
  if (run) return rangeWithInfinities(values.subarray(...run))?.map((end) => values.indexOf(end, run[0])) ?? [-1, -1];
  const isReal = realTest(block, centering);
  let [least, greatest, lowest, highest] = [-1, -1, Number.NaN, Number.NaN];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if ((value >= lowest && value <= highest) || Number.isNaN(value) || !isReal(at)) continue;
    if (!(value >= lowest)) [least, lowest] = [at, value];
    if (!(value <= highest)) [greatest, highest] = [at, value];
  }
  return [least, greatest];
}

function extremesOf(block: Block, name: string): Extremes | undefined {
  const field = block.fields.get(name);
  if (!field) return undefined;
  const { centering } = field;
  const values = magnitudes(field);
  const [least, greatest] = placesOfExtremes(block, centering, values);
  const describe = (at: number): Extreme => ({
    value: values[at],
    centering,
    domain: block.domain,
    element: centering === 'node' ? originalNode(block, at) : originalZone(block, at),
    point: centering === 'node' ? nodePoint(block.mesh, at) : cellCenter(new Cells(block.mesh).select(at)),
  });
  return least < 0 ? undefined : { min: describe(least), max: describe(greatest) };
}

/** Of equal values the first stands. */
function outermost([first, ...rest]: Extremes[], chunked = false): Extremes | undefined {
  const better = (a: Extreme, b: Extreme, beyond: boolean): Extreme =>
    beyond || (chunked && a.value === b.value && comesFirst(b, a)) ? b : a;
  return rest.reduce(
    ({ min, max }, b) => ({
      min: better(min, b.min, b.min.value < min.value),
      max: better(max, b.max, b.max.value > max.value),
    }),
    first,
  );
}

function report(end: End, extreme: Extreme, dataset: Dataset): { line: string; details: Attributes } {
  const { value, centering, element, point } = extreme;
  const { domains = 1, firstDomainNumber = 0 } = dataset.source ?? {};
  const domain = extreme.domain + firstDomainNumber;
  const coord = point.slice(0, dataset.spatialDimension);
  const place = [
    element >= 0 && `${centering} ${element}`,
    domains > 1 && `in domain ${domain}`,
    `at coord <${coord.map(shown).join(', ')}>`,
  ];
  return {
    line: `${dataset.variable} -- ${end === 'min' ? 'Min' : 'Max'} = ${shown(value)} (${place.filter(Boolean).join(' ')})`,
    details: {
      [end]: value,
      [`${end}_element_num`]: element,
      ...(domains > 1 && { [`${end}_domain`]: domain }),
      [`${end}_coord`]: coord,
    },
  };
}

function extremeQuery(name: string, ends: End[]): Query {
  return {
    name,
    async run(input, args, context) {
      const { dataset } = chosenData(input, args, context);
      const { variable } = dataset;
      if (dataset.spatialDimension > 1 && dataset.source?.name === variable) {
        throw new FarglassError(`${name} needs a variable, and "${variable}" is a mesh.`);
      }
      const found = await foldBlocks(
        dataset,
        context,
        name,
        (block) => extremesOf(block, variable),
        (all) => outermost(all, dataset.chunked),
      );
      if (!found) return { value: null, text: `${variable} has no values here.`, details: {} };
      const reports = ends.map((end) => report(end, found[end], dataset));
      return {
        value: ends.length > 1 ? ends.map((end) => found[end].value) : found[ends[0]].value,
        text: reports.map(({ line }) => line).join('\n'),
        details: Object.assign({}, ...reports.map(({ details }) => details)),
      };
    },
  };
}

export const minMax = extremeQuery('MinMax', ['min', 'max']);
export const min = extremeQuery('Min', ['min']);
export const max = extremeQuery('Max', ['max']);
