import type { LegendAttributes } from '../../../shared/definitions/views/legend.ts';
import { printf } from '../../../shared/printf.ts';
import type { Range } from '../../../shared/values.ts';
import { positionOf, type Scaling, valueAtPosition } from '../plots/color-scale.ts';
import { digitsFor, formatNumber, roundTicks } from './numbers.ts';

/** All the fields of a legend, and those of them that the user has set. */
export interface LegendSettings {
  all: LegendAttributes;
  set: Partial<LegendAttributes>;
}

interface BarTick {
  /** From 0 at the minimum to 1 at the maximum. */
  position: number;
  label: string;
}

export const numberWriter =
  ({ set: { numberFormat } }: LegendSettings, range: Range) =>
  (value: number): string =>
    numberFormat ? printf(numberFormat, value).trim() : formatNumber(value, digitsFor(range));

/** What stands beside the tick or the swatch of this number. */
export function labelOf(
  { all: { drawLabels, controlTicks, suppliedLabels } }: LegendSettings,
  value: string,
  i: number,
): string {
  if (controlTicks) return drawLabels === 'None' ? '' : value;
  const label = suppliedLabels[i] ?? '';
  return { None: '', Values: value, Labels: label, Both: `${value} ${label}`.trim() }[drawLabels];
}

function evenPositions({ numTicks, minMaxInclusive }: LegendAttributes): number[] {
  return Array.from({ length: numTicks }, (_, i) =>
    minMaxInclusive ? i / Math.max(1, numTicks - 1) : (i + 1) / (numTicks + 1),
  );
}

/** Round values between the two ends, at least `gap` apart, on a bar that has room for about `count`. */
function ownTicks(
  scale: Scaling,
  write: (value: number) => string,
  count: number,
  gap: number,
  formatted: boolean,
): BarTick[] {
  const ticks: BarTick[] = [];
  const ends = scale.range.map((value) => ({ value, label: write(value) }));
  for (const { value, label } of [...ends, ...roundTicks(scale.range, count, scale.log)]) {
    const position = positionOf(scale, value);
    if (ticks.every((tick) => Math.abs(tick.position - position) >= gap))
      ticks.push({ position, label: formatted ? write(value) : label });
  }
  return ticks;
}

export function barTicks(scale: Scaling, settings: LegendSettings, count: number, gap: number): BarTick[] {
  const { all, set } = settings;
  const write = numberWriter(settings, scale.range);
  if (all.drawLabels === 'None') return [];
  if (scale.range[0] === scale.range[1]) return [{ position: 0.5, label: labelOf(settings, write(scale.range[0]), 0) }];
  if (all.controlTicks && set.numTicks === undefined && all.minMaxInclusive)
    return ownTicks(scale, write, count, gap, Boolean(set.numberFormat));
  const values =
    all.controlTicks || all.suppliedValues.length === 0
      ? evenPositions(all).map((position) => valueAtPosition(scale, position))
      : all.suppliedValues;
  return values
    .map((value, i) => ({ position: positionOf(scale, value), label: labelOf(settings, write(value), i) }))
    .filter(({ position }) => position > -1e-6 && position < 1 + 1e-6);
}
