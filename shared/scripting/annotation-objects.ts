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
  string,
  stringVector,
} from '../definitions/fields.ts';
import { Annotation } from '../definitions/views/annotation.ts';
import { inert } from './settings.ts';

const shown = { visible: bool(true), active: bool(true) };
const text = Annotation.fields.texts.fields;
const { useForegroundForTextColor, textColor, fontFamily, fontBold, fontItalic } = text;
const lettering = { useForegroundForTextColor, textColor, fontFamily, fontBold, fontItalic, fontShadow: bool(false) };
const stroke = {
  useForegroundForLineColor: bool(true),
  color: color([0, 0, 0, 255]),
  opacity: int(255),
  width: int(1),
};

const undrawn = (name: string, fields: Fields): Definition => ({
  name,
  summary: `A ${name} annotation. Stored only.`,
  fields: { ...shown, ...inert(fields) },
});

export const Text2D: Definition = {
  name: 'Text2D',
  summary: 'A text over the view. $time and $cycle are replaced.',
  fields: {
    ...shown,
    ...text,
    text: string('2D text annotation'),
    ...inert({ width: double(0.25), fontShadow: bool(false) }),
  },
};

export const TimeSlider: Definition = {
  name: 'TimeSlider',
  summary: 'The time as a text over the view. Its bar is not drawn.',
  fields: {
    ...shown,
    position: doubleArray([0.01, 0.01]),
    height: double(0.05),
    text: string('Time=$time'),
    useForegroundForTextColor,
    textColor,
    ...inert({
      width: double(0.4),
      timeFormatString: string('%g'),
      startColor: color([0, 255, 255, 255]),
      endColor: color([255, 255, 255, 153]),
      timeDisplay: choice(['AllFrames', 'FramesForPlot', 'StatesForPlot', 'UserSpecified'], 'AllFrames'),
      percentComplete: double(0),
      rounded: bool(true),
      shaded: bool(true),
    }),
  },
};

export const Legend: Definition = {
  name: 'Legend',
  summary: "A plot's legend. Only `active` has an effect.",
  fields: {
    active: bool(true),
    ...inert({
      managePosition: bool(true),
      position: doubleArray([0.05, 0.9]),
      xScale: double(1),
      yScale: double(1),
      ...lettering,
      drawBoundingBox: bool(false),
      boundingBoxColor: color([0, 0, 0, 50]),
      numberFormat: string('%# -9.4g'),
      fontHeight: double(0.015),
      drawLabels: choice(['None', 'Values', 'Labels', 'Both'], 'Values'),
      drawTitle: bool(true),
      useCustomTitle: bool(false),
      customTitle: string(''),
      drawMinMax: bool(true),
      orientation: choice(['VerticalRight', 'VerticalLeft', 'HorizontalTop', 'HorizontalBottom'], 'VerticalRight'),
      controlTicks: bool(true),
      numTicks: int(5),
      minMaxInclusive: bool(true),
      suppliedValues: doubleVector([]),
      suppliedLabels: stringVector([]),
    }),
  },
};

/** What CreateAnnotationObject makes. */
export const ANNOTATION_OBJECTS: Definition[] = [
  Text2D,
  TimeSlider,
  undrawn('Text3D', {
    position: doubleArray([0, 0, 0]),
    text: string('3D text annotation'),
    useForegroundForTextColor,
    textColor,
    heightMode: choice(['Fixed', 'Relative'], 'Relative'),
    relativeHeight: double(0.03),
    fixedHeight: double(1),
    preserveOrientation: bool(true),
    rotations: doubleArray([0, 0, 0]),
  }),
  undrawn('Image', {
    position: doubleArray([0, 0]),
    image: string(''),
    transparencyColor: intArray([0, 0, 0]),
    useTransparencyColor: bool(false),
    width: double(100),
    height: double(100),
    maintainAspectRatio: bool(true),
    opacity: int(255),
  }),
  undrawn('Line2D', {
    position: doubleArray([0.5, 0.5]),
    position2: doubleArray([0.75, 0.75]),
    ...stroke,
    beginArrow: int(0),
    endArrow: int(0),
  }),
  undrawn('Line3D', {
    point1: doubleArray([0, 0, 0]),
    point2: doubleArray([1, 1, 1]),
    ...stroke,
    lineType: choice(['LINE', 'TUBE'], 'LINE'),
    tubeQuality: choice(['LOW', 'MEDIUM', 'HIGH'], 'MEDIUM'),
    tubeRadius: double(0.0363),
    ...Object.fromEntries(
      ['arrow1', 'arrow2'].flatMap((end) => [
        [end, bool(false)],
        [`${end}Resolution`, int(16)],
        [`${end}Radius`, double(0.036)],
        [`${end}Height`, double(0.1)],
      ]),
    ),
  }),
];
