import type { PlotDefinition } from '../definition.ts';
import { bool, choice, color, colorTable, double, int } from '../fields.ts';
import { pointFields } from './point-fields.ts';

const data = { group: 'Data', effect: 'view' } as const;
const colour = { group: 'Colour', effect: 'view' } as const;

const fields = {
  scaling: choice(['Linear', 'Log', 'Skew'], 'Linear', { label: 'Scale', ...data }),
  skewFactor: double(1, { label: 'Skew factor', ...data, shownWhen: (a) => a.scaling === 'Skew' }),
  limitsMode: choice(['OriginalData', 'ActualData'], 'OriginalData', { label: 'Limits from', ...data }),
  minFlag: bool(false, { label: 'Fix minimum', ...data }),
  min: double(0, { label: 'Minimum', ...data, shownWhen: (a) => a.minFlag === true }),
  maxFlag: bool(false, { label: 'Fix maximum', ...data }),
  max: double(1, { label: 'Maximum', ...data, shownWhen: (a) => a.maxFlag === true }),
  centering: choice(['Natural', 'Nodal', 'Zonal'], 'Natural', { label: 'Centering', group: 'Data' }),
  colorTableName: colorTable('Default', { label: 'Colour table', ...colour }),
  invertColorTable: bool(false, { label: 'Invert', ...colour }),
  opacityType: choice(['ColorTable', 'FullyOpaque', 'Constant', 'Ramp', 'VariableRange'], 'FullyOpaque', {
    label: 'Opacity',
    ...colour,
  }),
  opacity: double(1, { label: 'Amount', ...colour, min: 0, max: 1, shownWhen: (a) => a.opacityType !== 'FullyOpaque' }),
  ...pointFields,
  lineWidth: int(0, { label: 'Line width', group: 'Points and lines', effect: 'view', min: 0, max: 20 }),
  legendFlag: bool(true, { label: 'Legend', ...colour }),
  lightingFlag: bool(true, { label: 'Lighting', ...colour }),
  wireframeColor: color([0, 0, 0, 0], { effect: 'none' }),
};

export const Pseudocolor: PlotDefinition<typeof fields> = {
  name: 'Pseudocolor',
  summary: 'Colours a mesh by a scalar.',
  accepts: ['scalar'],
  fields,
  interactiveDefaults: { colorTableName: 'viridis' },
  problem: (a) =>
    a.minFlag && a.maxFlag && Number(a.min) >= Number(a.max) ? 'The minimum must be below the maximum.' : undefined,
};
