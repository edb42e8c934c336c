import { ALL_HORIZONS, quantityLabel } from '../../shared/protocol/horizons.ts';
import { type Content, stepOfContents, timeCurve } from '../readers/assembly/contents.ts';
import { emptyDomain } from '../readers/assembly/pieces.ts';
import type { Database, Domain } from '../readers/types.ts';
import { HORIZON_MESHES, type HorizonMesh, type Moment, nodal } from './meshes.ts';
import { CENTER, has, isCopyAt, withDerived } from './quantities.ts';
import { isSameTime, latestAt, mergedTimes } from './series.ts';
import type { Horizon } from './types.ts';

interface HorizonSource {
  format: string;
  horizons: Horizon[];
  notes?: string[];
  /** The times of other output, which become steps too. */
  times?: number[];
  cycleAt?(time: number): number;
  /** What else a step holds. It may add to the step's notes. */
  contents?(time: number, notes: string[]): Promise<Content[]>;
}

/** Horizons as meshes and curves. The steps are the times of their shapes or, with no shapes, of their centres. */
export function horizonDatabase(source: HorizonSource): Database {
  const horizons = source.horizons.map((horizon) => ({ ...horizon, quantities: withDerived(horizon.quantities) }));
  const outputs = mergedTimes(horizons.map(({ shapes }) => shapes?.times ?? []));
  const own = outputs.length > 0 ? [outputs] : horizons.flatMap((one) => (has(one, CENTER) ? [one.times] : []));
  const times = mergedTimes([...own, source.times ?? []]);
  const cycles = source.cycleAt ? times.map(source.cycleAt) : [];
  const curves = horizons.flatMap(({ name, quantities }) =>
    [...quantities].map(([quantity, read]) => timeCurve(`${name}/${quantity}`, read, quantityLabel(quantity))),
  );
  return {
    format: source.format,
    timeline: { timeSteps: Math.max(1, times.length), times, cycles },
    notes: source.notes,
    horizons,
    async step(state) {
      const time = times[state] ?? 0;
      const at = latestAt(outputs, time);
      const moment: Moment = { time, output: [outputs[at], outputs[at + 1]] };
      const between = at >= 0 && at + 1 < outputs.length && !isSameTime(outputs[at], time);
      const notes = between ? [`The horizons' shapes are those of time ${outputs[at]}.`] : [];
      const others = (await source.contents?.(time, notes)) ?? [];
      const meshes = (prefix: string, some: Horizon[]): Content[] =>
        HORIZON_MESHES.flatMap((kind) => content(`${prefix}/${kind.name}`, kind, some, moment) ?? []);
      const each = horizons.flatMap((horizon) => meshes(horizon.name, [horizon]));
      const step = stepOfContents([...meshes(ALL_HORIZONS, horizons), ...each, ...curves, ...others], notes);
      return { ...step, witnesses: [`${ALL_HORIZONS}/surface`] };
    },
  };
}

/** A domain for each horizon, which is empty while that horizon does not exist. */
function content(mesh: string, kind: HorizonMesh, all: Horizon[], moment: Moment): Content | undefined {
  const horizons = all.filter((horizon) => kind.variables(horizon));
  if (horizons.length === 0) return undefined;
  const variables = new Map([...horizons.flatMap((horizon) => kind.variables(horizon) ?? []), ['index', 1]]);
  const domain = (index: number): Domain => ({
    name: horizons[index].name,
    async read(request) {
      const wanted = request.variables.map((name) => name.slice(mesh.length + 1)).filter((name) => name !== 'index');
      const hidden = !kind.lasting && (await isCopyAt(horizons[index], horizons, moment.time));
      const shape = !hidden && (await kind.read(horizons[index], moment, wanted, request.signal));
      if (!shape) return emptyDomain(index).read(request);
      const indices = nodal(new Float64Array(shape.mesh.points.length / 3).fill(horizons[index].index));
      const fields = [...shape.fields, ['index', indices] as const];
      return {
        domain: index,
        mesh: shape.mesh,
        fields: new Map(fields.map(([name, field]) => [`${mesh}/${name}`, field])),
      };
    },
  });
  return {
    mesh: { name: mesh, spatialDimension: 3, domains: horizons.length, firstDomainNumber: horizons[0].index },
    variables: [...variables].map(([name, components]) => ({
      name: `${mesh}/${name}`,
      mesh,
      centering: 'node',
      components,
    })),
    domain: async (index) => domain(index),
  };
}
