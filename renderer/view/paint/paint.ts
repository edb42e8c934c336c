import type { Framing } from '../camera/framing.ts';
import { chartPlane, chartView } from '../camera/planar.ts';
import { releaseStage } from '../gl/stage.ts';
import type { Size } from '../math.ts';
import type { Picture } from '../picture.ts';
import type { Series } from '../plots/layer.ts';
import type { Grip } from '../tools/grips.ts';
import { paintAxes2D } from './axes-2d.ts';
import { paintAxes3D } from './axes-3d.ts';
import { paintBackground } from './background.ts';
import { paintChart } from './chart.ts';
import { paintGeometry, type Quality } from './geometry.ts';
import { axisNames, paintSources, paintUser } from './labels.ts';
import { paintLegends } from './legend.ts';
import { paintMarks } from './marks.ts';
import { paintObjects } from './objects.ts';
import { Pen } from './pen.ts';
import { paintPlotLabels } from './plot-labels.ts';
import { paintTriad } from './triad.ts';

/** Sizes the canvas, and returns a pen that draws on it in layout pixels. */
export function penFor(canvas: HTMLCanvasElement, palette: Picture['palette'], size: Size, pixelRatio: number): Pen {
  const [width, height] = [size.width, size.height].map((side) => Math.max(1, Math.round(side * pixelRatio)));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.setTransform(pixelRatio, 0, 0, pixelRatio, 0, 0);
  return new Pen(context, palette, pixelRatio);
}

interface PaintOptions {
  quality: Quality;
  /** The size of one pixel of an Image annotation, in layout pixels. */
  imagePixel?: number;
  /** Leaves the background out. */
  clear?: boolean;
}

/** Paints a whole view. The screen and saved images both come from here. Returns what can be dragged. */
export function paintPicture(
  canvas: HTMLCanvasElement,
  picture: Picture,
  framing: Framing,
  pixelRatio: number,
  { quality, imagePixel = 1, clear = false }: PaintOptions,
): Grip[] {
  const { layers, annotation, bounds, marks } = picture;
  const { size } = framing;
  const pen = penFor(canvas, picture.palette, size, pixelRatio);
  const series = layers.flatMap((layer) => layer.series ?? []);
  const names = axisNames(picture, framing.dimension);
  const backed = !clear && !['Gradient', 'Image'].includes(annotation.backgroundMode);
  if (clear) pen.context.clearRect(0, 0, size.width + 1, size.height + 1);
  else paintBackground(pen, annotation, size, picture.images.byPath.get(annotation.backgroundImage));

  if (framing.dimension === 1 || !bounds || layers.length === 0) {
    releaseStage(canvas);
    if (framing.dimension === 1) paintChart(pen, framing.plane, series, annotation, names);
  } else if (framing.dimension === 2) {
    pen.clipped(framing.plane.frame, () => {
      paintGeometry(pen, picture, framing, quality);
      paintMarks(pen, framing, marks);
    });
    paintAxes2D(pen, framing.plane, annotation.axes2D, names);
    paintPlotLabels(pen, framing, layers);
  } else {
    const paintNearAxes = paintAxes3D(pen, framing, annotation.axes3D, names);
    paintGeometry(pen, picture, framing, quality);
    paintNearAxes();
    paintPlotLabels(pen, framing, layers);
    paintMarks(pen, framing, marks);
    if (annotation.axes3D.triadFlag) paintTriad(pen, framing, annotation.axes3D);
  }
  if (framing.dimension > 1 && series.length > 0) paintInset(pen, picture, series, size);

  const top = paintSources(pen, picture, size, backed) + 20;
  const legends = annotation.legendInfoFlag ? layers.flatMap(({ legend }) => legend ?? []) : [];
  const painted = paintLegends(pen, legends, size, [top, size.height - (framing.dimension === 3 ? 76 : 8)], backed);
  paintUser(pen, annotation, size);
  const grips = painted.flatMap(({ legend, ...grip }) =>
    layers.filter((layer) => layer.legend === legend).map(({ loaded }) => ({ ...grip, plotId: loaded.plot.id })),
  );
  return [...grips, ...paintObjects(pen, picture, size, imagePixel)];
}

/** Curves that share a view with 2D or 3D plots get its lower right corner. */
function paintInset(pen: Pen, picture: Picture, series: Series[], size: Size): void {
  const [width, height] = [Math.max(220, size.width * 0.38), Math.max(150, size.height * 0.34)];
  const panel = { x: size.width - width - 10, y: size.height - height - 10, width, height };
  const area = { x: panel.x + 66, y: panel.y + 12, width: width - 82, height: height - 58 };
  pen.backing(panel, 1);
  pen.outline(panel, pen.ink(0.15));
  paintChart(pen, chartPlane(chartView(series, {}), size, area), series, picture.annotation, axisNames(picture, 1));
}
