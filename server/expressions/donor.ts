import { dirname, resolve } from 'node:path';
import { FarglassError } from '../../shared/errors.ts';
import type { TimeReference } from '../../shared/expressions/syntax.ts';
import { clamp } from '../../shared/numbers.ts';
import type { Timeline } from '../../shared/protocol/catalog.ts';
import { expandHome } from '../account.ts';
import type { Dataset } from '../pipeline/types.ts';
import type { ExpressionContext, TeamCall } from './team-function.ts';

const DONOR = 'the donor';

/** Collective. The donor on its own whole mesh, as the dataset's variable. */
export async function donorDataset({ name, donor, context }: TeamCall): Promise<Dataset> {
  if (!donor) throw new FarglassError(`${name} needs a variable to copy.`);
  const { pipeline } = context;
  const { file, time } = donor.elsewhere ?? {};
  const path = file === undefined ? pipeline.path : resolve(dirname(pipeline.path), expandHome(file));
  const state = time ? stateNamed(time, await context.timelineOf(path), path, context) : file ? 0 : pipeline.state;
  // Leaving out the definitions that led here makes their names mean the file's variables, and rules out a circle.
  const others = pipeline.expressions.filter((expression) => !donor.within.includes(expression.name));
  const expressions = donor.isName ? others : [...others, { name: DONOR, definition: donor.text }];
  return context.evaluate({ path, state, variable: donor.isName ? donor.text : DONOR, expressions, operators: [] });
}

function stateNamed(
  { unit, value, relative }: TimeReference,
  timeline: Timeline,
  path: string,
  context: ExpressionContext,
): number {
  const { state } = context.pipeline;
  if (unit === 'index') {
    const wanted = value + (relative ? state : 0);
    const clamped = clamp(wanted, 0, timeline.timeSteps - 1);
    if (clamped !== wanted && timeline.timeSteps > 1)
      context.warn(`${path} has no step ${wanted}, so step ${clamped} is used.`);
    return clamped;
  }
  const moments = unit === 'time' ? timeline.times : timeline.cycles;
  if (timeline.timeSteps === 1) return 0;
  const now = relative ? context.step[unit] : 0;
  if (moments.length === 0 || now === undefined) {
    throw new FarglassError(
      `${now === undefined ? context.pipeline.path : path} does not give the ${unit} of its steps.`,
      {
        hint: 'Name the step by its number, as in [3]i.',
      },
    );
  }
  const gap = (at: number): number => Math.abs(moments[at] - now - value);
  return moments.reduce((nearest, _moment, at) => (gap(at) < gap(nearest) ? at : nearest), 0);
}
