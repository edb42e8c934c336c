import { cssColor } from '../../../shared/color/expand.ts';
import type { Mark } from '../../../shared/scene/document.ts';
import { type SpatialFraming, toScreen } from '../camera/framing.ts';
import type { Vec2 } from '../math.ts';
import type { Pen } from './pen.ts';

const LETTER = { size: 14, weight: 650, anchor: [0, 1] as Vec2, halo: true };
const LEADER = 11;

/** Pick letters and the lines of lineouts. No plot hides them. */
export function paintMarks(pen: Pen, framing: SpatialFraming, marks: Mark[]): void {
  const { context } = pen;
  const halo = cssColor(pen.palette.background, 0.8);
  for (const { points, label, color } of marks) {
    const projected = points.map((point) => toScreen(framing, point));
    if (projected.includes(null)) continue;
    const places = projected as Vec2[];
    const ink = color ? cssColor(color) : pen.ink();
    const [x, y] = places[places.length - 1];
    const line: Vec2[] = places.length > 1 ? places : [places[0], [x + LEADER, y - LEADER]];
    const width = places.length > 1 ? 2 : 1.25;
    pen.line(line, halo, width + 2);
    pen.line(line, ink, width);
    for (const place of places) {
      context.beginPath();
      context.arc(...place, 3, 0, 2 * Math.PI);
      Object.assign(context, { fillStyle: ink, strokeStyle: halo, lineWidth: 1 });
      context.fill();
      context.stroke();
    }
    pen.text(label, [line[1][0] + 2, line[1][1] + 1], { ...LETTER, color: ink });
  }
}
