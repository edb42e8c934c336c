import type { Query } from '../pipeline/types.ts';
import { numZones } from './counts.ts';
import { max, min, minMax } from './extremes.ts';
import { lineout } from './lineout.ts';
import { PICKS } from './pick.ts';
import { area2d, surfaceArea, volume } from './sizes.ts';
import { cycle, numNodes, spatialExtents, time } from './state.ts';
import { averageValue, centroid, revolvedVolume, variableSum, weightedVariableSum } from './sums.ts';

export const QUERIES: Query[] = [
  minMax,
  min,
  max,
  numZones,
  volume,
  area2d,
  surfaceArea,
  revolvedVolume,
  variableSum,
  weightedVariableSum,
  averageValue,
  centroid,
  numNodes,
  spatialExtents,
  time,
  cycle,
  ...PICKS,
  lineout,
];
