import type { Vec3 } from '../../../shared/values.ts';

/** Whole-numbered places from `low` to `high`, both included. */
export interface Box {
  low: Vec3;
  high: Vec3;
}

export function perAxis(value: (axis: number) => number): Vec3 {
  return [value(0), value(1), value(2)];
}

export function sizeOf({ low, high }: Box): Vec3 {
  return perAxis((axis) => high[axis] - low[axis] + 1);
}

export function overlap(a: Box, b: Box): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (Math.max(a.low[axis], b.low[axis]) > Math.min(a.high[axis], b.high[axis])) return false;
  }
  return true;
}

export function intersection(a: Box, b: Box): Box | undefined {
  if (!overlap(a, b)) return undefined;
  const low = perAxis((axis) => Math.max(a.low[axis], b.low[axis]));
  const high = perAxis((axis) => Math.min(a.high[axis], b.high[axis]));
  return { low, high };
}

export function enclosing(boxes: Box[]): Box {
  return boxes.reduce((a, b) => ({
    low: perAxis((axis) => Math.min(a.low[axis], b.low[axis])),
    high: perAxis((axis) => Math.max(a.high[axis], b.high[axis])),
  }));
}

/** What is left of `boxes` without `hole`, as boxes that do not overlap. */
export function without(boxes: Box[], hole: Box): Box[] {
  if (!boxes.some((box) => overlap(box, hole))) return boxes;
  return boxes.flatMap((box) => {
    const common = intersection(box, hole);
    if (!common) return [box];
    const parts: Box[] = [];
    let { low, high } = box;
    for (let axis = 0; axis < 3; axis++) {
      const replace = (corner: Vec3, value: number): Vec3 => corner.with(axis, value) as Vec3;
      if (low[axis] < common.low[axis]) parts.push({ low, high: replace(high, common.low[axis] - 1) });
      if (high[axis] > common.high[axis]) parts.push({ low: replace(low, common.high[axis] + 1), high });
      [low, high] = [replace(low, common.low[axis]), replace(high, common.high[axis])];
    }
    return parts;
  });
}

/** Visits the rows along x of the part of `box` within `frame`, as ranges of an array that spans `frame`. */
export function forEachRow(frame: Box, box: Box, visit: (start: number, end: number) => void): void {
  const part = intersection(frame, box);
  if (!part) return;
  const [nx, ny] = sizeOf(frame);
  const [length] = sizeOf(part);
  for (let k = part.low[2]; k <= part.high[2]; k++) {
    for (let j = part.low[1]; j <= part.high[1]; j++) {
      const start = part.low[0] - frame.low[0] + nx * (j - frame.low[1] + ny * (k - frame.low[2]));
      visit(start, start + length);
    }
  }
}

export function paint(flags: Uint8Array, frame: Box, boxes: Box[], value: number): void {
  for (const box of boxes) forEachRow(frame, box, (start, end) => flags.fill(value, start, end));
}
