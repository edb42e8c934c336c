import { FarglassError } from '../../shared/errors.ts';
import { withField } from '../mesh/fields.ts';
import type { Field } from '../mesh/types.ts';
import { forEachPart, mapFields } from '../pipeline/parts.ts';
import { BY_NUMBER } from './by-number.ts';
import type { TeamCall, TeamFunction } from './team-function.ts';

/** As in VisIt, the last step counts whatever the stride. */
async function stepsOf({ name, constants, context }: TeamCall): Promise<number[]> {
  const { path } = context.pipeline;
  const final = (await context.timelineOf(path)).timeSteps - 1;
  const [first = 0, asked = final, stride = 1] = constants.map(Number);
  const last = Math.min(asked, final);
  if (![first, asked, stride].every(Number.isInteger) || first < 0 || first > last || stride < 1) {
    throw new FarglassError(`${name} needs a first and a last step from 0 to ${final}, and a stride of 1 or more.`);
  }
  if (last < asked) context.warn(`${path} has no step ${asked}, so ${name} ends at step ${last}.`);
  return [...Array.from({ length: Math.ceil((last - first) / stride) }, (_, at) => first + at * stride), last];
}

/** Reads one step at a time, and holds only the result so far. */
const overTime =
  (combine: (soFar: number, value: number, count: number) => number): TeamFunction =>
  async (call) => {
    const { donor, as, context } = call;
    if (!donor || donor.elsewhere) throw new FarglassError(`${call.name} needs a variable of this file, with no time.`);
    const dataset = context.keep(call.dataset);
    const results = new Map<string, Field>();
    for (const [before, value] of (await stepsOf(call)).entries()) {
      const elsewhere = { time: { unit: 'index', value, relative: false } } as const;
      const copied = await BY_NUMBER.conn_cmfe({ ...call, dataset, donor: { ...donor, elsewhere } });
      await forEachPart(copied, context, `Reading step ${value}`, async ({ key, load }) => {
        for (const [place, block] of (await load()).entries()) {
          const [field, soFar] = [block.fields.get(as), results.get(`${key} ${place}`)?.values];
          if (field && !soFar) results.set(`${key} ${place}`, field);
          if (!field || !soFar) continue;
          for (let at = 0; at < soFar.length; at++) soFar[at] = combine(soFar[at], field.values[at], before + 1);
        }
      });
    }
    return mapFields(dataset, (block, { key }, place) => {
      const result = results.get(`${key} ${place}`);
      return result ? withField(block, as, result) : block;
    });
  };

export const OVER_TIME: Record<string, TeamFunction> = {
  average_over_time: overTime((mean, value, count) => mean + (value - mean) / count),
  sum_over_time: overTime((total, value) => total + value),
  min_over_time: overTime((least, value) => Math.min(least, value)),
  max_over_time: overTime((greatest, value) => Math.max(greatest, value)),
};
