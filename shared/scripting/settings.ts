import type { Definition } from '../definitions/definition.ts';
import {
  bool,
  choice,
  double,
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

const opts = object('DBOptionsAttributes', { types: intVector([]), help: string('') }, NO_EFFECT);

const subWindow = object('SaveSubWindowAttributes', {
  position: intArray([0, 0]),
  size: intArray([128, 128]),
  layer: int(0),
  transparency: double(0, { min: 0, max: 1 }),
  omitWindow: bool(false),
});
const subWindows = Object.fromEntries(Array.from({ length: 16 }, (_, i) => [`win${i + 1}`, subWindow]));

export const SaveWindow = {
  ...SavedView,
  fields: {
    ...SavedView.fields,
    format: { ...SavedView.fields.format, unsupported: [] },
    subWindowAtts: object('SaveSubWindowsAttributes', subWindows),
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
    showPickLetter: bool(true),
    reusePickLetter: bool(false),
    overridePickLabel: bool(false),
    forcedPickLabel: string(''),
    ...inert({
      ...flags(true, 'showIncidentElements showNodeId showZoneId showMeshName showTimeStep'),
      ...flags(false, 'showNodeDomainLogicalCoords showNodeBlockLogicalCoords showNodePhysicalCoords'),
      ...flags(false, 'showZoneDomainLogicalCoords showZoneBlockLogicalCoords showGlobalIds conciseOutput'),
      ...flags(false, 'showPickHighlight useLabelAsPickLetter removeLabelTwins'),
      ...flags(false, 'swivelFocusToPick'),
      pickHighlightColor: intArray([255, 0, 0]),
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
    createReflineLabels: bool(false),
    ...inert({
      ...flags(false, 'Dynamic freezeInTime'),
      curveOption: choice(['UpdateCurve', 'CreateCurve'], 'UpdateCurve'),
      colorOption: choice(['RepeatColor', 'CreateColor'], 'RepeatColor'),
    }),
  },
} satisfies Definition;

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
  Material,
  Animation,
  MeshManagement,
];
