import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Elevate } from '../../shared/definitions/operators/moving.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Range } from '../../shared/values.ts';
import { scalarField } from '../mesh/fields.ts';
import { pointsOf, withPoints } from '../mesh/points.ts';
import type { Block } from '../mesh/types.ts';
import { boundsOf, rangeOf } from '../pipeline/extents.ts';
import { mapBlocks, variableNamed } from '../pipeline/parts.ts';
import type { Dataset, Operator, RunContext } from '../pipeline/types.ts';
import { mapWithNodal, requireField } from './variables.ts';

type ElevateAttributes = AttributesOf<typeof Elevate.fields>;

/** Collective. The range of a variable before or after the operators, with the ends that the user has fixed. */
export async function limitsOf(
  input: Dataset,
  name: string,
  a: Pick<ElevateAttributes, 'limitsMode' | 'minFlag' | 'min' | 'maxFlag' | 'max'>,
  context: RunContext,
): Promise<Range> {
  if (a.minFlag && a.maxFlag) return [a.min, a.max];
  const original = a.limitsMode === 'OriginalData' ? await rangeOf(context.original, name, context) : null;
  const [low, high] = original ?? (await rangeOf(input, name, context)) ?? [0, 0];
  return [
    a.minFlag ? a.min : Math.min(low, a.maxFlag ? a.max : low),
    a.maxFlag ? a.max : Math.max(high, a.minFlag ? a.min : high),
  ];
}

function scaleOf({ scaling, skewFactor: skew }: ElevateAttributes, [low, high]: Range): (value: number) => number {
  if (scaling === 'Log') {
    if (low > 0) return (value) => Math.log10(value > 0 ? value : low);
    throw new FarglassError(`Elevate: a log scale needs limits above zero, and the least is ${low}.`, {
      hint: 'Fix a minimum above zero.',
    });
  }
  if (scaling === 'Linear' || skew <= 0 || skew === 1 || low === high) return (value) => value;
  return (value) => low + ((high - low) * (skew ** ((value - low) / (high - low)) - 1)) / (skew - 1);
}

function lifted(block: Block, height: (node: number) => number): Block {
  const points = new Float64Array(pointsOf(block.mesh));
  for (let node = 0; node < points.length / 3; node++) points[node * 3 + 2] = height(node);
  return { ...block, mesh: withPoints(block.mesh, points) };
}

export const elevate: Operator<ElevateAttributes> = {
  needs: ({ variable, zeroFlag }) => (zeroFlag ? [] : [variable]),
  async apply(input, a, context) {
    if (input.spatialDimension !== 2)
      throw new FarglassError('Elevate needs a mesh in 2D.', { hint: 'Put a Slice that projects to 2D before it.' });
    if (a.zeroFlag) return { ...mapBlocks(input, (block) => lifted(block, () => 0)), spatialDimension: 3 };
    const name = variableNamed(a.variable, input);
    requireField(name, 'Elevate', context);
    const limits = await limitsOf(input, name, a, context);
    const scale = scaleOf(a, limits);
    const [low, high] = limits.map(scale);
    const [x0, x1, y0, y1] = (await boundsOf(input, context)) ?? [0, 0, 0, 0];
    const sides = [x1 - x0, y1 - y0];
    const outOfProportion = sides.some((side) => high - low > 10 * side || high - low < side / 10);
    const fitted = a.useXYLimits === 'Always' || (a.useXYLimits === 'Auto' && outOfProportion);
    const [base, factor] = fitted ? [low, high > low ? Math.max(...sides) / (high - low) : 0] : [0, 1];
    const result = await mapWithNodal(input, name, context, (block, { values }) => {
      scalarField(block, name);
      return lifted(block, (node) => (scale(values[node]) - base) * factor);
    });
    const [x = 'X', y = 'Y'] = input.axisLabels ?? [];
    return { ...result, spatialDimension: 3, axisLabels: [x, y, fitted ? `${name} (scaled)` : name] };
  },
};
