import { colorControlPointListFields } from '../../color/control-points.ts';
import { LEVELS } from '../../color/default-tables.ts';
import type { PlotDefinition } from '../definition.ts';
import { byteVector } from '../fields.ts';
import { object } from '../nested-fields.ts';
import { Isosurface } from '../operators/isosurface.ts';
import { multiColor, NO_EFFECT, setColorFields, wireframe } from './common-fields.ts';

const levels = Isosurface.fields;

const fields = {
  defaultPalette: object('ColorControlPointList', colorControlPointListFields, { default: LEVELS, ...NO_EFFECT }),
  changedColors: byteVector([], NO_EFFECT),
  ...setColorFields,
  contourMethod: levels.contourMethod,
  contourNLevels: levels.contourNLevels,
  contourValue: levels.contourValue,
  contourPercent: levels.contourPercent,
  multiColor,
  minFlag: levels.minFlag,
  maxFlag: levels.maxFlag,
  min: levels.min,
  max: levels.max,
  scaling: levels.scaling,
  wireframe,
};

export const Contour: PlotDefinition<typeof fields> = {
  name: 'Contour',
  summary: 'Draws the surfaces, or in 2D the lines, on which a scalar has given values.',
  accepts: ['scalar'],
  fields,
  interactiveDefaults: { colorType: 'ColorByColorTable', colorTableName: 'tableau', contourNLevels: 5, lineWidth: 1 },
};
