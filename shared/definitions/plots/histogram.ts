import type { PlotDefinition } from '../definition.ts';
import { bool, choice, color, double, int, variable } from '../fields.ts';
import { COLOUR, limitsProblem, lineWidth, NO_EFFECT, when } from './common-fields.ts';

const group = 'Bins';
const SCALES = ['Linear', 'Log', 'SquareRoot'] as const;

const fields = {
  basedOn: choice(['ManyVarsForSingleZone', 'ManyZonesForSingleVar'], 'ManyZonesForSingleVar', NO_EFFECT),
  histogramType: choice(['Frequency', 'Weighted', 'Variable'], 'Frequency', { label: 'Adds up', group }),
  weightVariable: variable('default', 'scalar', {
    label: 'Weight',
    group,
    shownWhen: when('histogramType', 'Variable'),
  }),
  limitsMode: choice(['OriginalData', 'CurrentPlot'], 'OriginalData', { label: 'Limits from', group }),
  minFlag: bool(false, { label: 'Fix minimum', group }),
  maxFlag: bool(false, { label: 'Fix maximum', group }),
  min: double(0, { label: 'Minimum', group, shownWhen: when('minFlag', true) }),
  max: double(1, { label: 'Maximum', group, shownWhen: when('maxFlag', true) }),
  numBins: int(32, { label: 'Number of bins', group, min: 1, max: 100_000 }),
  domain: int(0, NO_EFFECT),
  zone: int(0, NO_EFFECT),
  useBinWidths: bool(true, NO_EFFECT),
  outputType: choice(['Curve', 'Block'], 'Block', { label: 'Drawn as', ...COLOUR }),
  lineWidth: { ...lineWidth, ...COLOUR, shownWhen: when('outputType', 'Curve') },
  color: color([200, 80, 40, 255], { label: 'Colour', ...COLOUR }),
  dataScale: choice(SCALES, 'Linear', { label: 'Bin spacing', group }),
  binScale: choice(SCALES, 'Linear', { label: 'Height scale', group }),
  normalizeHistogram: bool(false, { label: 'Sum to one', group }),
  computeAsCDF: bool(false, { label: 'Cumulative', group }),
};

export const Histogram: PlotDefinition<typeof fields> = {
  name: 'Histogram',
  summary: 'Charts how the values of a scalar are distributed.',
  accepts: ['scalar'],
  fields,
  interactiveDefaults: { color: [78, 121, 167, 255] },
  problem: limitsProblem,
};
