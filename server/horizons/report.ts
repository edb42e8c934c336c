import { toFailure } from '../../shared/errors.ts';
import type { HorizonReport, HorizonSummary, Series } from '../../shared/protocol/horizons.ts';
import type { Bounds } from '../../shared/values.ts';
import type { Database } from '../readers/types.ts';
import { CENTER, SAME_SIZE } from './quantities.ts';
import type { Horizon } from './types.ts';

type Tables = Map<string, Series>;

const finite = (series?: Series): Float64Array => series?.values.filter(Number.isFinite) ?? new Float64Array();

function extreme(series: Series | undefined, choose: (a: number, b: number) => number): number | null {
  const values = finite(series);
  return values.length > 0 ? values.reduce((a, b) => choose(a, b)) : null;
}

/** Reads every quantity. One that cannot be read is noted and left out. */
export async function reportOn({ horizons = [], notes = [] }: Database, signal?: AbortSignal): Promise<HorizonReport> {
  const problems = new Set(notes);
  const summaries: HorizonSummary[] = [];
  const masses: (number | null)[] = [];
  for (const horizon of horizons) {
    const tables: Tables = new Map();
    for (const [name, read] of horizon.quantities) {
      signal?.throwIfAborted();
      const series = await read().catch((error) => void problems.add(toFailure(error).message));
      if (series?.values.some(Number.isFinite)) tables.set(name, series);
    }
    summaries.push(summaryOf(horizon, tables));
    masses.push(extreme(tables.get('irreducibleMass'), Math.max));
  }
  const radii = summaries.map(({ maxMeanRadius }) => maxMeanRadius);
  const largest = largestOf(summaries, radii.some(Boolean) ? radii : masses);
  return {
    horizons: summaries,
    largest: largest?.index ?? null,
    formationTime: largest?.formationTime ?? null,
    notes: [...problems],
  };
}

function summaryOf({ index, name, times, shapes }: Horizon, tables: Tables): HorizonSummary {
  const iterations = finite(tables.get('iteration'));
  const finals = [...tables].map(([quantity, series]) => [quantity, finite(series).at(-1)]);
  const maxMeanRadius = extreme(tables.get('meanRadius'), Math.max);
  const path = CENTER.flatMap((axis) => [Math.min, Math.max].map((choose) => extreme(tables.get(axis), choose)));
  return {
    index,
    name,
    formationTime: times[0] ?? null,
    lastTime: times[times.length - 1] ?? null,
    firstIteration: iterations[0] ?? null,
    lastIteration: iterations.at(-1) ?? null,
    rows: times.length,
    maxMeanRadius,
    centerBounds: path.includes(null) ? null : (path as Bounds),
    quantities: [...tables.keys()],
    final: { irreducibleMass: null, mass: null, dimensionlessSpin: null, ...Object.fromEntries(finals) },
    shapes: shapes?.times.length
      ? {
          count: shapes.times.length,
          firstTime: shapes.times[0],
          lastTime: shapes.times[shapes.times.length - 1],
          firstIteration: shapes.cycles?.[0] ?? null,
          lastIteration: shapes.cycles?.at(-1) ?? null,
        }
      : null,
  };
}

/** Among equals, the one that formed last, since the others may be copies of it. */
function largestOf(horizons: HorizonSummary[], sizes: (number | null)[]): HorizonSummary | undefined {
  const most = Math.max(...sizes.map((size) => size ?? 0));
  if (!(most > 0)) return horizons.length === 1 ? horizons[0] : undefined;
  const equals = horizons
    .map((one, at) => ({ one, size: sizes[at] ?? 0 }))
    .filter(({ size }) => size >= most * (1 - SAME_SIZE));
  return equals.sort((a, b) => (b.one.formationTime ?? 0) - (a.one.formationTime ?? 0) || b.size - a.size)[0].one;
}
