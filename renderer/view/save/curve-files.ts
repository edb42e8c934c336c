import { xOfValue } from '../../../shared/curve-measures.ts';
import { csvField } from '../../../shared/text.ts';
import type { Series } from '../plots/layer.ts';

type Curve = Pick<Series, 'name' | 'x' | 'y'>;

function pointsOf({ x, y }: Curve): number[][] {
  return Array.from(y, (value, i) => [xOfValue(x, y, i), value]);
}

/** A spreadsheet would run a name that starts like a formula. */
function csvText(text: string): string {
  return csvField(/^[=+\-@\t\r]/.test(text) ? `'${text}` : text);
}

/** One x column if the curves share it, or else one for each. */
export function curvesAsCsv(curves: Curve[]): string {
  const all = curves.map(pointsOf);
  const shared = all.every((points) => points.length === all[0].length && points.every(([x], i) => x === all[0][i][0]));
  const withX = <Cell>(i: number, x: Cell, y: Cell): Cell[] => (shared && i > 0 ? [y] : [x, y]);
  const header = curves.flatMap(({ name }, i) => withX(i, shared ? 'x' : `${name} x`, name)).map(csvText);
  const rows = Array.from({ length: Math.max(0, ...all.map(({ length }) => length)) }, (_, row) =>
    all.flatMap((points, i) => withX<number | undefined>(i, points[row]?.[0], points[row]?.[1])),
  );
  return [header, ...rows].map((cells) => `${cells.join(',')}\n`).join('');
}

/** VisIt's .curve and .ultra form. */
export function curvesAsUltra(curves: Curve[]): string {
  const lines = curves.flatMap((curve) => [
    `# ${curve.name.replace(/\s+/g, ' ')}`,
    ...pointsOf(curve).map((point) => point.join(' ')),
  ]);
  return `${lines.join('\n')}\n`;
}
