import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from 'd3-scale';
import type { mat4 } from 'gl-matrix';
import { unionOf } from '../../../shared/bounds.ts';
import { defaultsOf } from '../../../shared/definitions/fields.ts';
import {
  View2D,
  type View2DAttributes,
  ViewCurve,
  type ViewCurveAttributes,
} from '../../../shared/definitions/views/cameras.ts';
import type { Bounds, Range } from '../../../shared/values.ts';
import { finiteRange, matrix, type Rect, type Size, type Vec2 } from '../math.ts';
import type { Series } from '../plots/layer.ts';

export interface Axis {
  range: Range;
  log: boolean;
  toPixel: ScaleContinuousNumeric<number, number>;
}

/** Where a 2D view or a chart puts its data. */
export interface Plane {
  x: Axis;
  y: Axis;
  /** What the axes enclose. */
  frame: Rect;
  /** What the frame may grow to. */
  viewport: Rect;
}

function planeOf(ranges: [Range, Range], logs: [boolean, boolean], frame: Rect, viewport: Rect): Plane {
  const pixels = [
    [frame.x, frame.x + frame.width],
    [frame.y + frame.height, frame.y],
  ];
  const [x, y] = ranges.map((range, i) => ({
    range,
    log: logs[i],
    toPixel: (logs[i] ? scaleLog : scaleLinear)(range, pixels[i]),
  }));
  return { x, y, frame, viewport };
}

/** VisIt's starting viewport means "wherever there is room", which is `area`. */
function viewportOf(coords: number[], { width, height }: Size, area: Rect): Rect {
  const [left, right, bottom, top] = coords;
  if (String(coords) === String(View2D.fields.viewportCoords.default) || right <= left || top <= bottom) return area;
  return { x: left * width, y: (1 - top) * height, width: (right - left) * width, height: (top - bottom) * height };
}

function widened([min, max]: number[], by: number): Range {
  return min === max ? [min - by, max + by] : [Math.min(min, max), Math.max(min, max)];
}

export function fitFlat(bounds: Bounds): View2DAttributes {
  const half = Math.max(bounds[1] - bounds[0], bounds[3] - bounds[2]) / 2 || 0.5;
  const windowCoords = [...widened(bounds.slice(0, 2), half), ...widened(bounds.slice(2, 4), half)];
  return { ...defaultsOf(View2D.fields), windowCoords, windowValid: true };
}

export function flatPlane(view: View2DAttributes, size: Size, area: Rect): Plane {
  const viewport = viewportOf(view.viewportCoords, size, area);
  const x = widened(view.windowCoords.slice(0, 2), 0.5);
  const y = widened(view.windowCoords.slice(2), 0.5);
  const aspect = (x[1] - x[0]) / (y[1] - y[0]);
  const extreme = Math.max(aspect, 1 / aspect) > view.fullFrameAutoThreshold;
  const stretched = view.fullFrameActivationMode === 'Auto' ? extreme : view.fullFrameActivationMode === 'On';
  const width = stretched ? viewport.width : Math.min(viewport.width, viewport.height * aspect);
  const height = stretched ? viewport.height : width / aspect;
  const frame = {
    x: viewport.x + (viewport.width - width) / 2,
    y: viewport.y + (viewport.height - height) / 2,
    width,
    height,
  };
  return planeOf([x, y], [false, false], frame, viewport);
}

export function flatMatrix({ x, y, frame }: Plane, { width, height }: Size): mat4 {
  const across = (2 * frame.width) / width / (x.range[1] - x.range[0]);
  const up = (2 * frame.height) / height / (y.range[1] - y.range[0]);
  const left = (2 * frame.x) / width - 1 - across * x.range[0];
  const bottom = 1 - (2 * (frame.y + frame.height)) / height - up * y.range[0];
  return matrix([across, 0, 0, 0, 0, up, 0, 0, 0, 0, 0, 0, left, bottom, 0.9, 1]);
}

/** Ranges that are missing, or that a log scale cannot show, are fitted to the curves. */
export function chartView(series: Series[], stored: Partial<ViewCurveAttributes>): ViewCurveAttributes {
  const view = { ...defaultsOf(ViewCurve.fields), ...stored };
  const rangeOf = (axis: 'x' | 'y', given: number[] | undefined, log: boolean): Range => {
    if (given && given[0] !== given[1] && !(log && Math.min(...given) <= 0)) return widened(given, 0);
    const ranges = series.map((one) => finiteRange(log ? Float64Array.from(one[axis], Math.log10) : one[axis]));
    const bars = axis === 'y' && !log && series.some(({ x, y }) => x.length > y.length);
    const found = unionOf(bars ? [...ranges, [0, 0] as Range] : ranges) ?? [0, 1];
    const [min, max] = widened(found, Math.abs(found[0]) / 2 || 1);
    const pad = axis === 'y' ? 0.05 * (max - min) : 0;
    const padded: Range = [bars && min === 0 ? 0 : min - pad, max + pad];
    return log ? [10 ** padded[0], 10 ** padded[1]] : padded;
  };
  return {
    ...view,
    domainCoords: rangeOf('x', stored.domainCoords, view.domainScale === 'LOG'),
    rangeCoords: rangeOf('y', stored.rangeCoords, view.rangeScale === 'LOG'),
  };
}

export function chartPlane(view: ViewCurveAttributes, size: Size, area: Rect): Plane {
  const viewport = viewportOf(view.viewportCoords, size, area);
  const ranges = [view.domainCoords, view.rangeCoords] as [Range, Range];
  return planeOf(ranges, [view.domainScale === 'LOG', view.rangeScale === 'LOG'], viewport, viewport);
}

/** What fills the viewport once the picture is zoomed about a pixel and shifted; null past what doubles resolve. */
export function movedRanges(
  { x, y, viewport }: Plane,
  factor: number,
  about: Vec2,
  shift: Vec2,
): [Range, Range] | null {
  const ends = [
    [viewport.x, viewport.x + viewport.width],
    [viewport.y + viewport.height, viewport.y],
  ];
  const ranges = [x, y].map((axis, i) =>
    ends[i].map((end) => axis.toPixel.invert(about[i] + (end - shift[i] - about[i]) / factor)),
  );
  const usable = ranges.every(([min, max]) => Number.isFinite(max - min) && max - min > 1e-12 * Math.abs(max));
  return usable ? (ranges as [Range, Range]) : null;
}
