import type { Definition } from '../definitions/definition.ts';
import {
  bool,
  choice,
  color,
  double,
  doubleArray,
  doubleVector,
  type Fields,
  int,
  intArray,
  intVector,
  string,
  stringVector,
} from '../definitions/fields.ts';
import { object } from '../definitions/nested-fields.ts';
import { NO_EFFECT } from '../definitions/plots/common-fields.ts';
import { SaveWindow as SavedView } from '../definitions/views/save-window.ts';

/* VisIt's attribute objects that only scripts use. */

export function inert<Table extends Fields>(fields: Table): Table {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, { ...field, ...NO_EFFECT }])) as Table;
}

const flags = (on: boolean, names: string): Fields =>
  Object.fromEntries(names.split(' ').map((name) => [name, bool(on)]));
const whenTo = (value: 'Never' | 'Auto'): Fields[string] => choice(['Never', 'Always', 'Auto'], value);

const opts = object('DBOptionsAttributes', { types: intVector([]), help: string('') }, NO_EFFECT);

const subWindow = object('SaveSubWindowAttributes', {
  position: intArray([0, 0]),
  size: intArray([128, 128]),
  layer: int(0),
  transparency: double(0),
  omitWindow: bool(false),
});
const subWindows = Object.fromEntries(Array.from({ length: 16 }, (_, i) => [`win${i + 1}`, subWindow]));

export const SaveWindow = {
  ...SavedView,
  fields: {
    ...SavedView.fields,
    format: { ...SavedView.fields.format, unsupported: [] },
    quality: { ...SavedView.fields.quality, ...NO_EFFECT },
    subWindowAtts: object('SaveSubWindowsAttributes', subWindows, NO_EFFECT),
    opts,
  },
} satisfies Definition;

export const ExportDB = {
  name: 'ExportDB',
  summary: 'Where ExportDatabase writes, and which variables.',
  fields: {
    allTimes: bool(false),
    dirname: string('.'),
    filename: string('visit_ex_db'),
    timeStateFormat: string('_%04d'),
    db_type: string(''),
    db_type_fullname: string(''),
    variables: stringVector([]),
    ...inert({ writeUsingGroups: bool(false), groupSize: int(48) }),
    opts,
  },
} satisfies Definition;

export const QueryOverTime = {
  name: 'QueryOverTime',
  summary: 'The steps, the x axis and the window of a query over time.',
  fields: {
    timeType: choice(['Cycle', 'DTime', 'Timestep'], 'Cycle'),
    startTimeFlag: bool(false),
    startTime: int(0),
    endTimeFlag: bool(false),
    endTime: int(1),
    strideFlag: bool(false),
    stride: int(1, { min: 1 }),
    createWindow: bool(true),
    windowId: int(2, { min: 1 }),
  },
} satisfies Definition;

export const Pick = {
  name: 'Pick',
  summary: 'The variables that a pick reports, and whether it runs over time.',
  fields: {
    variables: stringVector(['default']),
    doTimeCurve: bool(false),
    timePreserveCoord: bool(true),
    ...inert({
      ...flags(true, 'showIncidentElements showNodeId showZoneId showMeshName showTimeStep showPickLetter'),
      ...flags(false, 'showNodeDomainLogicalCoords showNodeBlockLogicalCoords showNodePhysicalCoords'),
      ...flags(false, 'showZoneDomainLogicalCoords showZoneBlockLogicalCoords showGlobalIds conciseOutput'),
      ...flags(false, 'showPickHighlight reusePickLetter useLabelAsPickLetter overridePickLabel removeLabelTwins'),
      ...flags(false, 'swivelFocusToPick'),
      pickHighlightColor: intArray([255, 0, 0]),
      forcedPickLabel: string(''),
      floatFormat: string('%g'),
      timeCurveType: choice(['Single_Y_Axis', 'Multiple_Y_Axes'], 'Single_Y_Axis'),
    }),
  },
} satisfies Definition;

export const GlobalLineout = {
  name: 'GlobalLineout',
  summary: 'The window and the sampling of lineouts.',
  fields: {
    createWindow: bool(true),
    windowId: int(2, { min: 1 }),
    samplingOn: bool(false),
    numSamples: int(50, { min: 2 }),
    ...inert({
      ...flags(false, 'Dynamic createReflineLabels freezeInTime'),
      curveOption: choice(['UpdateCurve', 'CreateCurve'], 'UpdateCurve'),
      colorOption: choice(['RepeatColor', 'CreateColor'], 'RepeatColor'),
    }),
  },
} satisfies Definition;

const Rendering: Definition = {
  name: 'Rendering',
  summary: "VisIt's rendering options, such as antialiasing, specular lighting and shadows. Stored only.",
  fields: inert({
    antialiasing: bool(false),
    orderComposite: bool(true),
    depthCompositeThreads: int(2),
    depthCompositeBlocking: int(65536),
    alphaCompositeThreads: int(2),
    alphaCompositeBlocking: int(65536),
    depthPeeling: bool(false),
    occlusionRatio: double(0),
    numberOfPeels: int(16),
    multiresolutionMode: bool(false),
    multiresolutionCellSize: double(0.002),
    geometryRepresentation: choice(['Surfaces', 'Wireframe', 'Points'], 'Surfaces'),
    displayListMode: whenTo('Auto'),
    stereoRendering: bool(false),
    stereoType: choice(['RedBlue', 'Interlaced', 'CrystalEyes', 'RedGreen'], 'CrystalEyes'),
    notifyForEachRender: bool(false),
    scalableActivationMode: whenTo('Auto'),
    scalableAutoThreshold: int(2_000_000),
    specularFlag: bool(false),
    specularCoeff: double(0.6),
    specularPower: double(10),
    specularColor: color([255, 255, 255, 255]),
    doShadowing: bool(false),
    shadowStrength: double(0.5),
    doDepthCueing: bool(false),
    depthCueingAutomatic: bool(true),
    startCuePoint: doubleArray([-10, 0, 0]),
    endCuePoint: doubleArray([10, 0, 0]),
    compressionActivationMode: whenTo('Never'),
    colorTexturingFlag: bool(true),
    compactDomainsActivationMode: whenTo('Never'),
    compactDomainsAutoThreshold: int(256),
    osprayRendering: bool(false),
    ospraySPP: int(1),
    osprayAO: int(0),
    osprayShadows: bool(false),
  }),
};

export const Light: Definition = {
  name: 'Light',
  summary: 'One of the lights of a window. Stored only.',
  fields: inert({
    enabledFlag: bool(true),
    type: choice(['Ambient', 'Object', 'Camera'], 'Camera'),
    direction: doubleArray([0, 0, -1]),
    color: color([255, 255, 255, 255]),
    brightness: double(1),
  }),
};

const Material: Definition = {
  name: 'Material',
  summary: "VisIt's options for cutting mixed zones. Stored only.",
  fields: inert({
    ...flags(
      false,
      'smoothing forceMIR cleanZonesOnly needValidConnectivity iterationEnabled simplifyHeavilyMixedZones',
    ),
    algorithm: choice(['EquiT', 'EquiZ', 'Isovolume', 'PLIC', 'Discrete'], 'EquiZ'),
    numIterations: int(5),
    iterationDamping: double(0.4),
    maxMaterialsPerZone: int(3),
    isoVolumeFraction: double(0.5),
    annealingTime: int(10),
  }),
};

const Animation: Definition = {
  name: 'Animation',
  summary: "VisIt's playback options. Stored only.",
  fields: inert({
    animationMode: choice(['ReversePlayMode', 'StopMode', 'PlayMode'], 'StopMode'),
    pipelineCachingMode: bool(false),
    frameIncrement: int(1),
    timeout: int(1),
    playbackMode: choice(['Looping', 'PlayOnce', 'Swing'], 'Looping'),
  }),
};

const MeshManagement: Definition = {
  name: 'MeshManagement',
  summary: "VisIt's options for meshing solid geometry. Stored only.",
  fields: inert({
    ...Object.fromEntries(
      ['', 'X', 'Y', 'Z'].map((axis) => [
        `discretizationTolerance${axis}`,
        doubleVector(axis ? [] : [0.02, 0.025, 0.05]),
      ]),
    ),
    discretizationMode: choice(['Uniform', 'Adaptive', 'MultiPass'], 'Uniform'),
    ...flags(false, 'discretizeBoundaryOnly passNativeCSG'),
  }),
};

/** Each has a Get and a Set function, and one value in a session. */
export const SESSION_SETTINGS: Definition[] = [
  SaveWindow,
  QueryOverTime,
  Pick,
  GlobalLineout,
  Rendering,
  Material,
  Animation,
  MeshManagement,
];
