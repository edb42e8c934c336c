import { BUILT_IN_TABLES } from '../../shared/color/built-in.ts';
import { type ColorTable, type ControlPoint, tableOfHex } from '../../shared/color/control-points.ts';
import { TABLE_SIZE } from '../../shared/color/expand.ts';
import { clamp } from '../../shared/numbers.ts';
import { type Entry, type Omissions, quoted } from './entry.ts';

type AlphaPoint = [position: number, alpha: number];

interface Colors {
  /** Absent for a table of the file's own. */
  name?: string;
  table: ColorTable;
  alphas: AlphaPoint[];
  legend: boolean;
}

const DEFAULT_NAME = 'Cool to Warm';

/** Ascent's presets that we do not have under the same name. */
const PRESETS: Record<string, ColorTable> = {
  [DEFAULT_NAME]: tableOfHex('3b4cc0 6282ea 8db0fe b8d0f9 dddddd f5c4ad f49a7b de604d b40426'),
  'Black-Body Radiation': tableOfHex('0:000000 0.4:e60000 0.8:e6e600 1:ffffff'),
  Jet: tableOfHex('0:00008f 0.111:0000ff 0.365:00ffff 0.619:ffff00 0.873:ff0000 1:800000'),
  'X Ray': BUILT_IN_TABLES.xray,
  'Rainbow Desaturated': BUILT_IN_TABLES.hot_desaturated,
  'Cold and Hot': BUILT_IN_TABLES.hot_and_cold,
  'Black - Blue - White': BUILT_IN_TABLES.bluehot,
  'Black, Blue and White': BUILT_IN_TABLES.bluehot,
};

const unitRange = (value: number): number => clamp(value, 0, 1);

export const colorOf = (parts: number[]): number[] => [...parts.map((part) => Math.round(255 * unitRange(part))), 255];

function namedTable(entry: Entry | undefined, omissions: Omissions): [string, ColorTable] {
  const wanted = entry?.text() ?? DEFAULT_NAME;
  const found = Object.entries({ ...BUILT_IN_TABLES, ...PRESETS }).find(
    ([name]) => name.toLowerCase() === wanted.toLowerCase(),
  );
  if (!found && entry) omissions.add(entry, `Farglass lacks the table ${quoted(wanted)}, and uses ${DEFAULT_NAME}.`);
  return found ?? [DEFAULT_NAME, PRESETS[DEFAULT_NAME]];
}

/** Either a list of typed points, or a list for each of r, g, b, a and position. */
function controlPoints(entry: Entry): { points: ControlPoint[]; alphas: AlphaPoint[] } {
  if (entry.isList) {
    const read = { points: [] as ControlPoint[], alphas: [] as AlphaPoint[] };
    for (const point of entry.children()) {
      const position = unitRange(point.required('position').number());
      if (point.required('type').choice('rgb', 'alpha') === 'alpha')
        read.alphas.push([position, point.required('alpha').number()]);
      else read.points.push({ position, colors: colorOf(point.required('color').numbers(3)) });
    }
    return read;
  }
  const positions = entry.required('position').numbers().map(unitRange);
  const [r, g, b] = [...'rgb'].map((channel) => entry.required(channel).numbers(positions.length));
  const alphas = entry.optional('a')?.numbers(positions.length) ?? [];
  return {
    points: positions.map((position, i) => ({ position, colors: colorOf([r[i], g[i], b[i]]) })),
    alphas: alphas.map((alpha, i) => [positions[i], alpha]),
  };
}

/** As in Ascent, points are added to a table that is named, and replace one that is not. */
export function readColors(entry: Entry, omissions: Omissions): Colors {
  const [name, named] = namedTable(entry.optional('name'), omissions);
  const solid = entry.optional('solid')?.numbers().slice(0, 3);
  if (solid && solid.length < 3) entry.refuse('has a solid colour with fewer than three numbers');
  const own = entry.optional('control_points');
  const { points, alphas } = own ? controlPoints(own) : { points: [], alphas: [] };
  if (solid) points.push(...[0, 1].map((position) => ({ position, colors: colorOf(solid) })));
  const reverse = entry.optional('reverse')?.flag();
  const legend = entry.optional('annotation')?.flag() ?? true;
  if (points.length === 0 && !reverse) return { name, table: named, alphas, legend };
  const kept = points.length === 0 || entry.has('name') ? named.controlPoints : [];
  const merged = [...new Map([...kept, ...points].map((point) => [point.position, point])).values()]
    .map(({ position, colors }) => ({ colors, position: reverse ? 1 - position : position }))
    .sort((a, b) => a.position - b.position);
  return { table: { ...named, controlPoints: merged }, alphas, legend };
}

/** A byte for each entry of a table, level beyond the outermost points. */
export function opacityBytes(alphas: AlphaPoint[]): number[] {
  const sorted = alphas.toSorted(([a], [b]) => a - b);
  return Array.from({ length: TABLE_SIZE }, (_, i) => {
    const at = i / (TABLE_SIZE - 1);
    const [left, low] = sorted.findLast(([position]) => position <= at) ?? sorted[0];
    const [right, high] = sorted.find(([position]) => position > at) ?? [left, low];
    return Math.round(255 * unitRange(right > left ? low + ((high - low) * (at - left)) / (right - left) : low));
  });
}
