import type { Vec3 } from '../../shared/values.ts';
import type { Field } from '../mesh/types.ts';
import { pointMesh, polyMesh, sequence } from '../readers/dataset/cells.ts';
import {
  CENTER,
  centerAt,
  DIMENSIONLESS_SPIN,
  dimensionlessSpinAt,
  has,
  isLostAfter,
  LEAST_SPIN,
  SPIN,
  spinAt,
  valuesAt,
} from './quantities.ts';
import { isSameTime, latestAt, valueAt } from './series.ts';
import type { Horizon, Shape } from './types.ts';

/** One step's place in time. */
export interface Moment {
  time: number;
  /** The times of shape output at or before it, and after it. */
  output: [latest?: number, next?: number];
}

/** One way to draw a horizon. */
export interface HorizonMesh {
  name: string;
  /** It shows the past, and so is drawn whatever has become of the horizon. */
  lasting?: boolean;
  /** Its nodal variables with their components, or undefined if the horizon cannot be drawn so. */
  variables(horizon: Horizon): [string, number][] | undefined;
  /** Undefined while there is nothing to draw. */
  read(horizon: Horizon, moment: Moment, wanted: string[], signal?: AbortSignal): Promise<Shape | undefined>;
}

const SPHERE_BANDS = 32;
const ARROW_RADII = { least: 2, perSpin: 3 };

export const nodal = (values: ArrayLike<number>, components = 1): Field => ({
  centering: 'node',
  components,
  values: Float64Array.from(values),
});

/** Between two outputs the earlier shape stays, if the horizon is in both. */
const SURFACE: HorizonMesh = {
  name: 'surface',
  variables: ({ shapes }) => shapes?.variables.map((name) => [name, 1]),
  async read({ shapes }, { time, output: [latest = Number.NaN, next = Number.NaN] }, _, signal) {
    if (!shapes) return undefined;
    const at = latestAt(shapes.times, time);
    const shown =
      isSameTime(latest, shapes.times[at]) && (isSameTime(latest, time) || isSameTime(next, shapes.times[at + 1]));
    return shown ? shapes.read(at, signal) : undefined;
  },
};

/** Stands in for the surface where no shapes were written. */
const SPHERE: HorizonMesh = {
  name: 'sphere',
  variables: (horizon) => (!horizon.shapes && has(horizon, [...CENTER, 'meanRadius']) ? [['radius', 1]] : undefined),
  async read(horizon, { time }) {
    const [radius, ...center] = (await valuesAt(horizon, ['meanRadius', ...CENTER], time)) ?? [];
    return radius === undefined ? undefined : sphere(center as Vec3, radius);
  },
};

function sphere([x, y, z]: Vec3, radius: number): Shape {
  const around = 2 * SPHERE_BANDS;
  const points = [x, y, z + radius];
  const offsets = [0];
  const connectivity: number[] = [];
  const node = (band: number, step: number): number =>
    band === 0 ? 0 : 1 + (band - 1) * around + (band === SPHERE_BANDS ? 0 : step % around);
  for (let band = 1; band <= SPHERE_BANDS; band++) {
    const polar = (Math.PI * band) / SPHERE_BANDS;
    for (let step = 0; step < around; step++) {
      const [ring, angle] = [radius * Math.sin(polar), (Math.PI * step) / SPHERE_BANDS];
      if (band < SPHERE_BANDS || step === 0)
        points.push(x + ring * Math.cos(angle), y + ring * Math.sin(angle), z + radius * Math.cos(polar));
      const corners = [node(band - 1, step), node(band, step), node(band, step + 1), node(band - 1, step + 1)];
      offsets.push(connectivity.push(...new Set(corners)));
    }
  }
  const polys = { offsets: Uint32Array.from(offsets), connectivity: Uint32Array.from(connectivity) };
  const fields = new Map([['radius', nodal(new Float64Array(points.length / 3).fill(radius))]]);
  return { mesh: polyMesh(Float64Array.from(points), { polys }), fields };
}

/** Along the spin, and long enough to stand out of its horizon however slowly that turns. */
async function spinArrowAt(horizon: Horizon, time: number): Promise<number[] | undefined> {
  const spin = await dimensionlessSpinAt(horizon, time);
  const [radius] = (await valuesAt(horizon, ['meanRadius'], time)) ?? [];
  if (!spin || radius === undefined) return undefined;
  const size = Math.hypot(...spin);
  const stretch = size < LEAST_SPIN ? 0 : (radius * (ARROW_RADII.least + ARROW_RADII.perSpin * size)) / size;
  return spin.map((component) => component * stretch);
}

const CENTER_VECTORS: Record<string, typeof spinArrowAt> = {
  spin: spinAt,
  dimensionlessSpin: dimensionlessSpinAt,
  spinArrow: spinArrowAt,
};

const CENTER_POINT: HorizonMesh = {
  name: 'center',
  variables(horizon) {
    if (!has(horizon, CENTER)) return undefined;
    const hasDimensionless = has(horizon, DIMENSIONLESS_SPIN) || has(horizon, [...SPIN, 'mass']);
    const names = [...(has(horizon, SPIN) ? ['spin'] : []), ...(hasDimensionless ? ['dimensionlessSpin'] : [])];
    if (hasDimensionless && has(horizon, ['meanRadius'])) names.push('spinArrow');
    return names.map((name) => [name, 3]);
  },
  async read(horizon, { time }, wanted) {
    const center = await centerAt(horizon, time);
    if (!center) return undefined;
    const fields = new Map<string, Field>();
    for (const name of wanted) {
      const vector = await CENTER_VECTORS[name](horizon, time);
      if (!vector) return undefined;
      fields.set(name, nodal(vector, 3));
    }
    return { mesh: pointMesh(Float64Array.from(center)), fields };
  },
};

function path(name: string, end: (moment: Moment) => number): HorizonMesh {
  return {
    name,
    lasting: true,
    variables: (horizon) => (has(horizon, CENTER) ? [['time', 1]] : undefined),
    async read({ quantities }, moment) {
      const axes = await Promise.all(CENTER.flatMap((axis) => quantities.get(axis)?.() ?? []));
      const points: number[] = [];
      const times: number[] = [];
      const segments: number[] = [];
      let joined = false;
      for (const [row, time] of axes[0].times.entries()) {
        if (time > end(moment) && !isSameTime(time, end(moment))) break;
        const point = axes.map((axis) => valueAt(axis, time));
        if (!point.every(Number.isFinite)) continue;
        if (joined) segments.push(times.length - 1, times.length);
        points.push(...point);
        times.push(time);
        joined = !isLostAfter(axes[0].times, row);
      }
      if (segments.length === 0) return undefined;
      const lines = { offsets: sequence(segments.length / 2 + 1, 2), connectivity: Uint32Array.from(segments) };
      return { mesh: polyMesh(Float64Array.from(points), { lines }), fields: new Map([['time', nodal(times)]]) };
    },
  };
}

export const HORIZON_MESHES: HorizonMesh[] = [
  SURFACE,
  SPHERE,
  path('trajectory', () => Infinity),
  path('trail', ({ time }) => time),
  CENTER_POINT,
];
