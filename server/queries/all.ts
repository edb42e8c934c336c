import type { Query } from '../pipeline/types.ts';
import { numZones } from './counts.ts';
import { max, min, minMax } from './extremes.ts';
import { area2d, surfaceArea, volume } from './sizes.ts';

export const QUERIES: Query[] = [minMax, min, max, numZones, volume, area2d, surfaceArea];
