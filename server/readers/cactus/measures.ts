import type { Series } from '../../../shared/protocol/horizons.ts';
import { withDerived } from '../../horizons/quantities.ts';
import { valueAt } from '../../horizons/series.ts';
import type { Horizon } from '../../horizons/types.ts';
import { once } from '../../promises.ts';
import { readText } from '../io/input-file.ts';
import { measureIndices, type Parameters, parseParameters } from './parameters.ts';
import { readJoined } from './restarts.ts';
import { leftOut } from './run-files.ts';
import { TIME } from './table-layout.ts';
import { type Column, readSeries, ZERO_D } from './time-series.ts';

type Quantities = Horizon['quantities'];

/** A thorn that measures mass and spin on the surfaces that the finder stores. */
interface Thorn {
  name: string;
  /** Its own results are offered under this as well. */
  prefix: string;
  variables: Record<string, string>;
  /** The time series that holds a variable for one of its surfaces. */
  curve(variable: string, index: number): string;
}

const ISOLATED_HORIZON = {
  mass: 'mass',
  irreducibleMass: 'irreducible_mass',
  spin: 'spin',
  spinX: 'coordspinx',
  spinY: 'coordspiny',
  spinZ: 'coordspinz',
  area: 'area',
  circumferenceXY: 'equatorial_circumference',
  circumferenceXZ: 'polar_circumference_0',
  circumferenceYZ: 'polar_circumference_pi_2',
};

const inScalars = (name: string, prefix: string): Thorn => ({
  name,
  prefix,
  variables: ISOLATED_HORIZON,
  curve: (variable, index) => `${ZERO_D}/${prefix}_${variable}[${index}]`,
});

/** In order of preference. */
const THORNS: Thorn[] = [
  inScalars('QuasiLocalMeasures', 'qlm'),
  inScalars('IsolatedHorizon', 'ih'),
  {
    name: 'IHSpin',
    prefix: 'ihspin',
    variables: { spinX: 'Sx', spinY: 'Sy', spinZ: 'Sz' },
    curve: (variable, index) => `ihspin_hn_${index}/${variable}`,
  },
];

/** SphericalSurface has no more. */
const MAX_SURFACES = 100;

/** Gives each horizon the measures that a parameter file ties to it, and notes what it is left without. */
export async function addMeasures(
  horizons: Horizon[],
  series: Map<string, Column>,
  parameterFiles: string[],
  notes: string[],
): Promise<void> {
  const unmatched: string[] = [];
  const parsed = parameterFiles.map((path) => once(() => readText(path).then(parseParameters, leftOut(notes, path))));
  for (const thorn of THORNS) {
    const measures = Array.from({ length: MAX_SURFACES }, (_, index) => columnsOf(thorn, index, series));
    const first = measures.findIndex((columns) => columns.size > 0);
    if (first < 0) continue;
    const indices = await matching(parsed, thorn);
    const read = sharedReader([...indices.values()].flatMap((index) => [...(measures[index]?.values() ?? [])]));
    for (const { index, quantities } of horizons) {
      const columns = measures[indices.get(index) ?? -1];
      if (columns) offer(quantities, thorn.prefix, whileFound(columns, read));
    }
    if (indices.size > 0) continue;
    const why = parsed.length === 0 ? 'There is no .par file' : 'The .par file does not say which surface is which';
    const example = thorn.curve(thorn.variables[[...measures[first].keys()][0]], first);
    unmatched.push(`${why}, so ${thorn.name} output cannot be matched to horizons. It has curves such as ${example}.`);
  }
  addLoneSpin(horizons, series);
  const lacking = horizons.filter(({ quantities }) => !quantities.has('spin') && !quantities.has('spinX'));
  notes.push(...unmatched);
  if (lacking.length === 0) return;
  const cause =
    unmatched.length > 0 ? '' : `: no output of ${THORNS.map(({ name }) => name).join(' or ')} measures them`;
  notes.push(`Mass and spin are unavailable for ${lacking.map(({ name }) => name).join(', ')}${cause}.`);
}

/** Illinois GRMHD's spin file does not say whose it is, so it is taken only where there is one horizon. */
function addLoneSpin(horizons: Horizon[], series: Map<string, Column>): void {
  const measured: Quantities = new Map();
  for (const [name, column] of horizons.length === 1 ? series : []) {
    const axis = /BHspin\/J([xyz])$/.exec(name)?.[1];
    if (axis) measured.set(`spin${axis.toUpperCase()}`, () => readSeries(column));
  }
  offer(horizons[0].quantities, 'BHspin', measured);
}

function columnsOf(thorn: Thorn, index: number, series: Map<string, Column>): Map<string, Column> {
  const columns = new Map<string, Column>();
  for (const [quantity, variable] of Object.entries(thorn.variables)) {
    const column = series.get(thorn.curve(variable, index));
    if (column) columns.set(quantity, column);
  }
  return columns;
}

/** By the latest parameter file that says. */
async function matching(parsed: (() => Promise<Parameters | undefined>)[], thorn: Thorn): Promise<Map<number, number>> {
  for (const read of parsed.toReversed()) {
    const indices = measureIndices((await read()) ?? new Map(), thorn.name.toLowerCase());
    if (indices.size > 0) return indices;
  }
  return new Map();
}

/** Takes all the wanted columns of a table in one pass, since its files may hold gigabytes. */
function sharedReader(columns: Column[]): (column: Column) => Promise<Series> {
  const tables = new Map<string, () => Promise<Float64Array[]>>();
  return async ({ column, paths }) => {
    const key = String(paths);
    const names = [TIME, ...columns.filter((other) => String(other.paths) === key).map((other) => other.column)];
    const read = tables.get(key) ?? once(() => readJoined(paths, names));
    tables.set(key, read);
    const table = await read();
    return { times: table[0], values: table[names.indexOf(column)] };
  };
}

/** The thorns write zeros or NaN for a surface that has not been found. */
function whileFound(columns: Map<string, Column>, read: (column: Column) => Promise<Series>): Quantities {
  const size = columns.get('irreducibleMass') ?? columns.get('area') ?? columns.get('mass');
  const found = async (column: Column): Promise<Series> => {
    const { times, values } = await read(column);
    const sizes = size && (await read(size));
    const kept = (_: number, row: number): boolean =>
      Number.isFinite(values[row]) && !(sizes && valueAt(sizes, times[row]) === 0);
    return { times: times.filter(kept), values: values.filter(kept) };
  };
  return new Map([...columns].map(([quantity, column]) => [quantity, once(() => found(column))]));
}

function offer(quantities: Quantities, prefix: string, measured: Quantities): void {
  for (const [name, read] of withDerived(measured)) quantities.set(`${prefix}/${name}`, read);
  for (const [name, read] of measured) {
    const preferred = quantities.get(name);
    quantities.set(name, async () => {
      const series = await preferred?.();
      return series?.times.length ? series : read();
    });
  }
}
