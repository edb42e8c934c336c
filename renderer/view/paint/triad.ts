import { cssColor } from '../../../shared/color/expand.ts';
import type { AnnotationAttributes } from '../../../shared/definitions/views/annotation.ts';
import { FAMILIES } from '../../../shared/definitions/views/lettering.ts';
import type { Framing } from '../camera/framing.ts';
import { eyeAxes } from '../camera/orbit.ts';
import type { Vec2 } from '../math.ts';
import type { Pen, TextStyle } from './pen.ts';

const COLORS = ['#e0524d', '#3ba35b', '#3f86e0'];

export function paintTriad(
  pen: Pen,
  { view, size }: Extract<Framing, { dimension: 3 }>,
  axes: AnnotationAttributes['axes3D'],
): void {
  const [right, up, outward] = eyeAxes(view);
  const at = (axis: number, length: number): Vec2 => [46 + right[axis] * length, size.height - 44 - up[axis] * length];
  const { triadSetManually: byHand, triadFont, triadBold: bold, triadItalic: italic } = axes;
  const lettering: TextStyle = byHand
    ? {
        font: {
          font: FAMILIES[triadFont] ?? 'Arial',
          bold,
          italic,
          scale: 1,
          useForegroundColor: true,
          color: pen.palette.foreground,
        },
      }
    : { weight: 650 };
  pen.context.lineCap = 'round';
  for (const axis of [0, 1, 2].sort((a, b) => outward[a] - outward[b])) {
    const color = byHand ? cssColor(axes.triadColor) : COLORS[axis];
    pen.line([at(axis, 0), at(axis, 25)], color, byHand ? Math.max(1, axes.triadLineWidth) : 2);
    if (Math.abs(outward[axis]) < 0.97)
      pen.text('XYZ'[axis], at(axis, 34), { ...lettering, color, size: 11, anchor: [0.5, 0.55] });
  }
  pen.context.lineCap = 'butt';
}
