import type { AnnotationAttributes } from '../../../shared/definitions/views/annotation.ts';
import type { Bounds, Range, Vec3 } from '../../../shared/values.ts';
import { type Framing, rayThrough, toScreen } from '../camera/framing.ts';
import { eyeAxes } from '../camera/orbit.ts';
import { BOX_EDGES, centreOf, cornersOf, distance, type Vec2 } from '../math.ts';
import { type AxisName, axisTicks, axisTitle, labelStyle, titleStyle } from './axis.ts';
import type { Pen, TextStyle } from './pen.ts';

type Orbit = Extract<Framing, { dimension: 3 }>;
type Axes = AnnotationAttributes['axes3D'];
type Edge = (typeof BOX_EDGES)[number];

const SHORTEST_LABELLED = 24;
const TRIAD_COLORS = ['#e0524d', '#3ba35b', '#3f86e0'];

/**
 * The far walls of the bounding box, with ticks along its outline. None of that can be in front of the data,
 * so it is painted first and needs no depth test.
 */
export function paintAxes3D(pen: Pen, framing: Orbit, axes: Axes, names: AxisName[]): void {
  const bounds = axes.setBBoxLocation ? (axes.bboxLocation as Bounds) : framing.bounds;
  const corners = cornersOf(bounds);
  const projected = corners.map((corner) => toScreen(framing, corner));
  if (projected.includes(null)) return;
  const places = projected as Vec2[];
  const sights = places.map((place) => rayThrough(framing, place).direction);
  /** The two walls that meet at an edge, each by the axis that it faces along. */
  const farWalls = ({ axis, from }: Edge): number[] =>
    [0, 1, 2].filter((k) => k !== axis && sights[from][k] * (from & (1 << k) ? 1 : -1) > 1e-9);
  const width = axes.lineWidth + 1;
  if (axes.bboxFlag) {
    for (const edge of BOX_EDGES)
      if (farWalls(edge).length > 0) pen.line([places[edge.from], places[edge.to]], pen.ink(0.16), width);
  }
  if (!axes.visible) return;

  const centre = toScreen(framing, centreOf(bounds)) as Vec2;
  const taken: number[][] = [];
  [axes.xAxis, axes.yAxis, axes.zAxis].forEach((settings, axis) => {
    const outline = BOX_EDGES.filter((edge) => edge.axis === axis && farWalls(edge).length === 1).map((edge) => {
      const [a, b] = [places[edge.from], places[edge.to]];
      const pixels = distance(a, b);
      const normal: Vec2 = [(b[1] - a[1]) / pixels, (a[0] - b[0]) / pixels];
      const sign = normal[0] * (a[0] - centre[0]) + normal[1] * (a[1] - centre[1]) < 0 ? -1 : 1;
      return { edge, pixels, out: [normal[0] * sign, normal[1] * sign] as Vec2 };
    });
    // Below the box or else to its left, as on a chart.
    const preference = ({ out }: (typeof outline)[number]): number => (Math.abs(out[1]) > 0.35 ? out[1] : -out[0]);
    const [chosen] = outline.filter(({ pixels }) => pixels > 8).sort((a, b) => preference(b) - preference(a));
    if (!chosen) return;
    const { edge, pixels, out } = chosen;
    const range = bounds.slice(axis * 2, axis * 2 + 2) as Range;
    const on = (corner: number, value: number, away = 0): Vec2 => {
      const [x, y] = toScreen(framing, corners[corner].with(axis, value) as Vec3) as Vec2;
      return [x + out[0] * away, y + out[1] * away];
    };
    /** Puts text just beyond a point, unless other text is there. Returns how far out it reaches. */
    const place = (text: string, from: Vec2, style: TextStyle): number => {
      const [across, down] = pen.measure(text, style);
      const half = (Math.abs(out[0]) * across + Math.abs(out[1]) * down) / 2;
      const [x, y] = [from[0] + out[0] * half, from[1] + out[1] * half];
      if (
        !taken.some(
          (box) => Math.abs(box[0] - x) < (box[2] + across) / 2 + 3 && Math.abs(box[1] - y) < (box[3] + down) / 2 + 1,
        )
      ) {
        taken.push([x, y, across, down]);
        pen.text(text, [x, y], { ...style, anchor: [0.5, 0.5] });
      }
      return 2 * half;
    };

    pen.line([places[edge.from], places[edge.to]], pen.ink(0.42), width);
    const room = { range, pixels, levelness: Math.abs(out[1]) };
    let reach = 0;
    for (const { value, label } of pixels < SHORTEST_LABELLED
      ? []
      : axisTicks(pen, settings, axes.autoSetTicks, room)) {
      if (settings.tickMarks.visible) pen.line([on(edge.from, value), on(edge.from, value, 5)], pen.ink(0.5), width);
      if (settings.label.visible) reach = Math.max(reach, place(label, on(edge.from, value, 9), labelStyle(settings)));
      if (!settings.grid) continue;
      for (const start of BOX_EDGES.filter((one) => one.axis === axis)) {
        for (const wall of farWalls(start)) {
          const end = start.from | (1 << (3 - axis - wall));
          if (end !== start.from) pen.line([on(start.from, value), on(end, value)], pen.ink(0.12));
        }
      }
    }
    place(axisTitle(settings, names[axis]), on(edge.from, (range[0] + range[1]) / 2, reach + 17), titleStyle(settings));
  });
}

export function paintTriad(pen: Pen, { view, size }: Orbit): void {
  const [right, up, outward] = eyeAxes(view);
  const at = (axis: number, length: number): Vec2 => [46 + right[axis] * length, size.height - 44 - up[axis] * length];
  pen.context.lineCap = 'round';
  for (const axis of [0, 1, 2].sort((a, b) => outward[a] - outward[b])) {
    const color = TRIAD_COLORS[axis];
    pen.line([at(axis, 0), at(axis, 25)], color, 2);
    if (Math.abs(outward[axis]) < 0.97)
      pen.text('XYZ'[axis], at(axis, 34), { color, size: 11, weight: 650, anchor: [0.5, 0.55] });
  }
  pen.context.lineCap = 'butt';
}
