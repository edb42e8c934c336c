import { cssColor } from '../../../shared/color/expand.ts';
import type { AnnotationAttributes } from '../../../shared/definitions/views/annotation.ts';
import { distance, type Rect, type Size, type Vec2 } from '../math.ts';
import type { Picture } from '../picture.ts';
import { strokeColor } from '../plots/layer.ts';
import type { Grip } from '../tools/grips.ts';
import { leadingPlot, textIn } from './macros.ts';
import { letteringStyle, type Pen, type TextStyle } from './pen.ts';

type One<Kind extends 'timeSliders' | 'lines2D' | 'images'> = AnnotationAttributes[Kind][number];

/** VisIt's, as fractions of the view. */
const ARROW_HEAD = { length: 0.03, halfWidth: 0.01 };

const placeOf = ([x, y]: number[], { width, height }: Size): Vec2 => [x * width, (1 - y) * height];

/** The annotation objects that lie over the view. `imagePixel` is the size of an image's pixel at 100%. */
export function paintObjects(pen: Pen, picture: Picture, size: Size, imagePixel: number): Grip[] {
  const { images, lines2D, timeSliders, texts } = picture.annotation;
  const grips: Grip[] = [];
  for (const [index, image] of images.entries()) {
    const bitmap = image.visible && picture.images.byPath.get(image.image);
    if (bitmap)
      grips.push({
        kind: 'images',
        index,
        position: image.position,
        box: paintImage(pen, image, bitmap, size, imagePixel),
      });
  }
  for (const line of lines2D) if (line.visible) paintLine(pen, line, size);
  for (const [index, slider] of timeSliders.entries()) {
    if (slider.visible)
      grips.push({
        kind: 'timeSliders',
        index,
        position: slider.position,
        box: paintSlider(pen, slider, picture, size),
      });
  }
  for (const [index, { visible, text, position, ...look }] of texts.entries()) {
    const style = { ...letteringStyle(look), size: look.height * size.height };
    if (visible)
      grips.push({
        kind: 'texts',
        index,
        position,
        box: paintLines(pen, textIn(picture, text), placeOf(position, size), style),
      });
  }
  return grips;
}

/** Upwards from the lower left corner. */
function paintLines(pen: Pen, text: string, [x, y]: Vec2, style: TextStyle & { size: number }): Rect {
  const lines = text.split('\n').reverse();
  for (const [i, line] of lines.entries()) pen.text(line, [x, y - i * style.size * 1.25], { ...style, anchor: [0, 1] });
  const height = style.size * (1.25 * lines.length - 0.25);
  return { x, y: y - height, width: Math.max(...lines.map((line) => pen.measure(line, style)[0])), height };
}

function progressOf(picture: Picture): number {
  const loaded = leadingPlot(picture);
  return loaded ? loaded.order.request.pipeline.state / Math.max(1, loaded.source.info.timeSteps - 1) : 0;
}

/** The upper half is the bar, and the lower half the text. */
function paintSlider(pen: Pen, slider: One<'timeSliders'>, picture: Picture, size: Size): Rect {
  const { context } = pen;
  const [x, bottom] = placeOf(slider.position, size);
  const [width, height] = [slider.width * size.width, (slider.height * size.height) / 2];
  const y = bottom - 2 * height;
  const done = width * (slider.timeDisplay === 'UserSpecified' ? slider.percentComplete / 100 : progressOf(picture));
  const outline = new Path2D();
  outline.roundRect(x, y, width, height, slider.rounded ? height / 2 : 0);
  context.save();
  context.clip(outline);
  context.fillStyle = cssColor(slider.startColor);
  context.fillRect(x, y, done, height);
  context.fillStyle = cssColor(slider.endColor);
  context.fillRect(x + done, y, width - done, height);
  if (slider.shaded) {
    const shade = context.createLinearGradient(0, y, 0, y + height);
    for (const [at, darkness] of [
      [0, 0.25],
      [0.3, 0],
      [0.5, 0],
      [1, 0.4],
    ])
      shade.addColorStop(at, cssColor([0, 0, 0], darkness));
    context.fillStyle = shade;
    context.fill(outline);
  }
  context.restore();
  // The usual colour of what remains is that of the usual background.
  Object.assign(context, { strokeStyle: pen.ink(0.25), lineWidth: 1 });
  context.stroke(outline);
  const style = { ...letteringStyle(slider), size: (2 * height) / 3 };
  paintLines(pen, textIn(picture, slider.text, slider.timeFormatString), [x, bottom], style);
  return { x, y, width, height: 2 * height };
}

function paintLine(pen: Pen, line: One<'lines2D'>, size: Size): void {
  const { context } = pen;
  const ends = [line.position, line.position2].map((end) => placeOf(end, size));
  const span = distance(ends[0], ends[1]);
  if (span === 0) return;
  const color = cssColor(strokeColor(line, pen.palette));
  const width = line.width + 1;
  const unit = Math.min(size.width, size.height) + 60 * line.width;
  const shaft = [line.beginArrow, line.endArrow].map((head, i) => {
    const [tip, other] = [ends[i], ends[1 - i]];
    const [dx, dy] = [0, 1].map((k) => (unit * (other[k] - tip[k])) / span);
    const at = (back: number, aside: number): Vec2 => [
      tip[0] + dx * back - dy * aside,
      tip[1] + dy * back + dx * aside,
    ];
    const barbs = [at(ARROW_HEAD.length, ARROW_HEAD.halfWidth), tip, at(ARROW_HEAD.length, -ARROW_HEAD.halfWidth)];
    if (head === 'Line') pen.line(barbs, color, width);
    if (head !== 'Solid') return tip;
    context.beginPath();
    for (const corner of barbs) context.lineTo(...corner);
    context.fillStyle = color;
    context.fill();
    // A wide shaft would blunt the tip.
    return at(0.95 * ARROW_HEAD.length, 0);
  });
  pen.line(shaft, color, width);
}

const cleared = new WeakMap<ImageBitmap, { color: string; canvas: OffscreenCanvas }>();

function withColorCleared(bitmap: ImageBitmap, color: number[]): OffscreenCanvas {
  const known = cleared.get(bitmap);
  if (known?.color === String(color)) return known.canvas;
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.drawImage(bitmap, 0, 0);
  const pixels = context.getImageData(0, 0, bitmap.width, bitmap.height);
  const { data } = pixels;
  for (let i = 0; i < data.length; i += 4)
    if (data[i] === color[0] && data[i + 1] === color[1] && data[i + 2] === color[2]) data[i + 3] = 0;
  context.putImageData(pixels, 0, 0);
  cleared.set(bitmap, { color: String(color), canvas });
  return canvas;
}

function paintImage(pen: Pen, image: One<'images'>, bitmap: ImageBitmap, size: Size, imagePixel: number): Rect {
  const { context, pixelRatio } = pen;
  // On whole pixels, so that an image at its own size is copied exactly.
  const [x, y] = placeOf(image.position, size).map((place) => Math.round(place * pixelRatio) / pixelRatio);
  const width = (bitmap.width * imagePixel * image.width) / 100;
  const height = (bitmap.height * imagePixel * image.height) / 100;
  context.save();
  Object.assign(context, { globalAlpha: image.opacity / 255, imageSmoothingQuality: 'medium' });
  const source = image.useTransparencyColor ? withColorCleared(bitmap, image.transparencyColor) : bitmap;
  context.drawImage(source, x, y - height, width, height);
  context.restore();
  return { x, y: y - height, width, height };
}
