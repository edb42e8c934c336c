import type { AttributesOf } from '../../shared/definitions/fields.ts';
import { type Isovolume, UNBOUNDED } from '../../shared/definitions/operators/regions.ts';
import type { Range } from '../../shared/values.ts';
import { clipped, OVER, UNDER } from '../cutting/clip.ts';
import { scalarField } from '../mesh/fields.ts';
import type { Block, Field } from '../mesh/types.ts';
import { variableNamed } from '../pipeline/parts.ts';
import type { Operator, RunContext } from '../pipeline/types.ts';
import { mapWithNodal, NODAL_COPY, requireField, valuelessKind } from './variables.ts';

/** The default bounds mean no bound, also for data in units where 1e37 is small. */
export const boundFrom = (bound: number): number => (Math.abs(bound) === UNBOUNDED ? bound * Infinity : bound);

/** An operator that is added to all plots reaches Mesh plots too. Until it has a bound, it keeps them whole. */
export const hasNothingToJudge = (name: string, ranges: Range[], context: RunContext): boolean =>
  valuelessKind(name, context) !== undefined && ranges.some(([low, high]) => low === -Infinity && high === Infinity);

export const isovolume: Operator<AttributesOf<typeof Isovolume.fields>> = {
  needs: ({ variable }) => [variable],
  async apply(input, { lbound, ubound, variable }, context) {
    const name = variableNamed(variable, input);
    if (hasNothingToJudge(name, [[boundFrom(lbound), boundFrom(ubound)]], context)) return input;
    requireField(name, 'Isovolume', context);
    const cut = (block: Block, bound: number, side: number): Block =>
      clipped(block, (block.fields.get(NODAL_COPY) as Field).values, boundFrom(bound), side, context.signal);
    return mapWithNodal(input, name, context, (block) => {
      scalarField(block, name);
      return cut(cut(block, lbound, OVER), ubound, UNDER);
    });
  },
};
