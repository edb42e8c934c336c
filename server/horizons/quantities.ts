import { HORIZON_QUANTITIES, type Series } from '../../shared/protocol/horizons.ts';
import type { Vec3 } from '../../shared/values.ts';
import { once } from '../promises.ts';
import { combined, isSameTime, latestAt, valueAt } from './series.ts';
import type { Horizon } from './types.ts';

export const CENTER = ['centerX', 'centerY', 'centerZ'];
export const SPIN = ['spinX', 'spinY', 'spinZ'];
export const DIMENSIONLESS_SPIN = ['dimensionlessSpinX', 'dimensionlessSpinY', 'dimensionlessSpinZ'];
/** Two findings of one horizon agree to this part of its size. */
export const SAME_SIZE = 1e-3;
/** Below this dimensionless spin, its direction is noise. */
export const LEAST_SPIN = 1e-3;
/** A horizon counts as lost in a gap this many times longer than those on either side. */
const LOST_GAP = 8;

type Rule = [name: string, from: string[], formula: (...values: number[]) => number];

const RULES: Rule[] = [
  ['irreducibleMass', ['area'], (area) => Math.sqrt(area / (16 * Math.PI))],
  ['area', ['irreducibleMass'], (mass) => 16 * Math.PI * mass ** 2],
  ['arealRadius', ['irreducibleMass'], (mass) => 2 * mass],
  ...SPIN.map((name, axis): Rule => [name, [DIMENSIONLESS_SPIN[axis], 'mass'], (spin, mass) => spin * mass ** 2]),
  ['spin', SPIN, Math.hypot],
  ['dimensionlessSpin', DIMENSIONLESS_SPIN, Math.hypot],
  // Christodoulou's formula.
  ['mass', ['spin', 'irreducibleMass'], (spin, mass) => Math.hypot(mass, spin / (2 * mass))],
  ['dimensionlessSpin', ['spin', 'mass'], (spin, mass) => spin / mass ** 2],
  ...['XY', 'XZ', 'YZ'].map(
    (plane): Rule => [`circumferentialRadius${plane}`, [`circumference${plane}`], (length) => length / (2 * Math.PI)],
  ),
];

/** Adds the quantities that follow from those given, and puts the usual ones first. */
export function withDerived(given: Horizon['quantities']): Horizon['quantities'] {
  const all = new Map([...given].map(([name, read]) => [name, once(read)]));
  for (const [name, from, formula] of RULES) {
    const inputs = from.flatMap((input) => all.get(input) ?? []);
    if (all.has(name) || inputs.length < from.length) continue;
    const derive = async (): Promise<Series> => combined(await Promise.all(inputs.map((read) => read())), formula);
    all.set(name, once(derive));
  }
  const usual = Object.keys(HORIZON_QUANTITIES);
  const rank = (name: string): number => (usual.includes(name) ? usual.indexOf(name) : usual.length);
  return new Map([...all].sort(([a], [b]) => rank(a) - rank(b)));
}

export const has = ({ quantities }: Horizon, names: string[]): boolean => names.every((name) => quantities.has(name));

/** Whether the finder lost the horizon between this row and the next. */
export function isLostAfter(times: ArrayLike<number>, row: number): boolean {
  const beside = Math.max(times[row] - times[row - 1] || 0, times[row + 2] - times[row + 1] || 0);
  return row + 1 >= times.length || (beside > 0 && times[row + 1] - times[row] > LOST_GAP * beside);
}

function existsAt({ times }: Horizon, time: number): boolean {
  const row = latestAt(times, time);
  return row >= 0 && (isSameTime(times[row], time) || !isLostAfter(times, row));
}

/** Undefined unless the horizon exists then and has them all. */
export async function valuesAt(horizon: Horizon, names: string[], time: number): Promise<number[] | undefined> {
  const readers = names.flatMap((name) => horizon.quantities.get(name) ?? []);
  if (readers.length < names.length || !existsAt(horizon, time)) return undefined;
  const values = await Promise.all(readers.map(async (read) => valueAt(await read(), time)));
  return values.every(Number.isFinite) ? values : undefined;
}

export const centerAt = (horizon: Horizon, time: number): Promise<Vec3 | undefined> =>
  valuesAt(horizon, CENTER, time) as Promise<Vec3 | undefined>;

/** The angular momentum. */
export const spinAt = (horizon: Horizon, time: number): Promise<Vec3 | undefined> =>
  valuesAt(horizon, SPIN, time) as Promise<Vec3 | undefined>;

/** As the files give it, or else the angular momentum over the square of the mass. */
export async function dimensionlessSpinAt(horizon: Horizon, time: number): Promise<number[] | undefined> {
  if (has(horizon, DIMENSIONLESS_SPIN)) return valuesAt(horizon, DIMENSIONLESS_SPIN, time);
  const [mass, ...spin] = (await valuesAt(horizon, ['mass', ...SPIN], time)) ?? [];
  return mass ? spin.map((component) => component / mass ** 2) : undefined;
}

/** After a merger the finder may go on reporting the common horizon under the numbers of the two that it replaced. */
export async function isCopyAt(horizon: Horizon, all: Horizon[], time: number): Promise<boolean> {
  const names = ['meanRadius', ...CENTER];
  for (const younger of all.filter(({ times }) => times[0] > horizon.times[0])) {
    const [own, other] = await Promise.all([horizon, younger].map((one) => valuesAt(one, names, time)));
    if (own && other?.every((value, at) => Math.abs(value - own[at]) <= SAME_SIZE * own[0])) return true;
  }
  return false;
}
