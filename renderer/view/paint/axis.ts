import type { AxisAttributes } from '../../../shared/definitions/views/annotation.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { Range } from '../../../shared/values.ts';
import { labelled, roundTicks, type Tick } from './numbers.ts';
import type { Pen, TextStyle } from './pen.ts';

/** What the data says that an axis is. */
export interface AxisName {
  label: string;
  units?: string;
}

const MOST_TICKS = 200;

export const labelStyle = (axis: AxisAttributes): TextStyle => ({ font: axis.label.font, opacity: 0.78 });
export const titleStyle = (axis: AxisAttributes): TextStyle => ({ font: axis.title.font, size: 13, weight: 550 });

/** What all the axes of a view have in common. */
interface AxesSettings {
  autoSetTicks: boolean;
  autoSetScaling: boolean;
}

/** The labels are divided by ten to this power. */
const powerOf = ({ label }: AxisAttributes, { autoSetScaling }: AxesSettings): number =>
  autoSetScaling ? 0 : clamp(label.scaling, -100, 100);

const raised = (power: number): string => [...String(power)].map((sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(sign)] ?? '⁻').join('');

export function axisTitle(axis: AxisAttributes, axes: AxesSettings, name: AxisName): string {
  const { title } = axis;
  const power = powerOf(axis, axes);
  const units = [power !== 0 && `×10${raised(power)}`, title.userUnits ? title.units : name.units]
    .filter(Boolean)
    .join(' ');
  return title.visible ? `${title.userTitle ? title.title : name.label}${units ? ` (${units})` : ''}` : '';
}

interface AxisRoom {
  range: Range;
  log?: boolean;
  pixels: number;
  /** 1 for a level axis, whose labels need their width, and 0 for an upright one. */
  levelness: number;
}

/** Those of the user's evenly spaced values that are within the range, unless there are too many. */
function spaced(
  { tickMarks }: AxisAttributes,
  spacing: number,
  [low, high]: Range,
  most: number,
): number[] | undefined {
  const { majorMinimum, majorMaximum } = tickMarks;
  const first = Math.max(0, Math.ceil((low - majorMinimum) / spacing - 1e-6));
  const last = Math.floor((Math.min(high, majorMaximum) - majorMinimum) / spacing + 1e-6);
  if (!(spacing > 0 && last - first < most)) return undefined;
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => majorMinimum + (first + i) * spacing);
}

/** There are minor ticks only where the user sets the ticks, and they can be told apart. */
export function minorTicks(
  axis: AxisAttributes,
  { autoSetTicks }: AxesSettings,
  { range, pixels }: AxisRoom,
): number[] {
  if (autoSetTicks || !axis.tickMarks.visible) return [];
  return spaced(axis, axis.tickMarks.minorSpacing, range, pixels / 2) ?? [];
}

/** As many round ticks as there is room to label, or those that the user has set. */
export function axisTicks(pen: Pen, axis: AxisAttributes, axes: AxesSettings, room: AxisRoom): Tick[] {
  const unit = 10 ** powerOf(axis, axes);
  const chosen = axes.autoSetTicks ? undefined : spaced(axis, axis.tickMarks.majorSpacing, room.range, MOST_TICKS);
  const ticks = chosen
    ? labelled(chosen.map((value) => value / unit))
    : fittingTicks(pen, axis, { ...room, range: room.range.map((end) => end / unit) as Range });
  return ticks.map(({ value, label }) => ({ value: value * unit, label }));
}

function fittingTicks(pen: Pen, axis: AxisAttributes, { range, log, pixels, levelness }: AxisRoom): Tick[] {
  for (let count = clamp(Math.round(pixels / 75), 2, 8); ; count--) {
    const ticks = roundTicks(range, count, log);
    const sizes = ticks.map(({ label }) => pen.measure(label, labelStyle(axis)));
    const needed = Math.max(0, ...sizes.map(([width, height]) => Math.max(width * levelness, height))) + 10;
    if (count <= 1 || needed * ticks.length <= pixels) return ticks;
  }
}
