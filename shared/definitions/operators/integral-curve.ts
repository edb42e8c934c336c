import type { Definition } from '../definition.ts';
import {
  type Attributes,
  bool,
  choice,
  double,
  doubleArray,
  doubleVector,
  type FieldOptions,
  int,
  string,
  variable,
} from '../fields.ts';
import { directionForSource, RING_FIELDS, ringProblem } from './ring-seeds.ts';

const none = { effect: 'none' } as const;

const seeds = (label: string, types: string, also: (a: Attributes) => unknown = () => true): FieldOptions => ({
  label,
  group: 'Seeds',
  shownWhen: (a) => types.split(' ').includes(String(a.sourceType).replace('Specified', '')) && Boolean(also(a)),
});
const inGroup =
  (group: string) =>
  (label: string, shown: (a: Attributes) => unknown = () => true): FieldOptions => ({
    label,
    group,
    shownWhen: (a) => Boolean(shown(a)),
  });
const stepping = inGroup('Integration');
const colouring = inGroup('Colour');
const cropping = inGroup('Cropping');

const regular = (a: Attributes): boolean => !a.randomSamples;
const adaptive = (a: Attributes): boolean => a.integrationType === 'DormandPrince';
const SHAPES = 'Line Circle Plane Sphere Box';

const SHOWN_AS_SPEED = ['CorrelationDistance', 'ClosedCurve', 'Difference'] as const;

/** What colours the curves when `dataValue` is asked for. */
export const shownValue = (dataValue: string): string =>
  SHOWN_AS_SPEED.some((name) => name === dataValue) ? 'Speed' : dataValue;

const fields = {
  sourceType: choice(
    [
      'SpecifiedPoint',
      'PointList',
      'SpecifiedLine',
      'Circle',
      'SpecifiedPlane',
      'SpecifiedSphere',
      'SpecifiedBox',
      'Selection',
      'FieldData',
      'Rings',
      'Tracers',
    ],
    'SpecifiedPoint',
    { label: 'Start from', group: 'Seeds', unsupported: ['Selection', 'FieldData'] },
  ),
  pointSource: doubleArray([0, 0, 0], seeds('Point', 'Point')),
  lineStart: doubleArray([0, 0, 0], seeds('Start', 'Line')),
  lineEnd: doubleArray([1, 0, 0], seeds('End', 'Line')),
  planeOrigin: doubleArray([0, 0, 0], seeds('Centre', 'Plane Circle')),
  planeNormal: doubleArray([0, 0, 1], seeds('Normal', 'Plane Circle')),
  planeUpAxis: doubleArray([0, 1, 0], seeds('Up', 'Plane Circle')),
  radius: double(1, { ...seeds('Radius', 'Circle Sphere'), min: 0 }),
  sphereOrigin: doubleArray([0, 0, 0], seeds('Centre', 'Sphere')),
  boxExtents: doubleArray(
    [0, 1, 0, 1, 0, 1],
    seeds('Extents', 'Box', (a) => !a.useWholeBox),
  ),
  useWholeBox: bool(true, seeds('Whole mesh', 'Box')),
  pointList: doubleVector([0, 0, 0, 1, 0, 0, 0, 1, 0], {
    ...seeds('Points', 'PointList'),
    help: 'x, y and z of each.',
  }),
  fieldData: doubleVector([], none),
  sampleDensity0: int(2, {
    ...seeds('Seeds, first axis', SHAPES, regular),
    min: 1,
    help: 'Along a line, round a circle, or from pole to pole.',
  }),
  sampleDensity1: int(2, {
    ...seeds('Seeds, second axis', 'Circle Plane Sphere Box', regular),
    min: 1,
    help: 'Rings of a circle, or round a sphere.',
  }),
  sampleDensity2: int(2, { ...seeds('Seeds, third axis', 'Sphere Box', regular), min: 1, help: 'Shells of a sphere.' }),
  dataValue: choice(
    [
      'Solid',
      'Random',
      'SeedPointID',
      'Speed',
      'Vorticity',
      'ArcLength',
      'TimeAbsolute',
      'TimeRelative',
      'AverageDistanceFromSeed',
      'CorrelationDistance',
      'ClosedCurve',
      'Difference',
      'Variable',
      'VariableAtSeed',
    ],
    'TimeAbsolute',
    {
      ...colouring('Colour by'),
      help: 'Vorticity is the length of the curl. A choice with no effect shows the speed.',
      unsupported: SHOWN_AS_SPEED,
    },
  ),
  dataVariable: variable(
    '',
    'scalar',
    colouring('Variable', (a) => String(a.dataValue).startsWith('Variable')),
  ),
  integrationDirection: choice(
    ['Forward', 'Backward', 'Both', 'ForwardDirectionless', 'BackwardDirectionless', 'BothDirectionless', 'Outward'],
    'Forward',
    stepping('Direction'),
  ),
  maxSteps: int(1000, { ...stepping('Most steps'), min: 1 }),
  terminateByDistance: bool(false, stepping('Limit length')),
  termDistance: double(10, { ...stepping('Length', (a) => a.terminateByDistance), min: 0 }),
  terminateByTime: bool(false, stepping('Limit time')),
  termTime: double(10, { ...stepping('Time', (a) => a.terminateByTime), min: 0 }),
  maxStepLength: double(0.1, { ...stepping('Time step', (a) => !adaptive(a)), min: 0 }),
  limitMaximumTimestep: bool(false, stepping('Limit the step', adaptive)),
  maxTimeStep: double(0.1, { ...stepping('Longest step', (a) => adaptive(a) && a.limitMaximumTimestep), min: 0 }),
  relTol: double(1e-4, { ...stepping('Relative tolerance', adaptive), min: 0 }),
  absTolSizeType: choice(['Absolute', 'FractionOfBBox'], 'FractionOfBBox', stepping('Absolute tolerance as', adaptive)),
  absTolAbsolute: double(1e-6, {
    ...stepping('Absolute tolerance', (a) => adaptive(a) && a.absTolSizeType === 'Absolute'),
    min: 0,
  }),
  absTolBBox: double(1e-6, {
    ...stepping('Absolute tolerance', (a) => adaptive(a) && a.absTolSizeType !== 'Absolute'),
    min: 0,
  }),
  fieldType: choice(
    ['Default', 'FlashField', 'M3DC12DField', 'M3DC13DField', 'Nek5000Field', 'NektarPPField'],
    'Default',
    none,
  ),
  fieldConstant: double(1, none),
  velocitySource: doubleArray([0, 0, 0], none),
  integrationType: choice(
    ['Euler', 'Leapfrog', 'DormandPrince', 'AdamsBashforth', 'RK4', 'M3DC12DIntegrator'],
    'DormandPrince',
    {
      ...stepping('Method'),
      help: 'Leapfrog, Adams-Bashforth and M3DC1 are run as RK4.',
      unsupported: ['Leapfrog', 'AdamsBashforth', 'M3DC12DIntegrator'],
    },
  ),
  parallelizationAlgorithmType: choice(
    ['LoadOnDemand', 'ParallelStaticDomains', 'ManagerWorker', 'VisItSelects'],
    'VisItSelects',
    none,
  ),
  maxProcessCount: int(10, none),
  maxDomainCacheSize: int(3, none),
  workGroupSize: int(32, none),
  pathlines: bool(false, none),
  pathlinesOverrideStartingTimeFlag: bool(false, none),
  pathlinesOverrideStartingTime: double(0, none),
  pathlinesPeriod: double(0, none),
  pathlinesCMFE: choice(['CONN_CMFE', 'POS_CMFE'], 'POS_CMFE', none),
  displayGeometry: choice(['Lines', 'Tubes', 'Ribbons'], 'Lines', none),
  cleanupMethod: choice(['NoCleanup', 'Merge', 'Before', 'After'], 'NoCleanup', none),
  cleanupThreshold: double(1e-8, none),
  cropBeginFlag: bool(false, cropping('Crop the start')),
  cropBegin: double(
    0,
    cropping('From', (a) => a.cropBeginFlag),
  ),
  cropEndFlag: bool(false, cropping('Crop the end')),
  cropEnd: double(
    0,
    cropping('To', (a) => a.cropEndFlag),
  ),
  cropValue: choice(
    ['Distance', 'Time', 'StepNumber'],
    'Time',
    cropping('Measured in', (a) => a.cropBeginFlag || a.cropEndFlag),
  ),
  sampleDistance0: double(10, seeds('Width', 'Plane')),
  sampleDistance1: double(10, seeds('Height', 'Plane')),
  sampleDistance2: double(10, none),
  fillInterior: bool(true, seeds('Fill the inside', 'Circle Plane Sphere Box')),
  randomSamples: bool(false, seeds('At random', SHAPES)),
  randomSeed: int(
    0,
    seeds('Random sequence', SHAPES, (a) => a.randomSamples),
  ),
  numberOfRandomSamples: int(1, { ...seeds('Seeds', SHAPES, (a) => a.randomSamples), min: 1 }),
  issueAdvectionWarnings: bool(true),
  issueBoundaryWarnings: bool(true, none),
  issueTerminationWarnings: bool(true, stepping('Warn of cut-off curves')),
  issueStepsizeWarnings: bool(true, none),
  issueStiffnessWarnings: bool(true, none),
  issueCriticalPointsWarnings: bool(true, none),
  criticalPointThreshold: double(0.001, none),
  correlationDistanceAngTol: double(5, none),
  correlationDistanceMinDistAbsolute: double(1, none),
  correlationDistanceMinDistBBox: double(0.005, none),
  correlationDistanceMinDistType: choice(['Absolute', 'FractionOfBBox'], 'FractionOfBBox', none),
  selection: string('', none),
  ...RING_FIELDS,
};

export const IntegralCurve: Definition<typeof fields> = {
  name: 'IntegralCurve',
  summary: 'Follows a vector field from seed points, giving its field lines.',
  fields,
  interactiveDefaults: {
    sourceType: 'SpecifiedBox',
    randomSamples: true,
    numberOfRandomSamples: 40,
    integrationDirection: 'Both',
    dataValue: 'Speed',
    maxSteps: 25,
    issueAdvectionWarnings: false,
    issueTerminationWarnings: false,
  },
  onAssign: (name, a) => (name === 'sourceType' ? directionForSource(a) : undefined),
  problem(a) {
    if (a.sourceType === 'Selection' || a.sourceType === 'FieldData')
      return `Seeds cannot come from a ${a.sourceType}; give a list of points.`;
    if (a.sourceType === 'PointList' && (a.pointList as number[]).length % 3 !== 0)
      return 'The list needs x, y and z for each point.';
    if (String(a.dataValue).startsWith('Variable') && !a.dataVariable) return 'Choose the variable to colour by.';
    const step = adaptive(a) ? (a.limitMaximumTimestep ? a.maxTimeStep : 1) : a.maxStepLength;
    return step === 0 ? 'The time step must be above zero.' : ringProblem(a);
  },
};
