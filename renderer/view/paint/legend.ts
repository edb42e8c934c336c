import { cssColor } from '../../../shared/color/expand.ts';
import { type Attributes, defaultsOf } from '../../../shared/definitions/fields.ts';
import { Legend as LegendDefinition } from '../../../shared/definitions/views/legend.ts';
import type { Size, Vec2 } from '../math.ts';
import type { Legend } from '../plots/layer.ts';
import type { Grip } from '../tools/grips.ts';
import { BAR, colorBar, type Look, swatches, WIDEST_TEXT } from './legend-bodies.ts';
import { barTicks } from './legend-labels.ts';
import { digitsFor } from './numbers.ts';
import { letteringStyle, type Pen, type TextStyle, USUAL_TEXT_SIZE } from './pen.ts';

const LEFT = 16;
const TITLE = { size: 13, weight: 600 };
const TITLE_LINE = 16;
const MOST_TITLE_LINES = 4;
const GAP = 20;
const LETTER_WIDTH = 6.6;

/** VisIt's sizes at a scale of 1, as fractions of the view. */
const UPRIGHT = { width: 0.08, height: 0.26 };
const THICKNESS = 0.04;
const LEVEL = { width: 0.26, height: 0.14 };

const DEFAULTS = defaultsOf(LegendDefinition.fields);

function lookOf({ settings: set = {} }: Legend, { width, height }: Size): Look {
  const all = { ...DEFAULTS, ...set };
  const level = all.orientation.startsWith('Horizontal');
  const sized = level || !all.managePosition || set.xScale !== undefined || set.yScale !== undefined;
  const shape = level ? LEVEL : UPRIGHT;
  const zoom = set.fontHeight === undefined ? 1 : (set.fontHeight * height) / USUAL_TEXT_SIZE;
  const { opacity: alpha = 1, ...lettering } = letteringStyle(all);
  return {
    all,
    set,
    level,
    zoom,
    thickness:
      level || set.xScale !== undefined
        ? THICKNESS * Math.min(width, height) * (level ? all.yScale : all.xScale)
        : BAR.width,
    box: sized ? { width: shape.width * all.xScale * width, height: shape.height * all.yScale * height } : undefined,
    style: (usual = {}) => ({
      ...usual,
      ...lettering,
      size: (usual.size ?? USUAL_TEXT_SIZE) * zoom,
      opacity: (usual.opacity ?? 1) * alpha,
    }),
  };
}

const isInColumn = ({ settings }: Legend): boolean => settings?.managePosition ?? true;

function lettersOf(legend: Legend, look: Look): number[] {
  if ('entries' in legend) return legend.entries.slice(0, 100).map(({ name }) => name.length);
  const chosen = look.set.numberFormat || !look.all.controlTicks ? barTicks(legend.scale, look, 2, 0) : [];
  return [digitsFor(legend.scale.range) + 5, ...chosen.map(({ label }) => label.length)];
}

/** The width of the column, judged without a canvas and so that it does not change from step to step. */
export function legendsWidth(legends: Legend[], size: Size): number {
  const widths = legends.filter(isInColumn).map((legend) => {
    const look = lookOf(legend, size);
    const text = Math.min(WIDEST_TEXT, LETTER_WIDTH * Math.max(9, ...lettersOf(legend, look))) * look.zoom;
    return LEFT + (look.level && look.box ? look.box.width : look.thickness + 14) + text;
  });
  return Math.max(0, ...widths);
}

/** VisIt keeps this much at the left of a flat picture free, and scripts count on it where they place a legend. */
const LEFT_STRIP = 0.2;

export function stripWidth(legends: Legend[], { width }: Size): number {
  const isInStrip = (legend: Legend): boolean =>
    !isInColumn(legend) && (legend.settings?.position ?? DEFAULTS.position)[0] < LEFT_STRIP / 2;
  return legends.some(isInStrip) ? LEFT_STRIP * width : 0;
}

/** Breaks after spaces and punctuation where it can. */
function wrapped(pen: Pen, title: string, style: TextStyle, width: number): string[] {
  const fits = (text: string): boolean => pen.measure(text.trim(), style)[0] <= width;
  const lines = [''];
  for (const part of title.split(/(?<=[\s_/:-])/).flatMap((word) => (fits(word) ? word : [...word]))) {
    if (fits(lines[lines.length - 1] + part) || lines.length === MOST_TITLE_LINES) lines[lines.length - 1] += part;
    else lines.push(part);
  }
  return lines.map((line) => line.trim());
}

type PaintedLegend = { legend: Legend } & Pick<Extract<Grip, { plotId: string }>, 'box' | 'position' | 'kept'>;

interface Laid {
  height: number;
  /** Of its title and the least of the rest. */
  leastHeight: number;
  overhang: number;
  paint(corner: Vec2, backed: boolean): PaintedLegend;
}

/** `room` is the height that it may take, unless the user has sized it. */
function laidOut(pen: Pen, legend: Legend, look: Look, size: Size, room: number, maxWidth: number): Laid {
  const { all, zoom, box } = look;
  const style = look.style({ ...TITLE, maxWidth });
  const title = all.useCustomTitle ? all.customTitle : legend.title;
  const lines = all.drawTitle && title ? title.split('\n').flatMap((line) => wrapped(pen, line, style, maxWidth)) : [];
  const head = lines.length > 0 ? (lines.length * TITLE_LINE + 8) * zoom : 0;
  const below = Math.max(BAR.shortest, (box?.height ?? room) - head);
  const body = 'scale' in legend ? colorBar(pen, legend, look, below) : swatches(pen, legend, look, below);
  const { overhang = 0 } = body;
  const width = Math.max(body.width, ...lines.map((line) => Math.min(pen.measure(line, style)[0], maxWidth)));
  const paint = ([left, top]: Vec2, backed: boolean): PaintedLegend => {
    const panel = { x: left - overhang - 7, y: top - 7, width: overhang + width + 14, height: head + body.height + 18 };
    if (all.drawBoundingBox) {
      pen.context.fillStyle = cssColor(all.boundingBoxColor);
      pen.context.fillRect(panel.x, panel.y, panel.width, panel.height);
    } else if (backed) pen.backing(panel);
    for (const [row, line] of lines.entries()) pen.text(line, [left, top + row * TITLE_LINE * zoom], style);
    body.paint(left, top + head);
    // Rounded up, so that no swatch is lost.
    const yScale =
      Math.ceil((100 * (head + body.height + ('entries' in legend ? 7 : 0))) / (UPRIGHT.height * size.height)) / 100;
    const kept: Attributes = box ? {} : { yScale };
    return { legend, box: panel, position: [left / size.width, 1 - top / size.height], kept };
  };
  return { height: head + body.height, leastHeight: head + BAR.shortest, overhang, paint };
}

/** Where the user has put them, or else in a column down the left side, between `top` and `bottom`. */
export function paintLegends(
  pen: Pen,
  legends: Legend[],
  size: Size,
  [top, bottom]: Vec2,
  backed: boolean,
): PaintedLegend[] {
  const painted: PaintedLegend[] = [];
  const column = legends.filter(isInColumn);
  const maxWidth = legendsWidth(column, size) - LEFT + 8;
  let y = top;
  column.forEach((legend, i) => {
    const laid = laidOut(pen, legend, lookOf(legend, size), size, (bottom - y) / (column.length - i) - GAP, maxWidth);
    if (i > 0 && y + laid.leastHeight > bottom + 40) return;
    painted.push(laid.paint([LEFT + laid.overhang, y], backed));
    y += laid.height + GAP;
  });
  for (const legend of legends.filter((one) => !isInColumn(one))) {
    const look = lookOf(legend, size);
    const [across, up] = look.all.position;
    painted.push(
      laidOut(pen, legend, look, size, 0, Infinity).paint([across * size.width, (1 - up) * size.height], false),
    );
  }
  return painted;
}
