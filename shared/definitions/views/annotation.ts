import type { Definition } from '../definition.ts';
import {
  type AttributesOf,
  bool,
  choice,
  color,
  double,
  doubleArray,
  type Fields,
  int,
  intArray,
  string,
} from '../fields.ts';
import { object, objectList } from '../nested-fields.ts';
import { NO_EFFECT, when } from '../plots/common-fields.ts';
import { Image, Line2D, Line3D, Text2D, Text3D, TimeSlider } from './annotation-objects.ts';
import { FAMILIES, VIEW } from './lettering.ts';

const LABELS = { group: 'Labels', effect: 'view' } as const;
const BACKGROUND = { group: 'Background', effect: 'view' } as const;
const gradient = { ...BACKGROUND, shownWhen: when('backgroundMode', 'Gradient') };
const tiled = { ...BACKGROUND, shownWhen: when('backgroundMode', 'Image') };
const TICK_LOCATIONS = ['Inside', 'Outside', 'Both'] as const;

export const font = object(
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
  label: object('AxisLabels', { visible: bool(true, VIEW), font, scaling: int(0, VIEW) }, VIEW),
  tickMarks: object(
    'AxisTickMarks',
    {
      visible: bool(true, VIEW),
      majorMinimum: double(0, VIEW),
      majorMaximum: double(1, VIEW),
      minorSpacing: double(0.02, VIEW),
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
  autoSetScaling: bool(true, VIEW),
  lineWidth: int(0, { ...VIEW, min: 0, max: 20 }),
};

const visitFields = {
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
      tickLocation: choice(TICK_LOCATIONS, 'Inside', VIEW),
      axesType: choice(
        ['ClosestTriad', 'FurthestTriad', 'OutsideEdges', 'StaticTriad', 'StaticEdges'],
        'ClosestTriad',
        VIEW,
      ),
      triadFlag: bool(true, { label: 'Triad', ...VIEW }),
      bboxFlag: bool(true, { label: 'Bounding box', ...VIEW }),
      xAxis: axis('x axis'),
      yAxis: axis('y axis'),
      zAxis: axis('z axis'),
      setBBoxLocation: bool(false, VIEW),
      bboxLocation: doubleArray([0, 1, 0, 1, 0, 1], VIEW),
      triadColor: intArray([0, 0, 0], VIEW),
      triadLineWidth: double(0, VIEW),
      triadFont: int(0, VIEW),
      triadBold: bool(true, VIEW),
      triadItalic: bool(true, VIEW),
      triadSetManually: bool(false, VIEW),
    },
    { label: '3D axes', group: '3D axes', ...VIEW },
  ),
  userInfoFlag: bool(true, { help: 'The name is drawn only once `userInfoFont` is changed.', ...VIEW }),
  userInfoFont: font,
  databaseInfoFlag: bool(true, { label: 'File name and time', ...LABELS }),
  timeInfoFlag: bool(true, { label: 'Time', ...LABELS, shownWhen: when('databaseInfoFlag', true) }),
  databaseInfoFont: font,
  databaseInfoExpansionMode: choice(['File', 'Directory', 'Full', 'Smart', 'SmartDirectory'], 'File', VIEW),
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
    unsupported: ['ImageSphere'],
  }),
  backgroundImage: string('', {
    label: 'File',
    help: 'The path of a PNG, JPEG or BMP file on this computer.',
    ...tiled,
  }),
  imageRepeatX: int(1, { label: 'Copies across', ...tiled }),
  imageRepeatY: int(1, { label: 'Copies down', ...tiled }),
  axesArray: object(
    'AxesArray',
    { ...axesBasics, ticksVisible: bool(true), axes: object('AxisAttributes', axisFields) },
    NO_EFFECT,
  ),
};

const name = string('', VIEW);

const listOf = <Table extends Fields>(
  kind: Definition<Table>,
): ReturnType<typeof objectList<Table & { name: typeof name }>> =>
  objectList(kind.name, { ...kind.fields, name }, VIEW);

/** The rest are ours: VisIt keeps its annotation objects apart, and passes over these fields. */
const fields = {
  ...visitFields,
  userName: string('', VIEW),
  texts: listOf(Text2D),
  timeSliders: listOf(TimeSlider),
  lines2D: listOf(Line2D),
  images: listOf(Image),
  texts3D: listOf(Text3D),
  lines3D: listOf(Line3D),
};

export type AnnotationAttributes = AttributesOf<typeof fields>;
export type AxisAttributes = AttributesOf<typeof axisFields>;
export type FontAttributes = typeof font.default;

export const Annotation: Definition<typeof fields> = {
  name: 'Annotation',
  summary: 'The background, axes and labels of a view.',
  fields,
};

/** Scripts reach the rest as annotation objects. */
export const ScriptAnnotation: Definition = { ...Annotation, fields: visitFields };
