import { expect } from '@playwright/test';
import type { PNG } from 'pngjs';

export const WHITE = [255, 255, 255];

/** x and y are fractions of the picture, from its lower left. */
export function colorAt({ width, height, data }: PNG, x: number, y: number): number[] {
  const at = 4 * (Math.floor((1 - y) * height) * width + Math.floor(x * width));
  return [...data.subarray(at, at + 3)];
}

const gap = (a: ArrayLike<number>, b: number[]): number => Math.max(...b.map((byte, i) => Math.abs(byte - a[i])));

export function expectColor(picture: PNG, x: number, y: number, wanted: number[], tolerance = 4): void {
  const found = colorAt(picture, x, y);
  expect(gap(found, wanted), `at ${x}, ${y}: ${found}, not ${wanted.map(Math.round)}`).toBeLessThanOrEqual(tolerance);
}

/** The pixels that pass a test: how many, and their extent in fractions of the picture from its lower left. */
export function regionOf({ width, height, data }: PNG, test: (red: number, green: number, blue: number) => boolean) {
  const region = { count: 0, left: 1, right: 0, bottom: 1, top: 0 };
  for (let i = 0; i < width * height; i++) {
    if (!test(data[4 * i], data[4 * i + 1], data[4 * i + 2])) continue;
    const [x, y] = [i % width, height - 1 - Math.floor(i / width)];
    region.count++;
    region.left = Math.min(region.left, x / width);
    region.right = Math.max(region.right, (x + 1) / width);
    region.bottom = Math.min(region.bottom, y / height);
    region.top = Math.max(region.top, (y + 1) / height);
  }
  return region;
}

export const like =
  (wanted: number[], tolerance = 40) =>
  (...color: number[]) =>
    gap(color, wanted) <= tolerance;
export const colorful = (...color: number[]): boolean => Math.max(...color) - Math.min(...color) > 40;
