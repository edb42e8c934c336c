import { cssColor } from '../../../shared/color/expand.ts';
import type { Rect } from '../math.ts';
import { colorAt, positionOf } from '../plots/color-scale.ts';
import type { Legend } from '../plots/layer.ts';
import { digitsFor, formatNumber, roundTicks } from './numbers.ts';
import type { Pen } from './pen.ts';

const LEFT = 16;
const TITLE = { size: 13, weight: 600 };
const TITLE_LINE = 16;
const MOST_TITLE_LINES = 4;
const GAP = 20;
const BAR = { width: 14, tallest: 230, shortest: 36 };
const ROW = 17;
const WIDEST_TEXT = 150;
const LETTER_WIDTH = 6.6;

/** The width of the column, judged without a canvas and so that it does not change from step to step. */
export function legendsWidth(legends: Legend[]): number {
  const letters = legends.flatMap((legend) =>
    'scale' in legend ? digitsFor(legend.scale.range) + 5 : legend.entries.slice(0, 100).map(({ name }) => name.length),
  );
  return legends.length > 0 ? LEFT + BAR.width + 14 + Math.min(WIDEST_TEXT, LETTER_WIDTH * Math.max(9, ...letters)) : 0;
}

/** Breaks after spaces and punctuation where it can. */
function wrapped(pen: Pen, title: string, width: number): string[] {
  const fits = (text: string): boolean => pen.measure(text.trim(), TITLE)[0] <= width;
  const lines = [''];
  for (const part of title.split(/(?<=[\s_/:-])/).flatMap((word) => (fits(word) ? word : [...word]))) {
    if (fits(lines[lines.length - 1] + part) || lines.length === MOST_TITLE_LINES) lines[lines.length - 1] += part;
    else lines.push(part);
  }
  return lines.map((line) => line.trim());
}

/** In a column down the left side, between `top` and `bottom`. */
export function paintLegends(pen: Pen, legends: Legend[], top: number, bottom: number, backed: boolean): void {
  const maxWidth = legendsWidth(legends) - LEFT + 8;
  let y = top;
  legends.forEach((legend, i) => {
    const lines = wrapped(pen, legend.title, maxWidth);
    const head = lines.length * TITLE_LINE + 8;
    const room = Math.max(BAR.shortest, (bottom - y) / (legends.length - i) - head - GAP);
    if (i > 0 && y + head + room > bottom + 40) return;
    const body =
      'scale' in legend ? colorBar(pen, legend, y + head, room) : swatches(pen, legend.entries, y + head, room);
    const width = Math.max(body.width, ...lines.map((line) => Math.min(pen.measure(line, TITLE)[0], maxWidth)));
    if (backed) pen.backing({ x: LEFT - 7, y: y - 7, width: width + 14, height: head + body.height + 18 });
    for (const [row, line] of lines.entries()) pen.text(line, [LEFT, y + row * TITLE_LINE], { ...TITLE, maxWidth });
    body.paint();
    y += head + body.height + GAP;
  });
}

interface Body {
  width: number;
  height: number;
  paint(): void;
}

const widest = (pen: Pen, texts: string[]): number =>
  Math.min(WIDEST_TEXT, Math.max(0, ...texts.map((text) => pen.measure(text)[0])));

function colorBar(
  pen: Pen,
  { scale, dataRange }: Extract<Legend, { scale: unknown }>,
  top: number,
  room: number,
): Body {
  const { range } = scale;
  const digits = digitsFor(range);
  const format = (value: number): string => formatNumber(value, digits);
  const differs = dataRange?.some((end, i) => format(end) !== format(range[i]));
  const notes = dataRange && differs ? [`max ${format(dataRange[1])}`, `min ${format(dataRange[0])}`] : [];
  const notesHeight = notes.length > 0 ? 40 : 0;
  const constant = range[0] === range[1];
  const height = constant ? BAR.width : Math.max(BAR.shortest, Math.min(BAR.tallest, room - notesHeight));
  const bar: Rect = { x: LEFT, y: top, width: BAR.width, height };

  const marks = constant ? [{ y: top + height / 2, label: format(range[0]) }] : [];
  if (!constant) {
    const ends = range.map((value) => ({ value, label: format(value) }));
    for (const { value, label } of [...ends, ...roundTicks(range, Math.max(2, height / 42), scale.log)]) {
      const y = top + height * (1 - positionOf(scale, value));
      if (marks.every((mark) => Math.abs(mark.y - y) >= 15)) marks.push({ y, label });
    }
  }
  const paint = (): void => {
    const rows = Math.round(height * pen.pixelRatio);
    const first = Math.round(top * pen.pixelRatio);
    for (let row = 0; row < rows; row++) {
      pen.context.fillStyle = cssColor(colorAt(scale, constant ? 0 : 1 - (row + 0.5) / rows).slice(0, 3));
      pen.context.fillRect(bar.x, (first + row) / pen.pixelRatio, bar.width, 1 / pen.pixelRatio);
    }
    pen.outline(bar, pen.ink(0.3));
    for (const { y, label } of marks) {
      pen.rule(
        [
          [LEFT + BAR.width, y],
          [LEFT + BAR.width + 3, y],
        ],
        pen.ink(0.5),
      );
      pen.text(label, [LEFT + BAR.width + 8, y], { anchor: [0, 0.5], opacity: 0.85 });
    }
    notes.forEach((note, i) => {
      pen.text(note, [LEFT, top + height + 14 + i * 14], { size: 10.5, opacity: 0.66 });
    });
  };
  const width = Math.max(
    BAR.width +
      8 +
      widest(
        pen,
        marks.map(({ label }) => label),
      ),
    widest(pen, notes),
  );
  return { width, height: height + notesHeight, paint };
}

function swatches(pen: Pen, all: Extract<Legend, { entries: unknown }>['entries'], top: number, room: number): Body {
  const rows = Math.max(2, Math.floor(room / ROW));
  const entries = all.length > rows ? all.slice(0, rows - 1) : all;
  const rest = all.length > entries.length ? [`and ${all.length - entries.length} more`] : [];
  const paint = (): void => {
    entries.forEach(({ name, color }, i) => {
      const box = { x: LEFT, y: top + i * ROW - 2, width: BAR.width, height: 12 };
      pen.context.fillStyle = cssColor(color.slice(0, 3));
      pen.context.fillRect(box.x, box.y, box.width, box.height);
      pen.outline(box, pen.ink(0.25));
      pen.text(name, [LEFT + BAR.width + 8, box.y + 6], { anchor: [0, 0.5], opacity: 0.85, maxWidth: WIDEST_TEXT });
    });
    for (const note of rest) pen.text(note, [LEFT, top + entries.length * ROW], { size: 10.5, opacity: 0.66 });
  };
  const width = Math.max(
    BAR.width +
      8 +
      widest(
        pen,
        entries.map(({ name }) => name),
      ),
    widest(pen, rest),
  );
  return { width, height: (entries.length + rest.length) * ROW - 6, paint };
}
