import type { Definition } from '../definition.ts';
import {
  type AttributesOf,
  bool,
  choice,
  color,
  double,
  doubleArray,
  doubleVector,
  int,
  string,
  stringVector,
} from '../fields.ts';
import { when } from '../plots/common-fields.ts';
import { letteringFields, VIEW } from './lettering.ts';

const PLACE = { group: 'Place', ...VIEW } as const;
const LABELS = { group: 'Labels', ...VIEW } as const;
const LOOK = { group: 'Look', ...VIEW } as const;
const even = { ...LABELS, shownWhen: when('controlTicks', true) };
const supplied = { ...LABELS, shownWhen: when('controlTicks', false) };

const lettering = Object.fromEntries(
  Object.entries(letteringFields).map(([name, field]) => [name, { ...field, ...LOOK }]),
) as typeof letteringFields;

const fields = {
  active: bool(true, VIEW),
  managePosition: bool(true, { label: 'In the left column', ...PLACE }),
  position: doubleArray([0.05, 0.9], {
    label: 'Upper left corner',
    help: 'As fractions of the view, from its lower left.',
    ...PLACE,
    shownWhen: when('managePosition', false),
  }),
  orientation: choice(['VerticalRight', 'VerticalLeft', 'HorizontalTop', 'HorizontalBottom'], 'VerticalRight', {
    label: 'Bar and labels',
    ...PLACE,
  }),
  xScale: double(1, { label: 'Width scale', ...PLACE, min: 0, max: 10 }),
  yScale: double(1, { label: 'Height scale', ...PLACE, min: 0, max: 10 }),
  drawTitle: bool(true, { label: 'Title', ...LABELS }),
  useCustomTitle: bool(false, { label: 'Own title', ...LABELS, shownWhen: when('drawTitle', true) }),
  customTitle: string('', { label: 'Title text', ...LABELS, shownWhen: when('useCustomTitle', true) }),
  numberFormat: string('%# -9.4g', {
    label: 'Number format',
    help: 'As for printf, such as %.2f or %.1e. Empty chooses the digits to suit.',
    ...LABELS,
  }),
  drawMinMax: bool(true, { label: 'Range of the data', ...LABELS }),
  drawLabels: choice(['None', 'Values', 'Labels', 'Both'], 'Values', { label: 'At each tick', ...LABELS }),
  controlTicks: bool(true, { label: 'Automatic ticks', ...LABELS }),
  numTicks: int(5, { label: 'Ticks', ...even, min: 0, max: 100 }),
  minMaxInclusive: bool(true, { label: 'Ticks at the ends', ...even }),
  suppliedValues: doubleVector([], { label: 'Tick values', ...supplied }),
  suppliedLabels: stringVector([], { label: 'Tick labels', ...supplied }),
  fontHeight: double(0.015, { label: 'Text height', help: 'As a fraction of the view.', ...LOOK, min: 0, max: 0.2 }),
  ...lettering,
  drawBoundingBox: bool(false, { label: 'Box', ...LOOK }),
  boundingBoxColor: color([0, 0, 0, 50], { label: 'Box colour', ...LOOK, shownWhen: when('drawBoundingBox', true) }),
};

export type LegendAttributes = AttributesOf<typeof fields>;

export const Legend: Definition<typeof fields> = {
  name: 'Legend',
  summary: "A plot's legend. Its size, ticks and numbers are Farglass's own until their fields are set.",
  fields,
};

/** The field that turns a plot's legend on and off, if it has one. */
export const legendSwitch = (attributes: object): string | undefined =>
  ['legendFlag', 'useLegend', 'showLegend'].find((name) => name in attributes);
