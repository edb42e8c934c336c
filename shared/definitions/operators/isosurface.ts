import type { Definition } from '../definition.ts';
import { type Attributes, bool, choice, double, doubleVector, int, variable } from '../fields.ts';

const group = 'Levels';
const fromRange = (a: Attributes): boolean => a.contourMethod !== 'Value';

const fields = {
  contourNLevels: int(10, { label: 'Number', group, min: 1, max: 1000, shownWhen: (a) => a.contourMethod === 'Level' }),
  contourValue: doubleVector([], { label: 'Values', group, shownWhen: (a) => a.contourMethod === 'Value' }),
  contourPercent: doubleVector([], { label: 'Percents', group, shownWhen: (a) => a.contourMethod === 'Percent' }),
  contourMethod: choice(['Level', 'Value', 'Percent'], 'Level', { label: 'Chosen by', group }),
  minFlag: bool(false, { label: 'Fix minimum', group, shownWhen: fromRange }),
  min: double(0, { label: 'Minimum', group, shownWhen: (a) => fromRange(a) && a.minFlag === true }),
  maxFlag: bool(false, { label: 'Fix maximum', group, shownWhen: fromRange }),
  max: double(1, { label: 'Maximum', group, shownWhen: (a) => fromRange(a) && a.maxFlag === true }),
  scaling: choice(['Linear', 'Log'], 'Linear', { label: 'Scale', group, shownWhen: fromRange }),
  variable: variable('default', 'scalar', { label: 'Variable', group }),
};

export const Isosurface: Definition<typeof fields> = {
  name: 'Isosurface',
  summary: 'Keeps the surfaces, or in 2D the lines, on which a scalar has given values.',
  fields,
  interactiveDefaults: { contourNLevels: 3 },
};
