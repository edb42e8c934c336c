import type { Definition } from '../definition.ts';
import { type AttributesOf, bool, choice, color, double, doubleArray, int, intArray, string } from '../fields.ts';
import { object, objectList } from '../nested-fields.ts';
import { NO_EFFECT, when } from '../plots/common-fields.ts';

const VIEW = { effect: 'view' } as const;
const LABELS = { group: 'Labels', effect: 'view' } as const;
const BACKGROUND = { group: 'Background', effect: 'view' } as const;
const gradient = { ...BACKGROUND, shownWhen: when('backgroundMode', 'Gradient') };
const FAMILIES = ['Arial', 'Courier', 'Times'] as const;
const TICK_LOCATIONS = ['Inside', 'Outside', 'Both'] as const;

const font = object(
  'FontAttributes',
  {
    font: choice(FAMILIES, 'Arial', VIEW),
    scale: double(1, { ...VIEW, min: 0 }),
    useForegroundColor: bool(true, VIEW),
    color: color([0, 0, 0, 255], VIEW),
    bold: bool(false, VIEW),
    italic: bool(false, VIEW),
  },
  VIEW,
);

const axisFields = {
  title: object(
    'AxisTitles',
    {
      visible: bool(true, VIEW),
      font,
      userTitle: bool(false, { label: 'Own title', ...VIEW }),
      userUnits: bool(false, { label: 'Own units', ...VIEW }),
      title: string('', { label: 'Title', ...VIEW, shownWhen: when('userTitle', true) }),
      units: string('', { label: 'Units', ...VIEW, shownWhen: when('userUnits', true) }),
    },
    { label: 'Title', ...VIEW },
  ),
  label: object('AxisLabels', { visible: bool(true, VIEW), font, scaling: int(0, NO_EFFECT) }, VIEW),
  tickMarks: object(
    'AxisTickMarks',
    {
      visible: bool(true, VIEW),
      majorMinimum: double(0, VIEW),
      majorMaximum: double(1, VIEW),
      minorSpacing: double(0.02, NO_EFFECT),
      majorSpacing: double(0.2, VIEW),
    },
    VIEW,
  ),
  grid: bool(false, { label: 'Grid', ...VIEW }),
};

const axis = (label: string): ReturnType<typeof object<typeof axisFields>> =>
  object('AxisAttributes', axisFields, { label, ...VIEW });

const axesBasics = {
  visible: bool(true, { label: 'Axes', ...VIEW }),
  autoSetTicks: bool(true, VIEW),
  autoSetScaling: bool(true, NO_EFFECT),
  lineWidth: int(0, { ...VIEW, min: 0, max: 20 }),
};

/** VisIt's Text2D annotation object. */
const textFields = {
  text: string('', { label: 'Text', help: '$time and $cycle are replaced.', ...VIEW }),
  position: doubleArray([0.5, 0.5], { label: 'Lower left corner', help: 'As fractions of the view.', ...VIEW }),
  height: double(0.03, { label: 'Height', ...VIEW, min: 0, max: 1 }),
  useForegroundForTextColor: bool(true, { label: 'Foreground colour', ...VIEW }),
  textColor: color([0, 0, 0, 255], { label: 'Colour', ...VIEW, shownWhen: when('useForegroundForTextColor', false) }),
  fontFamily: choice(FAMILIES, 'Arial', { label: 'Font', ...VIEW }),
  fontBold: bool(false, { label: 'Bold', ...VIEW }),
  fontItalic: bool(false, { label: 'Italic', ...VIEW }),
};

const fields = {
  axes2D: object(
    'Axes2D',
    {
      ...axesBasics,
      tickLocation: choice(TICK_LOCATIONS, 'Outside', VIEW),
      tickAxes: choice(['Off', 'Bottom', 'Left', 'BottomLeft', 'All'], 'BottomLeft', VIEW),
      xAxis: axis('x axis'),
      yAxis: axis('y axis'),
    },
    { label: '2D axes', group: '2D axes', ...VIEW },
  ),
  axes3D: object(
    'Axes3D',
    {
      ...axesBasics,
      tickLocation: choice(TICK_LOCATIONS, 'Inside', NO_EFFECT),
      axesType: choice(
        ['ClosestTriad', 'FurthestTriad', 'OutsideEdges', 'StaticTriad', 'StaticEdges'],
        'ClosestTriad',
        NO_EFFECT,
      ),
      triadFlag: bool(true, { label: 'Triad', ...VIEW }),
      bboxFlag: bool(true, { label: 'Bounding box', ...VIEW }),
      xAxis: axis('x axis'),
      yAxis: axis('y axis'),
      zAxis: axis('z axis'),
      setBBoxLocation: bool(false, VIEW),
      bboxLocation: doubleArray([0, 1, 0, 1, 0, 1], VIEW),
      triadColor: intArray([0, 0, 0], NO_EFFECT),
      triadLineWidth: double(0, NO_EFFECT),
      triadFont: int(0, NO_EFFECT),
      triadBold: bool(true, NO_EFFECT),
      triadItalic: bool(true, NO_EFFECT),
      triadSetManually: bool(false, NO_EFFECT),
    },
    { label: '3D axes', group: '3D axes', ...VIEW },
  ),
  userInfoFlag: bool(true, NO_EFFECT),
  userInfoFont: { ...font, ...NO_EFFECT },
  databaseInfoFlag: bool(true, { label: 'File name and time', ...LABELS }),
  timeInfoFlag: bool(true, { label: 'Time', ...LABELS, shownWhen: when('databaseInfoFlag', true) }),
  databaseInfoFont: font,
  databaseInfoExpansionMode: choice(['File', 'Directory', 'Full', 'Smart', 'SmartDirectory'], 'File', {
    ...VIEW,
    unsupported: ['Smart', 'SmartDirectory'],
  }),
  databaseInfoTimeScale: double(1, { label: 'Time scale', ...LABELS }),
  databaseInfoTimeOffset: double(0, { label: 'Time offset', ...LABELS }),
  legendInfoFlag: bool(true, { label: 'Legends', ...LABELS }),
  backgroundColor: color([255, 255, 255, 255], { label: 'Background', ...BACKGROUND }),
  foregroundColor: color([0, 0, 0, 255], { label: 'Foreground', ...BACKGROUND }),
  gradientBackgroundStyle: choice(['TopToBottom', 'BottomToTop', 'LeftToRight', 'RightToLeft', 'Radial'], 'Radial', {
    label: 'Direction',
    ...gradient,
  }),
  gradientColor1: color([0, 0, 255, 255], { label: 'From', ...gradient }),
  gradientColor2: color([0, 0, 0, 255], { label: 'To', ...gradient }),
  backgroundMode: choice(['Solid', 'Gradient', 'Image', 'ImageSphere'], 'Solid', {
    label: 'Style',
    ...BACKGROUND,
    unsupported: ['Image', 'ImageSphere'],
  }),
  backgroundImage: string('', NO_EFFECT),
  imageRepeatX: int(1, NO_EFFECT),
  imageRepeatY: int(1, NO_EFFECT),
  axesArray: object(
    'AxesArray',
    { ...axesBasics, ticksVisible: bool(true), axes: object('AxisAttributes', axisFields) },
    NO_EFFECT,
  ),
  /** Ours: VisIt keeps its text objects apart, and passes over this field. */
  texts: objectList('Text2D', textFields, { label: 'Text', group: 'Text', ...VIEW }),
};

export type AnnotationAttributes = AttributesOf<typeof fields>;
export type AxisAttributes = AttributesOf<typeof axisFields>;
export type FontAttributes = typeof font.default;

export const Annotation: Definition<typeof fields> = {
  name: 'Annotation',
  summary: 'The background, axes and labels of a view.',
  fields,
};
