import type { PlotDefinition } from '../definition.ts';
import { bool, choice, color, double, int, string } from '../fields.ts';
import { COLOUR, legendFlag, lineWidth, NO_EFFECT, when } from './common-fields.ts';

const POINTS = { group: 'Points', effect: 'view', shownWhen: when('showPoints', true) } as const;
const POLAR = { group: 'Coordinates', effect: 'view', shownWhen: when('polarToCartesian', true) } as const;

const fields = {
  showLines: bool(true, { label: 'Line', group: 'Lines', effect: 'view' }),
  lineWidth,
  showPoints: bool(false, { label: 'Points', group: 'Points', effect: 'view' }),
  symbol: choice(['Point', 'TriangleUp', 'TriangleDown', 'Square', 'Circle', 'Plus', 'X'], 'Point', {
    label: 'Symbol',
    ...POINTS,
  }),
  pointSize: double(5, { label: 'Size (pixels)', ...POINTS, min: 0, max: 100 }),
  pointFillMode: choice(['Static', 'Dynamic'], 'Static', NO_EFFECT),
  pointStride: int(1, { label: 'Stride', ...POINTS, min: 1 }),
  symbolDensity: int(50, NO_EFFECT),
  curveColorSource: choice(['Cycle', 'Custom'], 'Cycle', { label: 'Colour from', ...COLOUR }),
  curveColor: color([0, 0, 0, 255], { label: 'Colour', ...COLOUR, shownWhen: when('curveColorSource', 'Custom') }),
  showLegend: legendFlag,
  showLabels: bool(true, NO_EFFECT),
  designator: string('', { label: 'Name in the legend', ...COLOUR }),
  doBallTimeCue: bool(false, NO_EFFECT),
  ballTimeCueColor: color([0, 0, 0, 255], NO_EFFECT),
  timeCueBallSize: double(0.01, NO_EFFECT),
  doLineTimeCue: bool(false, NO_EFFECT),
  lineTimeCueColor: color([0, 0, 0, 255], NO_EFFECT),
  lineTimeCueWidth: int(0, NO_EFFECT),
  doCropTimeCue: bool(false, NO_EFFECT),
  timeForTimeCue: double(0, NO_EFFECT),
  fillMode: choice(['NoFill', 'Solid', 'HorizontalGradient', 'VerticalGradient'], 'NoFill', {
    label: 'Fill',
    ...COLOUR,
  }),
  fillColor1: color([255, 0, 0, 255], { label: 'Fill colour', ...COLOUR, shownWhen: (a) => a.fillMode !== 'NoFill' }),
  fillColor2: color([255, 100, 100, 255], {
    label: 'Fades to',
    ...COLOUR,
    shownWhen: when('fillMode', 'HorizontalGradient', 'VerticalGradient'),
  }),
  polarToCartesian: bool(false, { label: 'Polar', group: 'Coordinates', effect: 'view' }),
  polarCoordinateOrder: choice(['R_Theta', 'Theta_R'], 'R_Theta', { label: 'Order', ...POLAR }),
  angleUnits: choice(['Radians', 'Degrees'], 'Radians', { label: 'Angle in', ...POLAR }),
};

export const Curve: PlotDefinition<typeof fields> = {
  name: 'Curve',
  summary: 'Draws y against x in a chart.',
  accepts: ['curve'],
  fields,
  interactiveDefaults: { lineWidth: 1 },
};
