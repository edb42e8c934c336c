import type { QueryResult } from '../../shared/protocol/engine.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { simplices } from '../mesh/cells/simplices.ts';
import { withoutGhosts } from '../mesh/extract.ts';
import { averageToZones, scalarField, withField } from '../mesh/fields.ts';
import { pick } from '../mesh/lists.ts';
import { zoneSizes } from '../mesh/measures/sizes.ts';
import type { Block } from '../mesh/types.ts';
import { requireField } from '../operators/variables.ts';
import { withNodesOnce } from '../pipeline/chunks/repeats.ts';
import { foldBlocks, forEachPart, gatherByKey, sum } from '../pipeline/parts.ts';
import type { Dataset, Query, RunContext } from '../pipeline/types.ts';
import { countedOnce } from './counted.ts';
import { shown } from './wording.ts';

const addUp = (rows: number[][], width: number): number[] =>
  Array.from({ length: width }, (_, column) => sum(rows.map((row) => row[column])));

/** Collective. The sums of the powers 0 to 4 of the values' distances from a centre. */
async function powerSums(input: Dataset, centre: number, context: RunContext): Promise<number[]> {
  const rows: { key: number; value: number[] }[] = [];
  await forEachPart(input, context, `Measuring ${input.variable}`, async (part) => {
    const countedIn = countedOnce({ newNodes: true });
    for (const block of await part.load()) {
      const field = scalarField(block, input.variable);
      const sums = [0, 0, 0, 0, 0];
      for (const value of field ? pick(field.values, countedIn(block, field.centering)) : [])
        for (let power = 0, term = 1; power < 5; power++, term *= value - centre) sums[power] += term;
      rows.push({ key: part.key, value: sums });
    }
  });
  return gatherByKey(context, rows, (all) => addUp(all, 5));
}

/** Variance, skewness and excess kurtosis, from the count and the sums of powers about the mean. */
type Estimator = (n: number, s2: number, s3: number, s4: number) => number[];

const statistics = (name: string, estimate: Estimator): Query => ({
  name,
  async run(dataset, _args, context): Promise<QueryResult> {
    requireField(dataset.variable, name, context);
    const input = context.keep(await withNodesOnce(dataset, context));
    const [count, total] = await powerSums(input, 0, context);
    if (count === 0) return { value: null, text: `${input.variable} has no values here.`, details: {} };
    const [, , s2, s3, s4] = await powerSums(input, total / count, context);
    const [variance, ...shape] = estimate(count, s2, s3, s4);
    const value = [total / count, Math.sqrt(variance), variance, ...shape];
    const labels = ['Mean', 'Std Dev', 'Variance', 'Skewness', 'Kurtosis'];
    return {
      value,
      text: labels.map((label, at) => `${label.padEnd(9)} = ${shown(value[at])}\n`).join(''),
      details: Object.fromEntries(labels.map((label, at) => [label, value[at]])),
    };
  },
});

export const populationStatistics = statistics('Population Statistics', (n, s2, s3, s4) => [
  s2 / n,
  s3 / n / (s2 / n) ** 1.5,
  (n * s4) / s2 ** 2 - 3,
]);

export const sampleStatistics = statistics('Sample Statistics', (n, s2, s3, s4) => [
  s2 / (n - 1),
  (n * Math.sqrt(n - 1) * s3) / ((n - 2) * s2 ** 1.5),
  ((n - 1) / ((n - 2) * (n - 3))) * ((n * (n + 1) * s4) / s2 ** 2 - 3 * (n - 1)),
]);

/** The integrals of density times each product of two coordinates, which are exact on a simplex. */
function secondMoments(stored: Block, name: string): number[] {
  const field = stored.fields.get(name);
  const zonal = field?.components === 1 ? withField(stored, name, averageToZones(stored, field)) : undefined;
  const { mesh, fields } = simplices(withoutGhosts(zonal ?? stored));
  const [cells, sizes, density] = [new Cells(mesh), zoneSizes(mesh), zonal && fields.get(name)?.values];
  const moments = new Array<number>(9).fill(0);
  for (let zone = 0; zone < cells.count; zone++) {
    const [{ size }, points] = [cells.select(zone), cells.points()];
    const weight = ((density?.[zone] ?? 1) * sizes[zone]) / (size * (size + 1));
    for (let entry = 0; entry < 9; entry++) {
      let [us, vs, products] = [0, 0, 0];
      for (let at = 0; at < size * 3; at += 3) {
        const [u, v] = [points[at + (entry % 3)], points[at + Math.floor(entry / 3)]];
        us += u;
        vs += v;
        products += u * v;
      }
      moments[entry] += weight * (us * vs + products);
    }
  }
  return moments;
}

export const momentOfInertia: Query = {
  name: 'Moment of Inertia',
  async run(input, _args, context) {
    const moments = await foldBlocks(
      input,
      context,
      `Integrating ${input.variable}`,
      (block) => secondMoments(block, input.variable),
      (all) => addUp(all, 9),
    );
    const trace = moments[0] + moments[4] + moments[8];
    const value = moments.map((moment, entry) => (entry % 4 === 0 ? trace : 0) - moment);
    const rows = [0, 3, 6].map(
      (first) =>
        `(${value
          .slice(first, first + 3)
          .map(shown)
          .join(',\t')})\n`,
    );
    return { value, text: `Moment of inertia tensor = \n${rows.join('')}`, details: { moment_of_inertia: value } };
  },
};
