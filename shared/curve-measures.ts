/* Exact integrals over curves that are straight between their points. */

/** x0, y0, x1, y1 and so on. A NaN for y breaks the line. */
type CurvePoints = ArrayLike<number>;

type Segment = [x0: number, y0: number, x1: number, y1: number];

function segmentsOf(points: CurvePoints): Segment[] {
  const segments: Segment[] = [];
  for (let at = 0; at + 3 < points.length; at += 2) {
    const segment = [0, 1, 2, 3].map((offset) => points[at + offset]) as Segment;
    if (!segment.some(Number.isNaN)) segments.push(segment);
  }
  return segments;
}

/** Simpson's rule, which is exact for the products of two straight lines. */
const integral = (points: CurvePoints, of: (x: number, y: number) => number): number =>
  segmentsOf(points).reduce(
    (total, [x0, y0, x1, y1]) =>
      total + ((x1 - x0) * (of(x0, y0) + 4 * of((x0 + x1) / 2, (y0 + y1) / 2) + of(x1, y1))) / 6,
    0,
  );

const norm = (points: CurvePoints): number => Math.sqrt(Math.abs(integral(points, (_, y) => y * y)));

/** The first less the second where both are defined, with a point wherever they cross. Their x must rise. */
function difference(first: CurvePoints, second: CurvePoints): number[] {
  const heightAt = ([x0, y0, x1, y1]: Segment, x: number): number => y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
  const [ours, theirs] = [segmentsOf(first), segmentsOf(second)];
  const points: number[] = [];
  for (let i = 0, j = 0; i < ours.length && j < theirs.length; ours[i][2] < theirs[j][2] ? i++ : j++) {
    const [from, to] = [Math.max(ours[i][0], theirs[j][0]), Math.min(ours[i][2], theirs[j][2])];
    if (from >= to) continue;
    const [start, end] = [from, to].map((x) => heightAt(ours[i], x) - heightAt(theirs[j], x));
    const crossing = start * end < 0 ? [from + ((to - from) * start) / (start - end), 0] : [];
    points.push(from, start, ...crossing, to, end, to, Number.NaN);
  }
  return points;
}

interface CurveMeasure {
  curves: 1 | 2;
  /** VisIt's message, up to the number. */
  words: string;
  of(...curves: CurvePoints[]): number;
}

/** By the name of VisIt's query. */
export const CURVE_MEASURES: Record<string, CurveMeasure> = {
  Integrate: { curves: 1, words: 'The area under the curve is', of: (curve) => integral(curve, (_, y) => y) },
  L2Norm: { curves: 1, words: 'The L2Norm is', of: norm },
  'Expected Value': { curves: 1, words: 'The expected value is', of: (curve) => integral(curve, (x, y) => x * y) },
  'Area Between Curves': {
    curves: 2,
    words: 'The area between the curves is',
    of: (first, second) => integral(difference(first, second), (_, y) => Math.abs(y)),
  },
  'L2Norm Between Curves': {
    curves: 2,
    words: 'The L2Norm between the two curves is',
    of: (first, second) => norm(difference(first, second)),
  },
};

/** Where a curve's value stands. A histogram has one more x than y, and each bar stands at its middle. */
export const xOfValue = (x: ArrayLike<number>, y: ArrayLike<number>, at: number): number =>
  x.length > y.length ? (x[at] + x[at + 1]) / 2 : x[at];
