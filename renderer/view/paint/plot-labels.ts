import { USUAL_LABEL_SCALE } from '../../../shared/definitions/plots/label.ts';
import type { Vec3 } from '../../../shared/values.ts';
import { add, dot, tripleAt } from '../../../shared/vectors.ts';
import { rayThrough, type SpatialFraming, toScreen } from '../camera/framing.ts';
import type { Labels } from '../geometry/parts.ts';
import type { Rect, Vec2 } from '../math.ts';
import type { Layer, PlotLabels } from '../plots/layer.ts';
import { type Pen, USUAL_TEXT_SIZE } from './pen.ts';

const ACROSS = { Left: 0, HCenter: 0.5, Right: 1 };
const DOWN = { Top: 0, VCenter: 0.5, Bottom: 1 };
/** More than any picture has room for. */
const MOST_PAINTED = 10_000;

interface Placed {
  part: Labels;
  index: number;
  pixel: Vec2;
}

/** The text of Label plots. No plot hides it. */
export function paintPlotLabels(pen: Pen, framing: SpatialFraming, layers: Layer[]): void {
  for (const labels of layers.flatMap((layer) => layer.labels ?? [])) {
    const { settings: a, textOf } = labels;
    const anchor: Vec2 = [ACROSS[a.horizontalJustification], DOWN[a.verticalJustification]];
    const most = a.restrictNumberOfLabels ? Math.min(a.numberOfLabels, MOST_PAINTED) : MOST_PAINTED;
    for (const { part, index, pixel } of thinned(inSight(labels, framing), most, areaOf(framing))) {
      const font = part.shows === 'nodes' ? a.textFont2 : a.textFont1;
      pen.text(textOf(part, index), pixel, { size: USUAL_TEXT_SIZE / USUAL_LABEL_SCALE, font, anchor, halo: true });
    }
  }
}

const areaOf = (framing: SpatialFraming): Rect =>
  framing.dimension === 2 ? framing.plane.frame : { x: 0, y: 0, ...framing.size };

function inSight({ parts, settings: { drawLabelsFacing } }: PlotLabels, framing: SpatialFraming): Placed[] {
  const { x, y, width, height } = areaOf(framing);
  // A node on the edge of the frame has a label, however it is rounded.
  const isInside = (pixel: Vec2): boolean =>
    Math.abs(pixel[0] - x - width / 2) <= width / 2 + 0.5 && Math.abs(pixel[1] - y - height / 2) <= height / 2 + 0.5;
  const isTurnedAway = (normal: Vec3, pixel: Vec2): boolean => {
    const away = dot(normal, rayThrough(framing, pixel).direction) * (drawLabelsFacing === 'Front' ? 1 : -1);
    return normal.some(Boolean) && away > -1e-3;
  };
  const found = new Map<string, Placed>();
  for (const part of parts) {
    const normals = drawLabelsFacing === 'FrontAndBack' ? undefined : part.normals;
    for (let index = 0; index < part.positions.length / 3; index++) {
      const pixel = toScreen(framing, add(part.origin, tripleAt(part.positions, index)));
      if (!pixel || !isInside(pixel)) continue;
      if (normals && isTurnedAway(tripleAt(normals, index), pixel)) continue;
      found.set(`${Math.round(pixel[0])} ${Math.round(pixel[1])}`, { part, index, pixel });
    }
  }
  return [...found.values()];
}

/** When there are too many, each of `most` boxes over the view keeps the one nearest its middle. */
function thinned(all: Placed[], most: number, area: Rect): Placed[] {
  if (all.length <= most) return all;
  const columns = Math.max(1, Math.floor(Math.sqrt(most / 2)));
  const rows = Math.floor(most / columns);
  const boxes = new Map<number, { placed: Placed; gap: number }>();
  for (const placed of all) {
    const x = ((placed.pixel[0] - area.x + 1) / (area.width + 2)) * columns;
    const y = ((placed.pixel[1] - area.y + 1) / (area.height + 2)) * rows;
    const [box, gap] = [Math.floor(x) + columns * Math.floor(y), Math.hypot((x % 1) - 0.5, (y % 1) - 0.5)];
    if (gap < (boxes.get(box)?.gap ?? Infinity)) boxes.set(box, { placed, gap });
  }
  return [...boxes.values()].map(({ placed }) => placed);
}
