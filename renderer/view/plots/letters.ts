import { boundsOf, type Mesh } from '../geometry/parts.ts';

/** The height of a capital, in the pixels that its shape is traced from. */
const CAPITAL = 64;
const FONT_SIZE = 88;
const LINE = 110;
const WIDEST = 16_000;

/** Flat letters in the xy plane, with capitals 1 high. The first line starts at the origin. */
export function lettersOf(text: string, family: string): Mesh {
  const lines = text.split('\n');
  const canvas = new OffscreenCanvas(1, 1);
  const context = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  const font = `500 ${FONT_SIZE}px ${family}`;
  const positions: number[] = [];
  const indices: number[] = [];
  lines.forEach((line, row) => {
    context.font = font;
    const width = Math.min(WIDEST, Math.ceil(context.measureText(line).width) + 2);
    Object.assign(canvas, { width, height: LINE + 10 });
    context.font = font;
    context.fillText(line, 0, FONT_SIZE);
    const { data, height } = context.getImageData(0, 0, width, canvas.height);
    // Each stretch of ink along a row of pixels becomes a rectangle.
    for (let y = 0; y < height; y++) {
      const cover = (x: number): number => (x < 0 || x >= width ? 0 : data[4 * (y * width + x) + 3] / 255);
      const top = FONT_SIZE - y - row * LINE;
      let start = 0;
      for (let x = 0; x <= width; x++) {
        const [before, here] = [cover(x - 1), cover(x)];
        if (before >= 0.5 === here >= 0.5) continue;
        const edge = x - 0.5 + (0.5 - before) / (here - before);
        if (here >= 0.5) start = edge;
        else {
          indices.push(...[0, 1, 2, 0, 2, 3].map((corner) => positions.length / 3 + corner));
          positions.push(start, top - 1, 0, edge, top - 1, 0, edge, top, 0, start, top, 0);
        }
      }
    }
  });
  const scaled = Float32Array.from(positions, (place) => place / CAPITAL);
  return {
    kind: 'mesh',
    primitive: 'triangles',
    origin: [0, 0, 0],
    positions: scaled,
    indices: Uint32Array.from(indices),
    channels: {},
    bounds: boundsOf([0, 0, 0], scaled),
  };
}
