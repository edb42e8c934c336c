import type { Framing } from '../camera/framing.ts';
import { chartPlane, chartView } from '../camera/planar.ts';
import { releaseStage } from '../gl/stage.ts';
import type { Size } from '../math.ts';
import type { Picture } from '../picture.ts';
import type { Series } from '../plots/layer.ts';
import { paintAxes2D } from './axes-2d.ts';
import { paintAxes3D, paintTriad } from './axes-3d.ts';
import { paintChart } from './chart.ts';
import { paintGeometry, type Quality } from './geometry.ts';
import { axisNames, paintBackground, paintSources, paintTexts } from './labels.ts';
import { paintLegends } from './legend.ts';
import { Pen } from './pen.ts';

/** Sizes the canvas, and returns a pen that draws on it in layout pixels. */
export function penFor(canvas: HTMLCanvasElement, palette: Picture['palette'], size: Size, pixelRatio: number): Pen {
  const [width, height] = [size.width, size.height].map((side) => Math.max(1, Math.round(side * pixelRatio)));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.setTransform(pixelRatio, 0, 0, pixelRatio, 0, 0);
  return new Pen(context, palette, pixelRatio);
}

/** Paints a whole view. The screen and saved images both come from here. */
export function paintPicture(
  canvas: HTMLCanvasElement,
  picture: Picture,
  framing: Framing,
  pixelRatio: number,
  quality: Quality,
): void {
  const { layers, annotation, bounds } = picture;
  const { size } = framing;
  const pen = penFor(canvas, picture.palette, size, pixelRatio);
  const series = layers.flatMap((layer) => layer.series ?? []);
  const names = axisNames(picture, framing.dimension);
  const backed = annotation.backgroundMode !== 'Gradient';
  paintBackground(pen, annotation, size);

  if (framing.dimension === 1 || !bounds || layers.length === 0) {
    releaseStage(canvas);
    if (framing.dimension === 1) paintChart(pen, framing.plane, series, annotation, names);
  } else if (framing.dimension === 2) {
    pen.clipped(framing.plane.frame, () => paintGeometry(pen, layers, framing, quality));
    paintAxes2D(pen, framing.plane, annotation.axes2D, names);
  } else {
    paintAxes3D(pen, framing, annotation.axes3D, names);
    paintGeometry(pen, layers, framing, quality);
    if (annotation.axes3D.triadFlag) paintTriad(pen, framing);
  }
  if (framing.dimension > 1 && series.length > 0) paintInset(pen, picture, series, size);

  const top = paintSources(pen, picture, size, backed) + 20;
  const legends = annotation.legendInfoFlag ? layers.flatMap(({ legend }) => legend ?? []) : [];
  paintLegends(pen, legends, top, size.height - (framing.dimension === 3 ? 76 : 8), backed);
  paintTexts(pen, picture, size);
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
