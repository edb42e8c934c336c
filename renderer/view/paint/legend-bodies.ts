import { cssColor } from '../../../shared/color/expand.ts';
import { printf } from '../../../shared/printf.ts';
import type { Rect, Size, Vec2 } from '../math.ts';
import { type ColorScale, colorAt } from '../plots/color-scale.ts';
import type { Legend } from '../plots/layer.ts';
import { barTicks, type LegendSettings, labelOf, numberWriter } from './legend-labels.ts';
import type { Pen, TextStyle } from './pen.ts';

export const BAR = { width: 14, tallest: 230, shortest: 36 };
export const WIDEST_TEXT = 150;
const ROW = 17;

export interface Look extends LegendSettings {
  level: boolean;
  /** Of its text, against the usual size. */
  zoom: number;
  /** Of the bar, across its length. */
  thickness: number;
  /** What the whole legend is to fill, if the user has sized or placed it. */
  box?: Size;
  /** A style of ours in the legend's font, size and colour. */
  style(usual?: TextStyle): TextStyle;
}

/** What is below a legend's title. */
interface Body extends Size {
  /** How far its labels stick out to the left. */
  overhang?: number;
  paint(left: number, top: number): void;
}

const widest = (pen: Pen, texts: string[], look: Look): number =>
  Math.max(0, ...texts.map((text) => pen.measure(text, look.style())[0]));

function paintColors({ context, pixelRatio }: Pen, scale: ColorScale, bar: Rect, level: boolean): void {
  const constant = scale.range[0] === scale.range[1];
  const steps = Math.round((level ? bar.width : bar.height) * pixelRatio);
  const first = Math.round((level ? bar.x : bar.y) * pixelRatio);
  for (let step = 0; step < steps; step++) {
    const share = (step + 0.5) / steps;
    const at = (first + step) / pixelRatio;
    context.fillStyle = cssColor(colorAt(scale, constant ? 0 : level ? share : 1 - share).slice(0, 3));
    if (level) context.fillRect(at, bar.y, 1 / pixelRatio, bar.height);
    else context.fillRect(bar.x, at, bar.width, 1 / pixelRatio);
  }
}

/** The range of the data. Unless it is asked for, it is left out where the ends of the bar give it. */
function rangeNotes({ scale, dataRange }: Extract<Legend, { scale: unknown }>, look: Look): string[] {
  const write = numberWriter(look, scale.range);
  const wanted = look.set.drawMinMax ?? dataRange?.some((end, i) => write(end) !== write(scale.range[i]));
  return dataRange && wanted ? [`max ${write(dataRange[1])}`, `min ${write(dataRange[0])}`] : [];
}

export function colorBar(pen: Pen, legend: Extract<Legend, { scale: unknown }>, look: Look, room: number): Body {
  const { scale } = legend;
  const { level, zoom, thickness, box } = look;
  const notes = rangeNotes(legend, look);
  const notesHeight = notes.length > 0 ? 40 * zoom : 0;
  const upright = Math.max(BAR.shortest, Math.min(box ? Infinity : BAR.tallest, room - notesHeight));
  const length = scale.range[0] === scale.range[1] ? thickness : level && box ? box.width : upright;
  const spacing = level ? widest(pen, scale.range.map(numberWriter(look, scale.range)), look) + 12 * zoom : 15 * zoom;
  const ticks = barTicks(scale, look, Math.max(2, length / (level ? spacing : 42 * zoom)), spacing / length);
  const labels = ticks.map(({ label }) => label);
  const labelsRoom = ticks.length === 0 ? 0 : 8 + (level ? 11.5 * zoom : widest(pen, labels, look));
  const labelsFirst = ['VerticalLeft', 'HorizontalTop'].includes(look.all.orientation);
  const height = level ? thickness + labelsRoom : length;

  const paint = (left: number, top: number): void => {
    const shift = labelsFirst ? labelsRoom : 0;
    const bar = level
      ? { x: left, y: top + shift, width: length, height: thickness }
      : { x: left + shift, y: top, width: thickness, height: length };
    paintColors(pen, scale, bar, level);
    pen.outline(bar, pen.ink(0.3));
    const beside = (position: number, away: number): Vec2 => {
      const across = labelsFirst ? -away : thickness + away;
      return level ? [bar.x + length * position, bar.y + across] : [bar.x + across, bar.y + length * (1 - position)];
    };
    const anchor: Vec2 = level ? [0.5, Number(labelsFirst)] : [Number(labelsFirst), 0.5];
    for (const { position, label } of ticks) {
      pen.rule([beside(position, 0), beside(position, 3)], pen.ink(0.5));
      pen.text(label, beside(position, level ? 6 : 8), look.style({ anchor, opacity: 0.85 }));
    }
    for (const [i, note] of notes.entries())
      pen.text(note, [left, top + height + (i + 1) * 14 * zoom], look.style({ size: 10.5, opacity: 0.66 }));
  };
  const overhang = level ? widest(pen, labels, look) / 2 : 0;
  const width = Math.max(level ? length + overhang : thickness + labelsRoom, widest(pen, notes, look));
  return { width, height: height + notesHeight, overhang, paint };
}

/** In a column, or in rows where the legend is level. */
export function swatches(pen: Pen, legend: Extract<Legend, { entries: unknown }>, look: Look, room: number): Body {
  const { zoom, level, box, set } = look;
  const all = legend.entries.map(({ name, color }, i) => {
    const value = legend.numbered && set.numberFormat ? printf(set.numberFormat, Number(name)).trim() : name;
    return { color, name: labelOf(look, value, i) };
  });
  const [row, swatchWidth, maxWidth] = [ROW * zoom, level ? BAR.width * zoom : look.thickness, WIDEST_TEXT * zoom];
  const cellOf = (some: typeof all): number =>
    swatchWidth +
    8 +
    Math.min(
      maxWidth,
      widest(
        pen,
        some.map(({ name }) => name),
        look,
      ),
    );
  const step = cellOf(all.slice(0, 100)) + 12;
  const columns = level && box ? Math.max(1, Math.round(box.width / step)) : 1;
  const most = columns * Math.max(2, Math.floor(room / row));
  const entries = all.length > most ? all.slice(0, most - columns) : all;
  const rest = all.length > entries.length ? [`and ${all.length - entries.length} more`] : [];
  const rows = Math.ceil(entries.length / columns);
  const paint = (left: number, top: number): void => {
    entries.forEach(({ name, color }, i) => {
      const [x, y] = [left + (i % columns) * step, top + Math.floor(i / columns) * row - 2];
      const swatch = { x, y, width: swatchWidth, height: 12 * zoom };
      pen.context.fillStyle = cssColor(color.slice(0, 3));
      pen.context.fillRect(x, y, swatch.width, swatch.height);
      pen.outline(swatch, pen.ink(0.25));
      pen.text(name, [x + swatchWidth + 8, y + 6 * zoom], look.style({ anchor: [0, 0.5], opacity: 0.85, maxWidth }));
    });
    for (const note of rest) pen.text(note, [left, top + rows * row], look.style({ size: 10.5, opacity: 0.66 }));
  };
  const width = (Math.min(columns, entries.length) - 1) * step + cellOf(entries);
  return { width: Math.max(width, widest(pen, rest, look)), height: (rows + rest.length) * row - 6, paint };
}
