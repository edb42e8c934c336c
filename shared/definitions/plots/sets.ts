import type { PlotDefinition } from '../definition.ts';
import { bool, color, double, int, stringVector } from '../fields.ts';
import { COLOUR, multiColor, NO_EFFECT, pointFields, setColorFields, when, wireframe } from './common-fields.ts';

const colors = { ...setColorFields, multiColor };

const drawing = {
  opacity: double(1, { label: 'Opacity', ...COLOUR, min: 0, max: 1 }),
  wireframe,
  drawInternal: bool(false, { label: 'Show inner faces', group: 'Faces' }),
  smoothingLevel: int(0, NO_EFFECT),
  ...pointFields,
};

const interactiveDefaults = { colorType: 'ColorByColorTable', colorTableName: 'tableau' };

const filledBoundaryFields = {
  ...colors,
  boundaryNames: stringVector([], NO_EFFECT),
  ...drawing,
  cleanZonesOnly: bool(false, { label: 'Leave mixed zones whole', group: 'Faces' }),
  mixedColor: color([255, 255, 255, 255], {
    label: 'Mixed zones',
    group: 'Faces',
    effect: 'view',
    shownWhen: when('cleanZonesOnly', true),
  }),
};

export const FilledBoundary: PlotDefinition<typeof filledBoundaryFields> = {
  name: 'FilledBoundary',
  summary: 'Gives each material its own colour.',
  accepts: ['material'],
  fields: filledBoundaryFields,
  interactiveDefaults,
};

const subsetFields = { ...colors, subsetNames: stringVector([], NO_EFFECT), ...drawing };

export const Subset: PlotDefinition<typeof subsetFields> = {
  name: 'Subset',
  summary: 'Gives each domain or refinement level its own colour.',
  accepts: ['mesh'],
  fields: subsetFields,
  interactiveDefaults,
};

const { opacity, smoothingLevel } = drawing;
const boundaryFields = {
  ...colors,
  boundaryNames: filledBoundaryFields.boundaryNames,
  opacity,
  wireframe,
  smoothingLevel,
};

export const Boundary: PlotDefinition<typeof boundaryFields> = {
  name: 'Boundary',
  summary: 'Draws where materials meet.',
  accepts: ['material'],
  fields: boundaryFields,
  interactiveDefaults,
};
