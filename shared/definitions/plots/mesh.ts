import type { PlotDefinition } from '../definition.ts';
import { bool, choice, color, double } from '../fields.ts';
import { lineWidth, pointFields } from './common-fields.ts';

const lines = { group: 'Lines', effect: 'view' } as const;
const faces = { group: 'Faces', effect: 'view' } as const;

const fields = {
  legendFlag: bool(true, { effect: 'none' }),
  lineWidth,
  meshColor: color([0, 0, 0, 255], { label: 'Colour', ...lines, shownWhen: (a) => a.meshColorSource === 'MeshCustom' }),
  meshColorSource: choice(['Foreground', 'MeshCustom', 'MeshRandom'], 'Foreground', { label: 'Colour from', ...lines }),
  opaqueColorSource: choice(['Background', 'OpaqueCustom', 'OpaqueRandom'], 'Background', {
    label: 'Colour from',
    ...faces,
  }),
  opaqueMode: choice(['Auto', 'On', 'Off'], 'Auto', { label: 'Hide the far side', ...faces }),
  opaqueColor: color([255, 255, 255, 255], {
    label: 'Colour',
    ...faces,
    shownWhen: (a) => a.opaqueColorSource === 'OpaqueCustom',
  }),
  smoothingLevel: choice(['None', 'Fast', 'High'], 'None', { effect: 'none' }),
  ...pointFields,
  showInternal: bool(false, { label: 'Show inner edges', group: 'Lines' }),
  opacity: double(1, { label: 'Opacity', ...lines, min: 0, max: 1 }),
};

export const Mesh: PlotDefinition<typeof fields> = {
  name: 'Mesh',
  summary: 'Draws the edges of the zones.',
  accepts: ['mesh'],
  interactiveDefaults: { pointSizePixels: 4 },
  fields,
};
