import { cssColor } from '../../../shared/color/expand.ts';
import type { AnnotationAttributes } from '../../../shared/definitions/views/annotation.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { Plane } from '../camera/planar.ts';
import type { Vec2 } from '../math.ts';
import type { Series } from '../plots/layer.ts';
import { paintAxes2D } from './axes-2d.ts';
import type { AxisName } from './axis.ts';
import type { Pen } from './pen.ts';

/** A canvas loses lines whose ends are very far outside it. */
const FAR_PIXELS = 1e7;

/** Closed outlines, or pairs of ends for the two crosses. */
const SYMBOLS: Record<string, number[]> = {
  TriangleUp: [0, -1, 1, 0.8, -1, 0.8],
  TriangleDown: [0, 1, 1, -0.8, -1, -0.8],
  Square: [-1, -1, 1, -1, 1, 1, -1, 1],
  Plus: [-1, 0, 1, 0, 0, 0, 0, -1, 0, 1, 0, 0],
  X: [-1, -1, 1, 1, 0, 0, -1, 1, 1, -1, 0, 0],
};

export function paintChart(
  pen: Pen,
  plane: Plane,
  series: Series[],
  annotation: AnnotationAttributes,
  names: AxisName[],
): void {
  const named = series.length === 1 && !names[1].label ? names.with(1, { ...names[1], label: series[0].name }) : names;
  paintAxes2D(pen, plane, annotation.axes2D, named, true);
  pen.clipped(plane.frame, () => {
    pen.context.lineJoin = 'round';
    for (const one of series) paintSeries(pen, plane, one);
  });
  const namedByAxis =
    series.length === 1 && annotation.axes2D.visible && named.some(({ label }) => label === series[0].name);
  if (annotation.legendInfoFlag && !namedByAxis)
    paintKey(
      pen,
      plane,
      series.filter(({ inLegend }) => inLegend),
    );
}

/** Unbroken stretches of the curve; a value that cannot be shown leaves a gap. */
function runsOf(plane: Plane, { x, y }: Series): Vec2[][] {
  const bars = x.length > y.length;
  const runs: Vec2[][] = [[]];
  for (let i = 0; i < y.length; i++) {
    for (const across of bars ? [x[i], x[i + 1]] : [x[i]]) {
      const point = [plane.x.toPixel(across), plane.y.toPixel(y[i])];
      const run = runs[runs.length - 1];
      if (point.every(Number.isFinite))
        addThinned(run, point.map((place) => clamp(place, -FAR_PIXELS, FAR_PIXELS)) as Vec2);
      else if (run.length > 0) runs.push([]);
    }
  }
  return runs.filter((run) => run.length > 0);
}

/** Within one thin column only the first, lowest, highest and last points show, so the others are dropped. */
function addThinned(run: Vec2[], point: Vec2): void {
  if (run.length < 4 || run.slice(-4).some(([x]) => Math.abs(x - point[0]) > 0.25)) {
    run.push(point);
    return;
  }
  const inner = run.splice(-3).sort((a, b) => a[1] - b[1]);
  run.push(inner[0], inner[2], point);
}

function paintSeries(pen: Pen, plane: Plane, series: Series): void {
  const { context } = pen;
  const { x, y, fill, marks, lineWidth } = series;
  const { frame } = plane;
  const color = cssColor(series.color);
  const runs = runsOf(plane, series);
  if (fill) {
    const bars = x.length > y.length;
    const floor = bars && !plane.y.log ? plane.y.toPixel(0) : frame.y + frame.height;
    const gradient = context.createLinearGradient(
      frame.x,
      frame.y,
      frame.x + (fill.vertical ? 0 : frame.width),
      frame.y + (fill.vertical ? frame.height : 0),
    );
    gradient.addColorStop(0, cssColor(fill.from));
    gradient.addColorStop(1, cssColor(fill.to));
    context.fillStyle = gradient;
    for (const run of runs) {
      context.beginPath();
      for (const point of [[run[0][0], floor], ...run, [run[run.length - 1][0], floor]])
        context.lineTo(point[0], point[1]);
      context.fill();
    }
    if (bars && y.length < frame.width / 6) {
      for (let i = 1; i < y.length; i++) {
        const edge = plane.x.toPixel(x[i]);
        pen.rule(
          [
            [edge, floor],
            [edge, plane.y.toPixel(Math.max(y[i - 1], y[i]))],
          ],
          cssColor(pen.palette.background, 0.7),
        );
      }
    }
  }
  if (lineWidth > 0) for (const run of runs) pen.line(run, color, lineWidth);
  if (!marks) return;
  const radius = marks.size / 2;
  const outline = SYMBOLS[marks.symbol];
  context.beginPath();
  for (let i = 0; i < y.length; i += marks.stride) {
    const [across, down] = [plane.x.toPixel(x[i]), plane.y.toPixel(y[i])];
    if (!Number.isFinite(across + down)) continue;
    context.moveTo(across + radius * (outline?.[0] ?? 1), down + radius * (outline?.[1] ?? 0));
    if (!outline) context.arc(across, down, radius, 0, 2 * Math.PI);
    else
      for (let k = 2; k <= outline.length; k += 2)
        context.lineTo(
          across + radius * outline[k % outline.length],
          down + radius * outline[(k + 1) % outline.length],
        );
  }
  Object.assign(context, { fillStyle: color, strokeStyle: color, lineWidth: 1.25 });
  if (marks.symbol === 'Point') context.fill();
  else context.stroke();
}

function paintKey(pen: Pen, { frame }: Plane, series: Series[]): void {
  if (series.length === 0) return;
  const maxWidth = frame.width / 2;
  const width = 44 + Math.min(maxWidth, Math.max(...series.map(({ name }) => pen.measure(name)[0])));
  const box = { x: frame.x + frame.width - width - 8, y: frame.y + 8, width, height: series.length * 17 + 9 };
  pen.backing(box, 0.85);
  series.forEach(({ name, color }, i) => {
    const y = box.y + 13 + i * 17;
    pen.line(
      [
        [box.x + 9, y],
        [box.x + 27, y],
      ],
      cssColor(color),
      3,
    );
    pen.text(name, [box.x + 35, y], { anchor: [0, 0.5], maxWidth });
  });
}
