import type { PlotDefinition } from '../definition.ts';
import { type Attributes, bool, choice, color, colorTable, double, int, variable } from '../fields.ts';
import * as common from './common-fields.ts';

const { COLOUR, DATA, NO_EFFECT, when } = common;
const OPACITY = { group: 'Opacity', effect: 'view' } as const;
const LINES = { group: 'Lines', effect: 'view' } as const;
const SIZE_TYPES = ['Absolute', 'FractionOfBBox'] as const;
const END_STYLES = ['None', 'Spheres', 'Cones'] as const;

type Test = (attributes: Attributes) => boolean;
const both =
  (first: Test, second: Test): Test =>
  (a) =>
    first(a) && second(a);

const byVariable = when('opacityType', 'VariableRange');
const tube = when('lineType', 'Tube');
const varied = both(tube, when('tubeRadiusVarEnabled', true));
const ends: Test = (a) => a.tailStyle !== 'None' || a.headStyle !== 'None';

const fields = {
  scaling: common.scaling,
  skewFactor: common.skewFactor,
  limitsMode: choice(['OriginalData', 'ActualData'], 'OriginalData', { label: 'Limits from', ...DATA }),
  minFlag: common.minFlag,
  min: common.min,
  useBelowMinColor: bool(false, { label: 'Mark values below', ...DATA, shownWhen: when('minFlag', true) }),
  belowMinColor: color([0, 0, 0, 255], { label: 'Colour below', ...DATA, shownWhen: when('useBelowMinColor', true) }),
  maxFlag: common.maxFlag,
  max: common.max,
  useAboveMaxColor: bool(false, { label: 'Mark values above', ...DATA, shownWhen: when('maxFlag', true) }),
  aboveMaxColor: color([0, 0, 0, 255], { label: 'Colour above', ...DATA, shownWhen: when('useAboveMaxColor', true) }),
  centering: choice(['Natural', 'Nodal', 'Zonal'], 'Natural', { label: 'Centering', group: 'Data' }),
  colorTableName: colorTable('Default', { label: 'Colour table', ...COLOUR }),
  invertColorTable: bool(false, { label: 'Invert', ...COLOUR }),
  opacityType: choice(['ColorTable', 'FullyOpaque', 'Constant', 'Ramp', 'VariableRange'], 'FullyOpaque', {
    label: 'Opacity',
    ...OPACITY,
  }),
  opacityVariable: variable('', 'scalar', { label: 'Variable', group: 'Opacity', shownWhen: byVariable }),
  opacity: double(1, {
    label: 'Amount',
    ...OPACITY,
    min: 0,
    max: 1,
    shownWhen: when('opacityType', 'Constant', 'Ramp', 'VariableRange'),
  }),
  opacityVarMin: double(0, {
    label: 'Clear at',
    ...OPACITY,
    shownWhen: both(byVariable, when('opacityVarMinFlag', true)),
  }),
  opacityVarMax: double(1, {
    label: 'Densest at',
    ...OPACITY,
    shownWhen: both(byVariable, when('opacityVarMaxFlag', true)),
  }),
  opacityVarMinFlag: bool(false, { label: 'Fix the clear end', ...OPACITY, shownWhen: byVariable }),
  opacityVarMaxFlag: bool(false, { label: 'Fix the dense end', ...OPACITY, shownWhen: byVariable }),
  ...common.pointFields,
  pointSizeVarEnabled: bool(false, { label: 'Scale by a variable', group: 'Points' }),
  pointSizeVar: variable('default', 'scalar', {
    label: 'Size variable',
    group: 'Points',
    shownWhen: when('pointSizeVarEnabled', true),
  }),
  lineType: choice(['Line', 'Tube', 'Ribbon'], 'Line', { label: 'Lines as', ...LINES, unsupported: ['Ribbon'] }),
  lineWidth: { ...common.lineWidth, shownWhen: (a: Attributes) => !tube(a) },
  tubeResolution: int(10, { label: 'Tube sides', ...LINES, min: 3, max: 100, shownWhen: tube }),
  tubeRadiusSizeType: choice(SIZE_TYPES, 'FractionOfBBox', { label: 'Tube radius as', ...LINES, shownWhen: tube }),
  tubeRadiusAbsolute: double(0.125, {
    label: 'Tube radius',
    ...LINES,
    min: 0,
    shownWhen: both(tube, when('tubeRadiusSizeType', 'Absolute')),
  }),
  tubeRadiusBBox: double(0.005, {
    label: 'Tube radius fraction',
    ...LINES,
    min: 0,
    shownWhen: both(tube, when('tubeRadiusSizeType', 'FractionOfBBox')),
  }),
  tubeRadiusVarEnabled: bool(false, { label: 'Vary the radius', group: 'Lines', shownWhen: tube }),
  tubeRadiusVar: variable('', 'scalar', { label: 'Radius variable', group: 'Lines', shownWhen: varied }),
  tubeRadiusVarRatio: double(10, { label: 'Widest over thinnest', ...LINES, min: 0, shownWhen: varied }),
  tailStyle: choice(END_STYLES, 'None', { label: 'Tails', ...LINES }),
  headStyle: choice(END_STYLES, 'None', { label: 'Heads', ...LINES }),
  endPointRadiusSizeType: choice(SIZE_TYPES, 'FractionOfBBox', { label: 'End radius as', ...LINES, shownWhen: ends }),
  endPointRadiusAbsolute: double(0.125, {
    label: 'End radius',
    ...LINES,
    min: 0,
    shownWhen: both(ends, when('endPointRadiusSizeType', 'Absolute')),
  }),
  endPointRadiusBBox: double(0.05, {
    label: 'End radius fraction',
    ...LINES,
    min: 0,
    shownWhen: both(ends, when('endPointRadiusSizeType', 'FractionOfBBox')),
  }),
  endPointResolution: int(10, { label: 'End sides', ...LINES, min: 3, max: 100, shownWhen: ends }),
  endPointRatio: double(5, { label: 'Cone length over radius', ...LINES, min: 0, shownWhen: ends }),
  endPointRadiusVarEnabled: bool(false, NO_EFFECT),
  endPointRadiusVar: variable('', 'scalar', NO_EFFECT),
  endPointRadiusVarRatio: double(10, NO_EFFECT),
  renderSurfaces: int(1, { effect: 'view' }),
  renderWireframe: int(0, { effect: 'view' }),
  renderPoints: int(0, { effect: 'view' }),
  smoothingLevel: int(0, NO_EFFECT),
  legendFlag: common.legendFlag,
  lightingFlag: common.lightingFlag,
  wireframeColor: color([0, 0, 0, 0], { effect: 'view' }),
  pointColor: color([0, 0, 0, 0], { effect: 'view' }),
};

export const Pseudocolor: PlotDefinition<typeof fields> = {
  name: 'Pseudocolor',
  summary: 'Colours a mesh by a scalar.',
  accepts: ['scalar'],
  fields,
  interactiveDefaults: { colorTableName: 'viridis', pointType: 'Sphere', pointSizePixels: 5 },
  problem: common.limitsProblem,
};
