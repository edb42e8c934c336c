import { tableOfHex } from '../color/control-points.ts';
import type { PlotDefinition } from '../definitions/definition.ts';
import {
  type Attributes,
  bool,
  choice,
  color,
  colorTable,
  double,
  type Fields,
  int,
  variable,
} from '../definitions/fields.ts';
import { IntegralCurve } from '../definitions/operators/integral-curve.ts';
import { Elevate } from '../definitions/operators/moving.ts';
import { NO_EFFECT } from '../definitions/plots/common-fields.ts';
import { Pseudocolor } from '../definitions/plots/pseudocolor.ts';
import { isPluginName } from '../definitions/registry.ts';

/** One of VisIt's plots that is a Pseudocolor plot here, with an operator after the user's own. */
export interface StandIn extends PlotDefinition {
  operator: string;
  /** What the Pseudocolor plot shows. */
  variableFor(variable: string): string;
  convert(attributes: Attributes): { plot: Attributes; operator: Attributes; solidColor?: number[] };
}

function only<Value>(table: Record<string, Value>, names: string): Record<string, Value> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, table[name]]));
}

/** The value of `to`'s field that has the same number as the value of `from`'s. */
function sameChoice(from: Fields[string], to: Fields[string], value: unknown): string {
  const [ours, theirs] = [from, to].map((field) => (field.kind === 'enum' ? field.values : []));
  return theirs[ours.indexOf(value as string)];
}

const TRACING = `pointSource lineStart lineEnd planeOrigin planeNormal planeUpAxis radius sphereOrigin boxExtents
  useWholeBox pointList sampleDensity0 sampleDensity1 sampleDensity2 integrationDirection maxSteps terminateByDistance
  termDistance terminateByTime termTime maxStepLength limitMaximumTimestep maxTimeStep relTol absTolSizeType
  absTolAbsolute absTolBBox fieldType fieldConstant velocitySource integrationType parallelizationAlgorithmType
  maxProcessCount maxDomainCacheSize workGroupSize pathlines pathlinesOverrideStartingTimeFlag
  pathlinesOverrideStartingTime pathlinesPeriod pathlinesCMFE sampleDistance0 sampleDistance1 sampleDistance2 fillInterior
  randomSamples randomSeed numberOfRandomSamples issueTerminationWarnings issueStiffnessWarnings
  issueCriticalPointsWarnings criticalPointThreshold correlationDistanceAngTol correlationDistanceMinDistAbsolute
  correlationDistanceMinDistBBox correlationDistanceMinDistType selection`;
const LOOKS = `colorTableName legendFlag lightingFlag tubeRadiusAbsolute tubeRadiusBBox opacityVariable opacity
  opacityVarMin opacityVarMax opacityVarMinFlag opacityVarMaxFlag`;

const COLOURINGS = {
  Solid: 'Solid',
  ColorBySpeed: 'Speed',
  ColorByVorticity: 'Vorticity',
  ColorByLength: 'ArcLength',
  ColorByTime: 'TimeAbsolute',
  ColorBySeedPointID: 'SeedPointID',
  ColorByVariable: 'Variable',
  ColorByCorrelationDistance: 'CorrelationDistance',
};

const sizeType = choice(['Absolute', 'FractionOfBBox'], 'FractionOfBBox');

const streamlineFields: Fields = {
  sourceType: choice(
    [
      ...['Point', 'PointList', 'Line', 'Circle', 'Plane', 'Sphere', 'Box'].map((shape) => `Specified${shape}`),
      'Selection',
    ],
    'SpecifiedPoint',
  ),
  ...only<Fields[string]>(IntegralCurve.fields, TRACING),
  ...only<Fields[string]>(Pseudocolor.fields, LOOKS),
  coloringMethod: choice(Object.keys(COLOURINGS), 'ColorByTime', {
    unsupported: ['ColorByCorrelationDistance'],
  }),
  coloringVariable: variable('', 'scalar'),
  singleColor: color([0, 0, 0, 255]),
  legendMinFlag: bool(false),
  legendMaxFlag: bool(false),
  legendMin: double(0),
  legendMax: double(1),
  displayBegin: double(0),
  displayEnd: double(1),
  displayBeginFlag: bool(false),
  displayEndFlag: bool(false),
  referenceTypeForDisplay: choice(['Distance', 'Time', 'Step'], 'Distance'),
  displayMethod: choice(['Lines', 'Tubes', 'Ribbons'], 'Lines'),
  tubeSizeType: sizeType,
  ribbonWidthSizeType: sizeType,
  ribbonWidthAbsolute: double(0.125, { min: 0 }),
  ribbonWidthBBox: double(0.01, { min: 0 }),
  lineWidth: { ...Pseudocolor.fields.lineWidth, default: 2 },
  showSeeds: bool(true),
  seedRadiusSizeType: sizeType,
  seedRadiusAbsolute: double(1, { min: 0 }),
  seedRadiusBBox: double(0.015, { min: 0 }),
  showHeads: bool(false),
  headDisplayType: choice(['Sphere', 'Cone'], 'Sphere'),
  headRadiusSizeType: sizeType,
  headRadiusAbsolute: double(0.25, { min: 0 }),
  headRadiusBBox: double(0.02, { min: 0 }),
  headHeightRatio: double(2, { min: 0 }),
  opacityType: choice(['FullyOpaque', 'Constant', 'Ramp', 'VariableRange'], 'FullyOpaque'),
  tubeDisplayDensity: int(10, { min: 3 }),
  geomDisplayQuality: choice(['Low', 'Medium', 'High', 'Super'], 'Medium', NO_EFFECT),
  varyTubeRadius: choice(['None', 'Scalar'], 'None'),
  varyTubeRadiusFactor: double(10),
  varyTubeRadiusVariable: variable('', 'scalar'),
};

function streamlineLooks(a: Attributes): Attributes {
  const isRibbon = a.displayMethod === 'Ribbons';
  const end = a.showHeads ? 'head' : 'seed';
  return {
    ...only(a, LOOKS),
    minFlag: a.legendMinFlag,
    min: a.legendMin,
    maxFlag: a.legendMaxFlag,
    max: a.legendMax,
    opacityType: a.opacityType,
    lineType: String(a.displayMethod).slice(0, -1),
    lineWidth: a.lineWidth,
    tubeRadiusSizeType: isRibbon ? a.ribbonWidthSizeType : a.tubeSizeType,
    ...(isRibbon && { tubeRadiusAbsolute: a.ribbonWidthAbsolute, tubeRadiusBBox: a.ribbonWidthBBox }),
    tubeResolution: a.tubeDisplayDensity,
    tubeRadiusVarEnabled: a.varyTubeRadius === 'Scalar',
    tubeRadiusVar: a.varyTubeRadiusVariable,
    tubeRadiusVarRatio: a.varyTubeRadiusFactor,
    // Lines that run both ways have their seeds in the middle, where nothing can be drawn.
    tailStyle: a.showSeeds && a.integrationDirection !== 'Both' ? 'Spheres' : 'None',
    headStyle: a.showHeads ? `${a.headDisplayType}s` : 'None',
    endPointRadiusSizeType: a[`${end}RadiusSizeType`],
    endPointRadiusAbsolute: a[`${end}RadiusAbsolute`],
    endPointRadiusBBox: a[`${end}RadiusBBox`],
    endPointRatio: a.headHeightRatio,
  };
}

const Streamline: StandIn = {
  name: 'Streamline',
  summary: "VisIt 2's plot of field lines. It becomes a Pseudocolor plot with an IntegralCurve operator.",
  accepts: ['vector'],
  fields: streamlineFields,
  operator: IntegralCurve.name,
  variableFor: (name) => `operators/IntegralCurve/${name}`,
  convert: (a) => ({
    plot: streamlineLooks(a),
    operator: {
      ...only(a, TRACING),
      sourceType: sameChoice(streamlineFields.sourceType, IntegralCurve.fields.sourceType, a.sourceType),
      dataValue: COLOURINGS[a.coloringMethod as 'Solid'],
      dataVariable: a.coloringVariable,
      cropBeginFlag: a.displayBeginFlag,
      cropBegin: a.displayBegin,
      cropEndFlag: a.displayEndFlag,
      cropEnd: a.displayEnd,
      cropValue: sameChoice(
        streamlineFields.referenceTypeForDisplay,
        IntegralCurve.fields.cropValue,
        a.referenceTypeForDisplay,
      ),
    },
    solidColor: a.coloringMethod === 'Solid' ? (a.singleColor as number[]) : undefined,
  }),
};

const HEIGHTS = 'scaling skewFactor minFlag min maxFlag max';
const SURFACE_LOOKS = `${HEIGHTS} legendFlag lightingFlag lineWidth invertColorTable`;

const Surface: StandIn = {
  name: 'Surface',
  summary: 'A 2D scalar as heights. It becomes a Pseudocolor plot with an Elevate operator.',
  accepts: ['scalar'],
  fields: {
    ...only<Fields[string]>(Pseudocolor.fields, SURFACE_LOOKS),
    limitsMode: Elevate.fields.limitsMode,
    colorTableName: colorTable('Default'),
    surfaceFlag: bool(true),
    wireframeFlag: bool(false),
    colorByZFlag: bool(true),
    surfaceColor: color([0, 255, 0, 255]),
    wireframeColor: color([0, 0, 0, 255]),
  },
  operator: Elevate.name,
  variableFor: (name) => name,
  convert: (a) => ({
    plot: {
      ...only(a, `${SURFACE_LOOKS} colorTableName wireframeColor`),
      limitsMode: sameChoice(Elevate.fields.limitsMode, Pseudocolor.fields.limitsMode, a.limitsMode),
      renderSurfaces: Number(a.surfaceFlag),
      renderWireframe: Number(a.wireframeFlag),
    },
    operator: { ...only(a, `${HEIGHTS} limitsMode`), useXYLimits: 'Always' },
    solidColor: a.colorByZFlag ? undefined : (a.surfaceColor as number[]),
  }),
};

export const STAND_INS = [Streamline, Surface];

export const standInNamed = (type: string): StandIn | undefined =>
  STAND_INS.find(({ name }) => name.toLowerCase() === type.toLowerCase() && !isPluginName(name));

/** The settings of the plot and its last operator, and the table that gives the plot one colour if it needs one. */
export function settingsOf(
  standIn: StandIn,
  attributes: Attributes,
): { plot: Attributes; operator: Attributes; tables: Record<string, Attributes> } {
  const { plot, operator, solidColor } = standIn.convert(attributes);
  if (!solidColor) return { plot, operator, tables: {} };
  const hex = solidColor
    .slice(0, 3)
    .map((byte) => byte.toString(16).padStart(2, '0'))
    .join('');
  const colorTableName = `solid_${hex}`;
  return {
    plot: { ...plot, colorTableName, legendFlag: false },
    operator,
    tables: { [colorTableName]: tableOfHex(`${hex} ${hex}`) },
  };
}
