import { PNG } from 'pngjs';

type Rgb = [number, number, number];

/** From matplotlib's table. */
export const VIRIDIS: Record<'low' | 'middle' | 'high', Rgb> = {
  low: [68, 1, 84],
  middle: [33, 145, 140],
  high: [253, 231, 37],
};

export class Pixels {
  readonly image: PNG;

  constructor(png: Buffer) {
    this.image = PNG.sync.read(png);
  }

  /** The share of the picture that has about this colour, and the middle of that part, from 0 to 1. */
  find(color: Rgb, tolerance = 14): { share: number; x: number; y: number } {
    const { width, height, data } = this.image;
    let [count, x, y] = [0, 0, 0];
    for (let i = 0; i < width * height; i++) {
      if (color.some((byte, channel) => Math.abs(data[4 * i + channel] - byte) > tolerance)) continue;
      count++;
      x += i % width;
      y += Math.floor(i / width);
    }
    return { share: count / (width * height), x: x / count / width, y: y / count / height };
  }

  /** The share of the picture that is not white, grey or black. */
  get colored(): number {
    const { data } = this.image;
    let count = 0;
    for (let i = 0; i < data.length; i += 4) {
      if (Math.max(data[i], data[i + 1], data[i + 2]) - Math.min(data[i], data[i + 1], data[i + 2]) > 30) count++;
    }
    return count / (data.length / 4);
  }
}
