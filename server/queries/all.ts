import type { Query } from '../pipeline/types.ts';
import { COMPONENT_QUERIES } from './components.ts';
import { numZones } from './counts.ts';
import { CURVE_QUERIES } from './curves.ts';
import { max, min, minMax } from './extremes.ts';
import { gridInformation, nodeCoords, totalLength, zoneCenter } from './layout.ts';
import { lineout } from './lineout.ts';
import { momentOfInertia, populationStatistics, sampleStatistics } from './moments.ts';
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
  ...CURVE_QUERIES,
  totalLength,
  sampleStatistics,
  populationStatistics,
  momentOfInertia,
  zoneCenter,
  nodeCoords,
  gridInformation,
  ...COMPONENT_QUERIES,
];
