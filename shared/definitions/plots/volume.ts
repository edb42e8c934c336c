import { colorControlPointListFields } from '../../color/control-points.ts';
import { HOT, INFERNO } from '../../color/default-tables.ts';
import type { PlotDefinition } from '../definition.ts';
import { bool, byteArray, choice, double, doubleArray, int, variable } from '../fields.ts';
import { object, objectList } from '../nested-fields.ts';
import * as common from './common-fields.ts';

const { DATA, NO_EFFECT, when } = common;
const OPACITY = { group: 'Opacity', effect: 'view' } as const;

const gaussianFields = { x: double(0), height: double(0), width: double(0.001), xBias: double(0), yBias: double(0) };

const fields = {
  OSPRayEnabledFlag: bool(false, NO_EFFECT),
  OSPRayRenderType: choice(['SciVis', 'PathTracer'], 'SciVis', NO_EFFECT),
  OSPRayShadowsEnabledFlag: bool(false, NO_EFFECT),
  OSPRayUseGridAcceleratorFlag: bool(false, NO_EFFECT),
  OSPRayPreIntegrationFlag: bool(false, NO_EFFECT),
  OSPRaySingleShadeFlag: bool(false, NO_EFFECT),
  OSPRayOneSidedLightingFlag: bool(false, NO_EFFECT),
  OSPRayAOTransparencyEnabledFlag: bool(false, NO_EFFECT),
  OSPRaySPP: int(1, NO_EFFECT),
  OSPRayAOSamples: int(0, NO_EFFECT),
  OSPRayAODistance: double(100000, NO_EFFECT),
  OSPRayMinContribution: double(0.001, NO_EFFECT),
  OSPRayMaxContribution: double(2, NO_EFFECT),
  legendFlag: common.legendFlag,
  lightingFlag: common.lightingFlag,
  colorControlPoints: object('ColorControlPointList', colorControlPointListFields, { default: HOT, effect: 'view' }),
  opacityAttenuation: double(1, { label: 'Attenuation', ...OPACITY, min: 0, max: 1 }),
  opacityMode: choice(['FreeformMode', 'GaussianMode', 'ColorTableMode'], 'FreeformMode', {
    label: 'Opacity from',
    ...OPACITY,
  }),
  opacityControlPoints: object(
    'GaussianControlPointList',
    { controlPoints: objectList('GaussianControlPoint', gaussianFields) },
    { effect: 'view' },
  ),
  resampleType: choice(
    ['NoResampling', 'OnlyIfRequired', 'SingleDomain', 'ParallelRedistribute', 'ParallelPerRank'],
    'OnlyIfRequired',
    NO_EFFECT,
  ),
  resampleTarget: int(1_000_000, { label: 'Grid samples', group: 'Sampling', min: 8 }),
  resampleCentering: choice(['NativeCentering', 'NodalCentering', 'ZonalCentering'], 'NativeCentering', NO_EFFECT),
  opacityVariable: variable('default', 'scalar', NO_EFFECT),
  freeformOpacity: byteArray(
    Array.from({ length: 256 }, (_, i) => i),
    { effect: 'view' },
  ),
  useColorVarMin: common.minFlag,
  colorVarMin: { ...common.min, shownWhen: when('useColorVarMin', true) },
  useColorVarMax: common.maxFlag,
  colorVarMax: { ...common.max, default: 0, shownWhen: when('useColorVarMax', true) },
  useOpacityVarMin: bool(false, NO_EFFECT),
  opacityVarMin: double(0, NO_EFFECT),
  useOpacityVarMax: bool(false, NO_EFFECT),
  opacityVarMax: double(0, NO_EFFECT),
  smoothData: bool(false, NO_EFFECT),
  samplesPerRay: int(500, { label: 'Samples per ray', group: 'Sampling', effect: 'view', min: 1 }),
  rendererType: choice(['Serial', 'Parallel', 'Composite', 'Integration', 'SLIVR'], 'Serial', {
    effect: 'view',
    unsupported: ['Integration'],
  }),
  gradientType: choice(['CenteredDifferences', 'SobelOperator'], 'SobelOperator', NO_EFFECT),
  scaling: common.scaling,
  skewFactor: common.skewFactor,
  limitsMode: choice(['OriginalData', 'CurrentPlot'], 'OriginalData', { label: 'Limits from', ...DATA }),
  sampling: choice(['KernelBased', 'Rasterization', 'Trilinear'], 'Rasterization', NO_EFFECT),
  rendererSamples: double(3, NO_EFFECT),
  lowGradientLightingReduction: choice(
    ['Off', 'Lowest', 'Lower', 'Low', 'Medium', 'High', 'Higher', 'Highest'],
    'Lower',
    NO_EFFECT,
  ),
  lowGradientLightingClampFlag: bool(false, NO_EFFECT),
  lowGradientLightingClampValue: double(1, NO_EFFECT),
  materialProperties: doubleArray([0.4, 0.75, 0, 15], { effect: 'view' }),
};

export const Volume: PlotDefinition<typeof fields> = {
  name: 'Volume',
  summary: 'Shows the inside of a 3D scalar as a glowing cloud.',
  accepts: ['scalar'],
  fields,
  interactiveDefaults: { colorControlPoints: INFERNO, lightingFlag: false },
  problem: (a) =>
    a.useColorVarMin && a.useColorVarMax && Number(a.colorVarMin) >= Number(a.colorVarMax)
      ? common.LIMITS_OUT_OF_ORDER
      : undefined,
};
