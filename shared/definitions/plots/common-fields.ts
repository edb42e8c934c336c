import { type Attributes, bool, byteArray, choice, color, colorTable, double, int, variable } from '../fields.ts';
import { object, objectList } from '../nested-fields.ts';

export const NO_EFFECT = { effect: 'none' } as const;
export const DATA = { group: 'Data', effect: 'view' } as const;
export const COLOUR = { group: 'Colour', effect: 'view' } as const;
const POINTS = { group: 'Points', effect: 'view' } as const;

export const when =
  (name: string, ...values: unknown[]) =>
  (attributes: Attributes): boolean =>
    values.includes(attributes[name]);

const sizedInPixels = when('pointType', 'Point', 'Sphere');

/** How the plots that can show a point mesh draw its points. */
export const pointFields = {
  pointSize: double(0.05, { label: 'Size', ...POINTS, min: 0, shownWhen: (a) => !sizedInPixels(a) }),
  pointType: choice(
    ['Box', 'Axis', 'Icosahedron', 'Octahedron', 'Tetrahedron', 'SphereGeometry', 'Point', 'Sphere'],
    'Point',
    { label: 'Shape', ...POINTS },
  ),
  pointSizeVarEnabled: bool(false, NO_EFFECT),
  pointSizeVar: variable('default', 'scalar', NO_EFFECT),
  pointSizePixels: int(2, { label: 'Size (pixels)', ...POINTS, min: 1, max: 100, shownWhen: sizedInPixels }),
};

export const lineWidth = int(0, {
  label: 'Line width',
  help: '0 is one pixel.',
  group: 'Lines',
  effect: 'view',
  min: 0,
  max: 20,
});
export const legendFlag = bool(true, { label: 'Legend', ...COLOUR });
export const lightingFlag = bool(true, { label: 'Lighting', ...COLOUR });
export const scaling = choice(['Linear', 'Log', 'Skew'], 'Linear', { label: 'Scale', ...DATA });
export const skewFactor = double(1, { label: 'Skew factor', ...DATA, shownWhen: when('scaling', 'Skew') });

export const minFlag = bool(false, { label: 'Fix minimum', ...DATA });
export const min = double(0, { label: 'Minimum', ...DATA, shownWhen: when('minFlag', true) });
export const maxFlag = bool(false, { label: 'Fix maximum', ...DATA });
export const max = double(1, { label: 'Maximum', ...DATA, shownWhen: when('maxFlag', true) });

export const LIMITS_OUT_OF_ORDER = 'The minimum must be below the maximum.';
export const limitsProblem = (a: Attributes): string | undefined =>
  a.minFlag && a.maxFlag && Number(a.min) >= Number(a.max) ? LIMITS_OUT_OF_ORDER : undefined;

const byTable = when('colorType', 'ColorByColorTable');

/** For the plots that give each level, material or domain its own colour. */
export const setColorFields = {
  colorType: choice(['ColorBySingleColor', 'ColorByMultipleColors', 'ColorByColorTable'], 'ColorByMultipleColors', {
    label: 'Colour by',
    ...COLOUR,
  }),
  colorTableName: colorTable('Default', { label: 'Colour table', ...COLOUR, shownWhen: byTable }),
  invertColorTable: bool(false, { label: 'Invert', ...COLOUR, shownWhen: byTable }),
  legendFlag,
  lineWidth,
  singleColor: color([255, 0, 0, 255], {
    label: 'Colour',
    ...COLOUR,
    shownWhen: when('colorType', 'ColorBySingleColor'),
  }),
};

/** Sets beyond the end of the list take their colour from `levels`. */
export const multiColor = object(
  'ColorAttributeList',
  { colors: objectList('ColorAttribute', { color: byteArray([0, 0, 0, 255]) }) },
  { effect: 'view' },
);

export const wireframe = bool(false, { label: 'Outlines only', group: 'Lines', effect: 'view' });
