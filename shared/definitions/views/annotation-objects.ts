import type { Definition } from '../definition.ts';
import { type Attributes, bool, choice, color, double, doubleArray, int, intArray, string } from '../fields.ts';
import { NO_EFFECT, when } from '../plots/common-fields.ts';
import { letteringFields, textColorFields, VIEW } from './lettering.ts';

const FRACTIONS = { help: 'As fractions of the view, from its lower left.', ...VIEW } as const;
const FRACTION = { ...VIEW, min: 0, max: 1 } as const;
const CORNER = { label: 'Lower left corner', ...FRACTIONS } as const;
const TEXT = { label: 'Text', help: '$time and $cycle are replaced; $time%.2f$ gives a format.', ...VIEW } as const;
const OPACITY = int(255, { label: 'Opacity', ...VIEW, min: 0, max: 255 });
const ARROWS = ['None', 'Line', 'Solid'] as const;

/** `active` is the selection in VisIt's own list of objects, which no picture shows. */
const shown = { visible: bool(true, VIEW), active: bool(true, VIEW) };

const stroke = {
  width: int(0, { label: 'Width', help: '0 is one pixel.', ...VIEW, min: 0, max: 100 }),
  useForegroundForLineColor: bool(true, { label: 'Usual colour', ...VIEW }),
  color: color([0, 0, 0, 255], { label: 'Colour', ...VIEW, shownWhen: when('useForegroundForLineColor', false) }),
  opacity: OPACITY,
};

export const Text2D = {
  name: 'Text2D',
  summary: 'A text over the view.',
  fields: {
    ...shown,
    text: string('2D text annotation', TEXT),
    position: doubleArray([0.5, 0.5], CORNER),
    height: double(0.03, { label: 'Height', ...FRACTION }),
    width: double(0.25, NO_EFFECT),
    ...letteringFields,
  },
  interactiveDefaults: { text: 'Text', position: [0.45, 0.92], height: 0.04 },
} satisfies Definition;

export const TimeSlider = {
  name: 'TimeSlider',
  summary: 'A bar that fills as the steps go by, with the time beneath it.',
  fields: {
    ...shown,
    text: string('Time=$time', TEXT),
    timeFormatString: string('%g', { label: 'Time format', help: 'As for printf, such as %.2f.', ...VIEW }),
    position: doubleArray([0.01, 0.01], CORNER),
    width: double(0.4, { label: 'Width', ...FRACTION }),
    height: double(0.05, { label: 'Height', ...FRACTION }),
    ...textColorFields,
    startColor: color([0, 255, 255, 255], { label: 'Elapsed', ...VIEW }),
    endColor: color([255, 255, 255, 153], { label: 'Remaining', ...VIEW }),
    timeDisplay: choice(['AllFrames', 'FramesForPlot', 'StatesForPlot', 'UserSpecified'], 'AllFrames', VIEW),
    percentComplete: double(0, { ...VIEW, min: 0, max: 100 }),
    rounded: bool(true, { label: 'Rounded', ...VIEW }),
    shaded: bool(true, { label: 'Shaded', ...VIEW }),
  },
  interactiveDefaults: {
    text: 't = $time',
    position: [0.7, 0.03],
    width: 0.27,
    height: 0.07,
    startColor: [63, 134, 224, 255],
    endColor: [128, 128, 128, 50],
    shaded: false,
  },
} satisfies Definition;

export const Text3D = {
  name: 'Text3D',
  summary: 'A text among the plots, which can hide it.',
  fields: {
    ...shown,
    text: string('3D text annotation', TEXT),
    position: doubleArray([0, 0, 0], { label: 'Start', ...VIEW }),
    heightMode: choice(['Fixed', 'Relative'], 'Relative', { label: 'Height is', ...VIEW }),
    relativeHeight: double(0.03, {
      label: 'Height',
      help: "As a fraction of the plots' diagonal.",
      ...FRACTION,
      shownWhen: when('heightMode', 'Relative'),
    }),
    fixedHeight: double(1, { label: 'Height', ...VIEW, min: 0, shownWhen: when('heightMode', 'Fixed') }),
    preserveOrientation: bool(false, { label: 'Face the camera', ...VIEW }),
    rotations: doubleArray([0, 0, 0], { label: 'Rotations', help: 'Degrees, applied about y, x and then z.', ...VIEW }),
    ...textColorFields,
  },
  interactiveDefaults: { text: 'Text', preserveOrientation: true },
} satisfies Definition;

export const Image = {
  name: 'Image',
  summary: 'A PNG, JPEG or BMP file of this computer, over the view.',
  fields: {
    ...shown,
    image: string('', { label: 'File', help: 'The path of a PNG, JPEG or BMP file on this computer.', ...VIEW }),
    position: doubleArray([0, 0], CORNER),
    maintainAspectRatio: bool(true, { label: 'Keep its shape', ...VIEW }),
    width: double(100, { label: 'Width, %', ...VIEW, min: 0 }),
    height: double(100, { label: 'Height, %', ...VIEW, min: 0 }),
    opacity: OPACITY,
    useTransparencyColor: bool(false, { label: 'Clear one colour', ...VIEW }),
    transparencyColor: intArray([0, 0, 0], {
      label: 'Red, green, blue',
      ...VIEW,
      shownWhen: when('useTransparencyColor', true),
    }),
  },
  onAssign: (name, a): Attributes | undefined =>
    a.maintainAspectRatio && (name === 'width' || name === 'height') ? { width: a[name], height: a[name] } : undefined,
} satisfies Definition;

export const Line2D = {
  name: 'Line2D',
  summary: 'A line or an arrow over the view.',
  fields: {
    ...shown,
    position: doubleArray([0.25, 0.25], { label: 'From', ...FRACTIONS }),
    position2: doubleArray([0.75, 0.75], { label: 'To', ...FRACTIONS }),
    beginArrow: choice(ARROWS, 'None', { label: 'Head at the start', ...VIEW }),
    endArrow: choice(ARROWS, 'None', { label: 'Head at the end', ...VIEW }),
    ...stroke,
  },
  interactiveDefaults: { position: [0.8, 0.8], position2: [0.65, 0.65], width: 1, endArrow: 'Solid' },
} satisfies Definition;

const ofHead = (end: string, label: string) => ({ label, ...VIEW, min: 0, shownWhen: when(end, true) }) as const;
const SIDES = int(16, { ...VIEW, min: 1, max: 256 });

export const Line3D = {
  name: 'Line3D',
  summary: 'A line, tube or arrow among the plots, which can hide it.',
  fields: {
    ...shown,
    point1: doubleArray([0, 0, 0], { label: 'From', ...VIEW }),
    point2: doubleArray([1, 1, 1], { label: 'To', ...VIEW }),
    lineType: choice(['LINE', 'TUBE'], 'LINE', { label: 'Style', ...VIEW }),
    tubeQuality: choice(['LOW', 'MEDIUM', 'HIGH'], 'MEDIUM', VIEW),
    tubeRadius: double(0.0363, { label: 'Radius', ...VIEW, min: 0, shownWhen: when('lineType', 'TUBE') }),
    ...stroke,
    arrow1: bool(false, { label: 'Head at the start', ...VIEW }),
    arrow1Resolution: SIDES,
    arrow1Radius: double(0.036, ofHead('arrow1', 'Radius')),
    arrow1Height: double(0.1, ofHead('arrow1', 'Length')),
    arrow2: bool(false, { label: 'Head at the end', ...VIEW }),
    arrow2Resolution: SIDES,
    arrow2Radius: double(0.036, ofHead('arrow2', 'Radius')),
    arrow2Height: double(0.1, ofHead('arrow2', 'Length')),
  },
  interactiveDefaults: { lineType: 'TUBE', arrow2: true },
} satisfies Definition;

/** What CreateAnnotationObject makes, by the field of a view's annotation that lists them. */
export const OBJECT_KINDS = {
  texts: Text2D,
  timeSliders: TimeSlider,
  lines2D: Line2D,
  images: Image,
  texts3D: Text3D,
  lines3D: Line3D,
};

export type ObjectKind = keyof typeof OBJECT_KINDS;
export const ANNOTATION_OBJECTS: Definition[] = Object.values(OBJECT_KINDS);
