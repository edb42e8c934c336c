import { diagonalOf, unionOf } from '../../../shared/bounds.ts';
import { FarglassError } from '../../../shared/errors.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { Bounds, Range, Rgba } from '../../../shared/values.ts';
import type { Channel, Drawing, Part } from '../geometry/parts.ts';
import { formatNumber } from '../paint/numbers.ts';

export interface Scaling {
  range: Range;
  log: boolean;
  /** 1 for none. */
  skew: number;
}

export interface ColorScale extends Scaling {
  /** RGBA entries that share the range equally. */
  table: Uint8Array;
  below?: Rgba;
  above?: Rgba;
}

interface Limits {
  minFlag: boolean;
  min: number;
  maxFlag: boolean;
  max: number;
  limitsMode?: string;
  scaling?: 'Linear' | 'Log' | 'Skew';
  skewFactor?: number;
}

function colorChannel(part: Part): Channel | undefined {
  if (part.kind === 'mesh') return part.channels.color;
  if (part.kind === 'glyphs') return part.magnitudes;
  return part.kind === 'volume' ? part.samples : undefined;
}

/** Until the summary comes, the pieces so far stand in for it. */
export const actualRange = ({ summary, parts }: Drawing): Range | null =>
  summary?.range ?? unionOf(parts.map((part) => colorChannel(part)?.range));
export const originalRange = (drawing: Drawing): Range | null => drawing.summary?.originalRange ?? actualRange(drawing);
export const actualBounds = ({ summary, parts }: Drawing): Bounds | null =>
  summary?.bounds ?? unionOf(parts.map((part) => part.bounds));
export const originalBounds = (drawing: Drawing): Bounds | null =>
  drawing.summary?.originalBounds ?? actualBounds(drawing);

/** The length that sizes given as fractions refer to. */
export function referenceLength(bounds: Bounds | null): number {
  return (bounds && diagonalOf(bounds)) || 1;
}

/** A fixed limit beyond the other end of the data collapses the range onto itself. */
export function limitedRange(data: Range | null, { minFlag, min, maxFlag, max }: Limits): Range {
  const [low, high] = data ?? [1, 1];
  return [minFlag ? min : maxFlag ? Math.min(low, max) : low, maxFlag ? max : minFlag ? Math.max(high, min) : high];
}

export function scalingOf(drawing: Drawing, limits: Limits): Scaling {
  const data = limits.limitsMode === 'OriginalData' ? originalRange(drawing) : actualRange(drawing);
  const range = limitedRange(data, limits);
  const log = limits.scaling === 'Log';
  if (log && range[0] <= 0) {
    throw new FarglassError(`A log scale needs positive limits, and the minimum is ${formatNumber(range[0])}.`, {
      hint: 'Fix the minimum at a positive value, or choose a linear scale.',
    });
  }
  const { skewFactor = 1 } = limits;
  return { range, log, skew: limits.scaling === 'Skew' && skewFactor > 0 ? skewFactor : 1 };
}

/** Where a value lies in the table: 0 at the minimum, 1 at the maximum. */
export function positionOf({ range: [min, max], log, skew }: Scaling, value: number): number {
  if (min === max) return 0;
  if (log) return value <= 0 ? -Infinity : Math.log(value / min) / Math.log(max / min);
  const t = (value - min) / (max - min);
  return skew === 1 || t < 0 || t > 1 ? t : (skew ** t - 1) / (skew - 1);
}

/** The inverse of `positionOf`. */
export function valueAtPosition({ range: [min, max], log, skew }: Scaling, position: number): number {
  if (log) return min * (max / min) ** position;
  const t = skew === 1 ? position : Math.log(1 + position * (skew - 1)) / Math.log(skew);
  return min * (1 - t) + max * t;
}

export function colorAt({ table }: ColorScale, position: number): Rgba {
  const size = table.length / 4;
  const entry = clamp(Math.floor(position * size), 0, size - 1) * 4;
  return [...table.subarray(entry, entry + 4)] as Rgba;
}
