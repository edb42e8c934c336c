import { TABLE_SIZE } from '../../../shared/color/expand.ts';
import { clamp } from '../../../shared/numbers.ts';
import { type Grid, valueAt } from '../geometry/parts.ts';
import type { Vec2 } from '../math.ts';
import { positionOf, type Scaling } from '../plots/color-scale.ts';

const LAST = TABLE_SIZE - 1;
const BINS = 64;
const MOST_COUNTED = 400_000;

const curve = (opacityAt: (t: number) => number): number[] =>
  Array.from({ length: TABLE_SIZE }, (_, i) => Math.round(255 * clamp(opacityAt(i / LAST), 0, 1)));

export const OPACITY_PRESETS: Record<string, number[]> = {
  Ramp: curve((t) => t),
  Core: curve((t) => t ** 3),
  Shells: curve((t) => Math.max(0, -Math.cos(8 * Math.PI * t)) ** 4 * (0.3 + 0.7 * t)),
  Clear: curve(() => 0),
};

/** The curve with a straight stroke drawn into it, between two points of the unit square. */
export function withStroke(bytes: number[], from: Vec2, to: Vec2): number[] {
  const [start, end] = [from, to].map(([x]) => Math.round(clamp(x, 0, 1) * LAST));
  return bytes.map((byte, i) => {
    if (i < Math.min(start, end) || i > Math.max(start, end)) return byte;
    const share = start === end ? 1 : (i - start) / (end - start);
    return Math.round(255 * clamp(from[1] + share * (to[1] - from[1]), 0, 1));
  });
}

/** Bar heights from 0 to 1 across the colour range. They are logarithmic, since most of a volume is background. */
export function histogramOf({ samples }: Grid, scaling: Scaling): number[] {
  const counts = new Array<number>(BINS).fill(0);
  const stride = Math.ceil(samples.values.length / MOST_COUNTED);
  for (let i = 0; i < samples.values.length; i += stride) {
    const position = positionOf(scaling, valueAt(samples, i));
    if (position >= 0 && position <= 1) counts[Math.min(BINS - 1, Math.floor(position * BINS))]++;
  }
  const tallest = Math.log1p(Math.max(...counts, 1));
  return counts.map((count) => Math.log1p(count) / tallest);
}
