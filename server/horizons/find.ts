import { FarglassError } from '../../shared/errors.ts';
import type { Horizon } from './types.ts';

/** By index or by name. */
export function findHorizon(horizons: Horizon[], wanted: number | string, path: string): Horizon {
  const text = String(wanted).toLowerCase();
  const found = horizons.find(({ index, name }) => String(index) === text || name.toLowerCase() === text);
  if (found) return found;
  const known = horizons.map(({ index, name }) => `${index} (${name})`).join(', ');
  throw new FarglassError(`${path} has no horizon ${wanted}.`, { hint: known ? `It has ${known}.` : undefined });
}
