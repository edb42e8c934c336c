import type { AnnotationAttributes } from '../../../shared/definitions/views/annotation.ts';
import type { Plane } from '../camera/planar.ts';
import type { Vec2 } from '../math.ts';
import { type AxisName, axisTicks, axisTitle, labelStyle, minorTicks, titleStyle } from './axis.ts';
import type { Pen } from './pen.ts';

const TICK = 5;
const TICKED = { Off: '', Bottom: 'x', Left: 'y', BottomLeft: 'xy', All: 'xy' };

export function paintAxes2D(
  pen: Pen,
  plane: Plane,
  axes: AnnotationAttributes['axes2D'],
  names: AxisName[],
  faintGrid = false,
): void {
  if (!axes.visible) return;
  const { frame } = plane;
  const color = pen.ink(0.55);
  const width = axes.lineWidth + 1;
  const outward = axes.tickLocation === 'Inside' ? 0 : TICK;
  const inward = axes.tickLocation === 'Outside' ? 0 : TICK;
  for (const which of ['x', 'y'] as const) {
    const level = which === 'x';
    const axis = axes[`${which}Axis`];
    const [pixels, across] = level ? [frame.width, frame.height] : [frame.height, frame.width];
    const at = (along: number, out: number): Vec2 =>
      level ? [along, frame.y + frame.height + out] : [frame.x - out, along];
    const tick = (along: number, length: number): void => {
      if (!axis.tickMarks.visible || !TICKED[axes.tickAxes].includes(which)) return;
      const [inside, outside] = [inward * length, outward * length];
      pen.rule([at(along, -inside), at(along, outside)], color, width);
      if (axes.tickAxes === 'All') pen.rule([at(along, inside - across), at(along, -outside - across)], color, width);
    };
    const room = { ...plane[which], pixels, levelness: level ? 1 : 0 };
    for (const value of minorTicks(axis, axes, room)) tick(plane[which].toPixel(value), 0.5);
    let reach = 0;
    for (const { value, label } of axisTicks(pen, axis, axes, room)) {
      const along = plane[which].toPixel(value);
      if (axis.grid || faintGrid) pen.rule([at(along, 0), at(along, -across)], pen.ink(axis.grid ? 0.25 : 0.07));
      tick(along, 1);
      if (!axis.label.visible) continue;
      pen.text(label, at(along, outward + 4), { ...labelStyle(axis), anchor: level ? [0.5, 0] : [1, 0.5] });
      reach = Math.max(reach, pen.measure(label, labelStyle(axis))[level ? 1 : 0]);
    }
    const middle = (level ? frame.x : frame.y) + pixels / 2;
    pen.text(axisTitle(axis, axes, names[level ? 0 : 1]), at(middle, outward + reach + 11), {
      ...titleStyle(axis),
      anchor: level ? [0.5, 0] : [0.5, 1],
      upright: !level,
    });
  }
  pen.outline(frame, color, width);
}
