import type { Definition } from '../definition.ts';
import { bool, choice, double, int, variable } from '../fields.ts';
import { NO_EFFECT, when } from '../plots/common-fields.ts';

const tubeFields = {
  scaleByVarFlag: bool(false, { label: 'Radius from a variable' }),
  tubeRadiusType: choice(['FractionOfBBox', 'Absolute'], 'FractionOfBBox', {
    label: 'Radius as',
    help: "A fraction is one of the diagonal of the source's box.",
  }),
  radiusFractionBBox: double(0.01, { label: 'Radius', min: 0, shownWhen: when('tubeRadiusType', 'FractionOfBBox') }),
  radiusAbsolute: double(1, { label: 'Radius', min: 0, shownWhen: when('tubeRadiusType', 'Absolute') }),
  scaleVariable: variable('default', 'scalar', { label: 'Times', shownWhen: when('scaleByVarFlag', true) }),
  fineness: int(5, { label: 'Sides', min: 3, max: 200 }),
  capping: bool(false, { label: 'Close the ends' }),
};

export const Tube: Definition<typeof tubeFields> = {
  name: 'Tube',
  summary: 'Turns lines, such as field lines or edges, into tubes.',
  fields: tubeFields,
  interactiveDefaults: { radiusFractionBBox: 0.003, fineness: 10 },
};

const edgeFields = { dummy: bool(true, NO_EFFECT) };

export const Edge: Definition<typeof edgeFields> = {
  name: 'Edge',
  summary: 'Keeps only the edges of the zones, as lines.',
  fields: edgeFields,
};
