import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Isosurface } from '../../shared/definitions/operators/isosurface.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Range } from '../../shared/values.ts';
import { rangeOf } from '../pipeline/extents.ts';
import type { Dataset, RunContext } from '../pipeline/types.ts';

type LevelAttributes = Omit<AttributesOf<typeof Isosurface.fields>, 'variable'>;

/** Collective. As in VisIt, levels are spread over the variable's range before any operator. */
export async function contourLevels(
  input: Dataset,
  name: string,
  a: LevelAttributes,
  context: RunContext,
): Promise<number[]> {
  if (a.contourMethod === 'Value') return a.contourValue;
  if (a.minFlag && a.maxFlag) return levelsIn([a.min, a.max], a);
  const range = (await rangeOf(context.original, name, context)) ?? (await rangeOf(input, name, context));
  return range ? levelsIn([a.minFlag ? a.min : range[0], a.maxFlag ? a.max : range[1]], a) : [];
}

function levelsIn(range: Range, a: LevelAttributes): number[] {
  const log = a.scaling === 'Log';
  if (log && Math.min(...range) <= 0) {
    throw new FarglassError(
      `Levels on a log scale need limits above zero, and these are ${range[0]} and ${range[1]}.`,
      {
        hint: 'Fix a minimum above zero.',
      },
    );
  }
  const [low, high] = log ? range.map(Math.log10) : range;
  if (low > high) return [];
  const count = a.contourNLevels;
  const first = a.minFlag ? 0 : 1 / (count + 1);
  const last = a.maxFlag ? 1 : count / (count + 1);
  const fractions =
    a.contourMethod === 'Percent'
      ? a.contourPercent.map((percent) => percent / 100)
      : Array.from({ length: count }, (_, at) => first + ((last - first) * at) / Math.max(1, count - 1));
  return fractions.map((fraction) => {
    const level = low + fraction * (high - low);
    return fraction === 0 || fraction === 1 ? range[fraction] : log ? 10 ** level : level;
  });
}
