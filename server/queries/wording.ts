import type { Attributes } from '../../shared/definitions/fields.ts';
import type { Dataset, RunContext } from '../pipeline/types.ts';

/** As C's %g, which VisIt's messages use. The value of a query keeps every digit. */
export function shown(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const [digits, exponent] = value.toExponential(5).split('e');
  const power = Number(exponent);
  if (power >= -4 && power < 6) return String(Number(value.toPrecision(6)));
  return `${Number(digits)}e${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
}

/** The data after the operators, or before them when `use_actual_data` is 0. */
export function chosenData(
  input: Dataset,
  { use_actual_data: actual = 1 }: Attributes,
  { original }: RunContext,
): { dataset: Dataset; which: 'actual' | 'original' } {
  return [0, false, '0', 'false', 'original'].includes(actual as string)
    ? { dataset: original, which: 'original' }
    : { dataset: input, which: 'actual' };
}

/** Such as " cm^3", where the mesh has one unit on all axes. */
export function sizeUnits({ source }: Dataset, power: number): string {
  const [unit, ...others] = new Set(source?.axisUnits);
  return unit && others.length === 0 ? ` ${unit}^${power}` : '';
}
