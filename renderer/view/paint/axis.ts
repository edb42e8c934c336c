import type { AxisAttributes } from '../../../shared/definitions/views/annotation.ts';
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

export function axisTitle({ title }: AxisAttributes, name: AxisName): string {
  const units = title.userUnits ? title.units : name.units;
  return title.visible ? `${title.userTitle ? title.title : name.label}${units ? ` (${units})` : ''}` : '';
}

export interface AxisRoom {
  range: Range;
  log?: boolean;
  pixels: number;
  /** 1 for a level axis, whose labels need their width, and 0 for an upright one. */
  levelness: number;
}

/** As many round ticks as there is room to label, or those that the user has set. */
export function axisTicks(
  pen: Pen,
  axis: AxisAttributes,
  automatic: boolean,
  { range, log, pixels, levelness }: AxisRoom,
): Tick[] {
  const { majorMinimum, majorMaximum, majorSpacing } = axis.tickMarks;
  const steps = Math.floor((majorMaximum - majorMinimum) / majorSpacing + 1e-6);
  if (!automatic && steps >= 0 && steps < MOST_TICKS) {
    const values = Array.from({ length: steps + 1 }, (_, i) => majorMinimum + i * majorSpacing);
    const slack = majorSpacing * 1e-6;
    return labelled(values).filter(({ value }) => value >= range[0] - slack && value <= range[1] + slack);
  }
  for (let count = Math.min(8, Math.max(2, Math.round(pixels / 75))); ; count--) {
    const ticks = roundTicks(range, count, log);
    const sizes = ticks.map(({ label }) => pen.measure(label, labelStyle(axis)));
    const needed = Math.max(0, ...sizes.map(([width, height]) => Math.max(width * levelness, height))) + 10;
    if (count <= 1 || needed * ticks.length <= pixels) return ticks;
  }
}
