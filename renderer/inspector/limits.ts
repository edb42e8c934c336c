import type { Attributes, Fields } from '../../shared/definitions/fields.ts';
import type { Range } from '../../shared/values.ts';

const LIMITS: Record<string, [field: string, end: 0 | 1]> = {
  minFlag: ['min', 0],
  maxFlag: ['max', 1],
  useColorVarMin: ['colorVarMin', 0],
  useColorVarMax: ['colorVarMax', 1],
};

/** A limit that is fixed for the first time starts at the data's own, so that the picture does not jump. */
export function withLimitsFromData(
  fields: Fields,
  current: Attributes,
  changes: Attributes,
  range: Range | null,
): Attributes {
  const filled = { ...changes };
  for (const [flag, [name, end]] of Object.entries(LIMITS)) {
    if (!range || changes[flag] !== true || !fields[name] || current[name] !== fields[name].default) continue;
    const rounded = range.map((value) => Number(value.toPrecision(4)));
    filled[name] = (rounded[0] < rounded[1] ? rounded : range)[end];
  }
  return filled;
}
