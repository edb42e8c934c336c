import { cssColor } from '../../../shared/color/expand.ts';
import { xOfValue } from '../../../shared/curve-measures.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { Plane } from '../camera/planar.ts';
import type { Vec2 } from '../math.ts';
import type { Series } from '../plots/layer.ts';
import { digitsFor, formatNumber } from './numbers.ts';
import type { Pen } from './pen.ts';

const REACH_PIXELS = 40;

/** Marks the sample of a chart that is nearest to the pointer, and gives its values. */
export function paintReadout(pen: Pen, plane: Plane, series: Series[], pointer: Vec2): void {
  const { frame } = plane;
  let nearest: { gap: number; at: Vec2; values: Vec2; of: Series } | undefined;
  for (const of of series) {
    const { x, y } = of;
    for (let i = 0; i < y.length; i++) {
      const across = xOfValue(x, y, i);
      const left = plane.x.toPixel(across);
      if (!(Math.abs(left - pointer[0]) < REACH_PIXELS) || left < frame.x || left > frame.x + frame.width) continue;
      const top = plane.y.toPixel(y[i]);
      const gap = Math.hypot(left - pointer[0], top - pointer[1]);
      const inside = top >= frame.y && top <= frame.y + frame.height;
      if (inside && gap < (nearest?.gap ?? REACH_PIXELS))
        nearest = { gap, at: [left, top], values: [across, y[i]], of };
    }
  }
  if (!nearest) return;
  const { at, values, of } = nearest;
  pen.context.beginPath();
  pen.context.arc(...at, 4, 0, 2 * Math.PI);
  pen.context.fillStyle = cssColor(of.color);
  pen.context.fill();
  const text = [plane.x, plane.y].map(({ range }, i) => formatNumber(values[i], digitsFor(range, 6))).join(',  ');
  const width = pen.measure(text)[0] + 14;
  const box = {
    x: clamp(at[0] - width / 2, frame.x, frame.x + frame.width - width),
    y: Math.max(2, at[1] - 32),
    width,
    height: 22,
  };
  pen.backing(box, 0.95);
  pen.outline(box, pen.ink(0.2));
  pen.text(text, [box.x + 7, box.y + 11], { anchor: [0, 0.5] });
}
