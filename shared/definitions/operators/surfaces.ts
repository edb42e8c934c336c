import type { Definition } from '../definition.ts';
import { bool, double, doubleArray, int } from '../fields.ts';
import { NO_EFFECT } from '../plots/common-fields.ts';

const sphereSliceFields = {
  origin: doubleArray([0, 0, 0], { label: 'Centre' }),
  radius: double(1, { label: 'Radius', min: 0 }),
};

export const SphereSlice: Definition<typeof sphereSliceFields> = {
  name: 'SphereSlice',
  summary: 'Cuts with a sphere.',
  fields: sphereSliceFields,
};

const externalSurfaceFields = {
  removeGhosts: bool(false, NO_EFFECT),
  edgesIn2D: bool(true, { label: 'In 2D, the outer edges' }),
};

export const ExternalSurface: Definition<typeof externalSurfaceFields> = {
  name: 'ExternalSurface',
  summary: 'Keeps only the outer faces, so that a query or an export sees the surface.',
  fields: externalSurfaceFields,
};

const smoothFields = {
  numIterations: int(20, { label: 'Rounds', min: 0, max: 10_000 }),
  relaxationFactor: double(0.01, { label: 'Step', help: 'The part of the way to its neighbours that a node goes.' }),
  convergence: double(0, NO_EFFECT),
  maintainFeatures: bool(true, NO_EFFECT),
  featureAngle: double(45, NO_EFFECT),
  edgeAngle: double(15, NO_EFFECT),
  smoothBoundaries: bool(false, NO_EFFECT),
};

export const Smooth: Definition<typeof smoothFields> = {
  name: 'Smooth',
  typeName: 'SmoothOperatorAttributes',
  summary: 'Evens out a surface, sharp edges too. Its rim and the seams between domains stay.',
  fields: smoothFields,
  interactiveDefaults: { relaxationFactor: 0.3 },
};
