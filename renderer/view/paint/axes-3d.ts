import { centreOf } from '../../../shared/bounds.ts';
import type { AnnotationAttributes } from '../../../shared/definitions/views/annotation.ts';
import type { Bounds, Range, Vec3 } from '../../../shared/values.ts';
import { type Framing, rayThrough, toScreen } from '../camera/framing.ts';
import { BOX_EDGES, cornersOf, distance, type Vec2 } from '../math.ts';
import { type AxisName, axisTicks, axisTitle, labelStyle, minorTicks, titleStyle } from './axis.ts';
import type { Pen, TextStyle } from './pen.ts';

type Orbit = Extract<Framing, { dimension: 3 }>;
type Axes = AnnotationAttributes['axes3D'];
type Edge = (typeof BOX_EDGES)[number];

const SHORTEST_LABELLED = 24;

/** The box on screen. */
interface Box {
  bounds: Bounds;
  places: Vec2[];
  /** The walls that meet at an edge and face away, each by the axis that it faces along. */
  farWalls(edge: Edge): number[];
}

interface Side {
  edge: Edge;
  pixels: number;
  /** Away from the middle of the box. */
  out: Vec2;
}

/** The edges that carry the ticks of one axis. */
function sidesOf(framing: Orbit, { bounds, places, farWalls }: Box, type: Axes['axesType'], axis: number): Side[] {
  const centre = toScreen(framing, centreOf(bounds)) as Vec2;
  const sides = BOX_EDGES.filter((edge) => edge.axis === axis)
    .map((edge): Side => {
      const [a, b] = [places[edge.from], places[edge.to]];
      const pixels = distance(a, b);
      const normal: Vec2 = [(b[1] - a[1]) / pixels, (a[0] - b[0]) / pixels];
      const sign = normal[0] * (a[0] - centre[0]) + normal[1] * (a[1] - centre[1]) < 0 ? -1 : 1;
      return { edge, pixels, out: [normal[0] * sign, normal[1] * sign] };
    })
    .filter(({ pixels }) => pixels > 8);
  if (type === 'StaticEdges') return sides;
  if (type === 'StaticTriad') return sides.filter(({ edge }) => edge.from === 0);
  if (type === 'FurthestTriad') return sides.filter(({ edge }) => farWalls(edge).length === 2).slice(0, 1);
  // Below the box or else to its left, as on a chart.
  const preference = ({ out }: Side): number => (Math.abs(out[1]) > 0.35 ? out[1] : -out[0]);
  return sides
    .filter(({ edge }) => farWalls(edge).length === 1)
    .sort((a, b) => preference(b) - preference(a))
    .slice(0, 1);
}

/** `taken` gathers the middles and sizes of the texts, so that none is painted over another. */
function paintSide(
  pen: Pen,
  framing: Orbit,
  box: Box,
  axes: Axes,
  side: Side,
  name: AxisName,
  taken: number[][],
): void {
  const { edge, pixels, out } = side;
  const { axis } = edge;
  const settings = [axes.xAxis, axes.yAxis, axes.zAxis][axis];
  const corners = cornersOf(box.bounds);
  const range = box.bounds.slice(axis * 2, axis * 2 + 2) as Range;
  const width = axes.lineWidth + 1;
  const on = (corner: number, value: number, away = 0): Vec2 => {
    const [x, y] = toScreen(framing, corners[corner].with(axis, value) as Vec3) as Vec2;
    return [x + out[0] * away, y + out[1] * away];
  };
  const tick = (value: number, length: number): void =>
    pen.line(
      [on(edge.from, value, axes.tickLocation === 'Both' ? -length : 0), on(edge.from, value, length)],
      pen.ink(0.5),
      width,
    );
  /** Puts text just beyond a point, unless other text is there. Returns how far out it reaches. */
  const place = (text: string, from: Vec2, style: TextStyle): number => {
    const [across, down] = pen.measure(text, style);
    const half = (Math.abs(out[0]) * across + Math.abs(out[1]) * down) / 2;
    const [x, y] = [from[0] + out[0] * half, from[1] + out[1] * half];
    const overlaps = (other: number[]): boolean =>
      Math.abs(other[0] - x) < (other[2] + across) / 2 + 3 && Math.abs(other[1] - y) < (other[3] + down) / 2 + 1;
    if (!taken.some(overlaps)) {
      taken.push([x, y, across, down]);
      pen.text(text, [x, y], { ...style, anchor: [0.5, 0.5] });
    }
    return 2 * half;
  };

  pen.line([box.places[edge.from], box.places[edge.to]], pen.ink(0.42), width);
  const room = { range, pixels, levelness: Math.abs(out[1]) };
  for (const value of minorTicks(settings, axes, room)) tick(value, 2.5);
  let reach = 0;
  for (const { value, label } of pixels < SHORTEST_LABELLED ? [] : axisTicks(pen, settings, axes, room)) {
    if (settings.tickMarks.visible) tick(value, 5);
    if (settings.label.visible) reach = Math.max(reach, place(label, on(edge.from, value, 9), labelStyle(settings)));
    // The grid lies on the far walls, so it is painted only with the sides that are behind the plots.
    if (!settings.grid || box.farWalls(edge).length === 0) continue;
    for (const start of BOX_EDGES.filter((one) => one.axis === axis)) {
      for (const wall of box.farWalls(start)) {
        const end = start.from | (1 << (3 - axis - wall));
        if (end !== start.from) pen.line([on(start.from, value), on(end, value)], pen.ink(0.12));
      }
    }
  }
  place(axisTitle(settings, axes, name), on(edge.from, (range[0] + range[1]) / 2, reach + 17), titleStyle(settings));
}

/**
 * The far walls of the bounding box, and the axes along its edges. What cannot be in front of the plots is painted
 * at once, and so needs no depth test. Returns what paints the rest.
 */
export function paintAxes3D(pen: Pen, framing: Orbit, axes: Axes, names: AxisName[]): () => void {
  const bounds = axes.setBBoxLocation ? (axes.bboxLocation as Bounds) : framing.bounds;
  const projected = cornersOf(bounds).map((corner) => toScreen(framing, corner));
  if (projected.includes(null)) return () => {};
  const places = projected as Vec2[];
  const sights = places.map((place) => rayThrough(framing, place).direction);
  const farWalls = ({ axis, from }: Edge): number[] =>
    [0, 1, 2].filter((k) => k !== axis && sights[from][k] * (from & (1 << k) ? 1 : -1) > 1e-9);
  const isFar = (edge: Edge): boolean => farWalls(edge).length > 0;
  if (axes.bboxFlag && !axes.setBBoxLocation) {
    for (const { from, to } of BOX_EDGES.filter(isFar))
      pen.line([places[from], places[to]], pen.ink(0.16), axes.lineWidth + 1);
  }
  const box = { bounds, places, farWalls };
  const sides = axes.visible ? [0, 1, 2].flatMap((axis) => sidesOf(framing, box, axes.axesType, axis)) : [];
  const taken: number[][] = [];
  const paintSides = (far: boolean): void => {
    for (const side of sides.filter(({ edge }) => isFar(edge) === far))
      paintSide(pen, framing, box, axes, side, names[side.edge.axis], taken);
  };
  paintSides(true);
  return () => paintSides(false);
}
