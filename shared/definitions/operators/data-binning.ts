import type { Definition } from '../definition.ts';
import { type Attributes, bool, choice, double, int, variable } from '../fields.ts';
import { when } from '../plots/common-fields.ts';

export const BINNING_DIMENSIONS = ['One', 'Two', 'Three'] as const;
const MOST_BINS = 2 ** 24;

const countOf = (a: Attributes): number => BINNING_DIMENSIONS.indexOf(a.numDimensions as 'One') + 1;

function axisFields<Number extends 1 | 2 | 3>(number: Number) {
  const shown = (more = (_: Attributes): boolean => true): object => ({
    group: `Axis ${number}`,
    shownWhen: (a: Attributes) => countOf(a) >= number && more(a),
  });
  const fixed = shown(when(`dim${number}SpecifyRange`, true));
  const fields = {
    BinBasedOn: choice(['X', 'Y', 'Z', 'Variable'], 'Variable', { label: 'Bin by', ...shown() }),
    Var: variable('default', 'scalar', { label: 'Variable', ...shown(when(`dim${number}BinBasedOn`, 'Variable')) }),
    SpecifyRange: bool(false, { label: 'Fix the range', ...shown() }),
    MinRange: double(0, { label: 'From', ...fixed }),
    MaxRange: double(1, { label: 'To', ...fixed }),
    NumBins: int(50, { label: 'Bins', min: 1, ...shown() }),
  };
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [`dim${number}${name}`, field])) as {
    [Name in keyof typeof fields as `dim${Number}${Name}`]: (typeof fields)[Name];
  };
}

const fields = {
  numDimensions: choice(BINNING_DIMENSIONS, 'One', { label: 'Axes' }),
  ...axisFields(1),
  ...axisFields(2),
  ...axisFields(3),
  outOfBoundsBehavior: choice(['Clamp', 'Discard'], 'Clamp', { label: 'Outside the range', group: 'Result' }),
  reductionOperator: choice(
    ['Average', 'Minimum', 'Maximum', 'StandardDeviation', 'Variance', 'Sum', 'Count', 'RMS', 'PDF'],
    'Average',
    { label: 'In each bin', group: 'Result' },
  ),
  varForReduction: variable('default', 'scalar', { label: 'Of', group: 'Result' }),
  emptyVal: double(0, { label: 'In an empty bin', group: 'Result' }),
  outputType: choice(['OutputOnBins', 'OutputOnInputMesh'], 'OutputOnBins', { label: 'Show', group: 'Result' }),
  removeEmptyValFromCurve: bool(true, {
    label: 'Skip empty bins',
    group: 'Result',
    shownWhen: when('numDimensions', 'One'),
  }),
};

export const DataBinning: Definition<typeof fields> = {
  name: 'DataBinning',
  summary: 'Sorts the values into bins by position or by variables, for a profile, a projection or a phase diagram.',
  fields,
  problem(a) {
    const used = [1, 2, 3].slice(0, countOf(a));
    if (used.some((n) => a[`dim${n}SpecifyRange`] && Number(a[`dim${n}MinRange`]) >= Number(a[`dim${n}MaxRange`])))
      return 'A range must end above its start.';
    const bins = used.reduce((product, n) => product * Number(a[`dim${n}NumBins`]), 1);
    return bins > MOST_BINS ? `There can be at most ${MOST_BINS} bins, not ${bins}.` : undefined;
  },
  interactiveDefaults: { numDimensions: 'Two', dim1BinBasedOn: 'X', dim2BinBasedOn: 'Y' },
};
