import { shownValue } from '../../../shared/definitions/operators/integral-curve.ts';
import { FarglassError } from '../../../shared/errors.ts';
import { DERIVATIVES } from '../../expressions/derivatives.ts';
import { zoneCount } from '../../mesh/grid.ts';
import { joined } from '../../mesh/lists.ts';
import { recenter } from '../../pipeline/recenter.ts';
import type { Dataset, Operator, Part, RunContext } from '../../pipeline/types.ts';
import { survey } from '../../sampling/regions.ts';
import { replicated } from '../../sampling/replicate.ts';
import { type Curve, curveBlock, type Layout, VORTICITY } from './curve-blocks.ts';
import type { Settings } from './seeds.ts';
import { curveStarts } from './starts.ts';
import { type Ending, ROW, Stepper } from './stepper.ts';
import { type Stretch, trace } from './trace.ts';

const CURVES_PER_PART = 128;

export const integralCurve: Operator<Settings> = {
  needs: (a) => (a.dataValue.startsWith('Variable') ? [a.dataVariable] : []),

  async apply(input, a, context) {
    const { team } = context;
    const { variable } = input;
    const nodal = context.keep(await recenter(input, variable, 'node', context));
    const dataset = a.dataValue === 'Vorticity' ? await withVorticity(nodal, context) : nodal;
    const { regions, bounds, shapes } = await survey(dataset, variable, context);
    const output = { ...input, parts: [], redefined: true };
    if (!bounds) return output;
    if (![2, 3].includes(shapes.get(variable)?.components ?? 0)) {
      throw new FarglassError(`IntegralCurve follows a vector, and "${variable}" is not one.`, {
        hint: 'Plot operators/IntegralCurve/NAME, where NAME is a vector.',
      });
    }
    const layout: Layout = { variable, width: ROW.carried, carried: [], time: context.step.time ?? 0 };
    for (const name of [...shapes.keys()].filter((other) => other !== variable).sort()) {
      const components = shapes.get(name)?.components ?? 1;
      layout.carried.push({ name, column: layout.width, components });
      layout.width += components;
    }

    const flat = input.spatialDimension === 2;
    const starts = await curveStarts(dataset, a, bounds, context);
    const stepper = new Stepper(
      a,
      Math.hypot(bounds[1] - bounds[0], bounds[3] - bounds[2], bounds[5] - bounds[4]),
      layout.width,
      flat,
    );
    const own = starts.flatMap(({ point, sign }, curve) =>
      Math.floor(curve / CURVES_PER_PART) % team.size === team.index ? [stepper.start(curve, point, sign)] : [],
    );
    // Many curves in a small mesh would all be followed by the few members that hold it.
    const copy = team.size > 1 && starts.length > CURVES_PER_PART && (await replicated(dataset, context));
    const places = new Map(copy ? copy.parts.map(({ key }, part) => [key, { member: team.index, part }]) : []);
    const stretches = await trace(
      copy || dataset,
      regions.map((region) => ({ ...region, ...places.get(region.key) })),
      own,
      stepper,
      layout.carried.map(({ name }) => name),
      context,
    );
    await warnOfEndings(stretches, starts.length, a, context);

    const groups = new Map<number, Curve[]>();
    for (const [curve, rows] of await wholeCurves(stretches, context)) {
      const key = Math.floor(curve / CURVES_PER_PART);
      groups.set(key, [...(groups.get(key) ?? []), { ...starts[curve], rows }]);
    }
    const parts = [...groups].map(
      ([key, curves]): Part => ({
        key,
        load: async () => [curveBlock(curves, a, layout)].filter(({ mesh }) => zoneCount(mesh) > 0),
      }),
    );
    return { ...output, parts };
  },
};

/** Collective. */
async function withVorticity(dataset: Dataset, context: RunContext): Promise<Dataset> {
  const [fields, mesh] = [[dataset.variable], dataset.source?.name ?? ''];
  return context.keep(
    await DERIVATIVES.curl({ name: 'vorticity', dataset, fields, constants: [], mesh, as: VORTICITY, context }),
  );
}

/** Collective. Brings each curve's stretches together on one member, by rising number. */
async function wholeCurves(stretches: Stretch[], { team }: RunContext): Promise<[number, Float64Array][]> {
  const outgoing = Array.from({ length: team.size }, (): Stretch[] => []);
  for (const stretch of stretches) outgoing[Math.floor(stretch.curve / CURVES_PER_PART) % team.size].push(stretch);
  const arrived = (await team.exchange(outgoing.map((list) => (list.length > 0 ? list : null)))).flatMap(
    (list) => list ?? [],
  );
  const curves = new Map<number, Float64Array[]>();
  for (const { curve, rows } of arrived.sort((x, y) => x.curve - y.curve || x.order - y.order)) {
    if (!curves.get(curve)?.push(rows)) curves.set(curve, [rows]);
  }
  return [...curves].map(([curve, runs]) => [curve, runs.length === 1 ? runs[0] : joined(Float64Array, runs)]);
}

async function warnOfEndings(
  stretches: Stretch[],
  curves: number,
  a: Settings,
  { team, warn }: RunContext,
): Promise<void> {
  const count = (kind: Ending): Promise<number> =>
    team.allReduce(stretches.filter(({ ending }) => ending === kind).length, (x, y) => x + y);
  const [outside, cutOff] = [await count('never-started'), await count('steps')];
  if (outside > 0 && (a.issueAdvectionWarnings || outside === curves))
    warn(`${outside} of ${curves} curves have their seed outside the mesh.`);
  if (cutOff > 0 && a.issueTerminationWarnings)
    warn(`${cutOff} of ${curves} curves stopped at the limit of ${a.maxSteps} steps.`);
  if (a.pathlines) warn('Pathlines are not supported: these curves follow the field of one time step.');
  if (shownValue(a.dataValue) !== a.dataValue)
    warn(`Colouring by ${a.dataValue} is not supported, so the curves show their speed.`);
}
