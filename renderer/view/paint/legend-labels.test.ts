import { expect, test } from 'vitest';
import { defaultsOf } from '../../../shared/definitions/fields.ts';
import { Legend } from '../../../shared/definitions/views/legend.ts';
import { barTicks } from './legend-labels.ts';

const LINEAR = { range: [0, 8], log: false, skew: 1 };

test.each([
  [LINEAR, { numTicks: 3 }, ['0 at 0', '4 at 0.5', '8 at 1']],
  [
    LINEAR,
    { numTicks: 3, minMaxInclusive: false, numberFormat: '%5.1f%%' },
    ['2.0% at 0.25', '4.0% at 0.5', '6.0% at 0.75'],
  ],
  [LINEAR, { numTicks: 0 }, []],
  [{ ...LINEAR, range: [1, 100], log: true }, { numTicks: 3 }, ['1 at 0', '10 at 0.5', '100 at 1']],
  // (9^t - 1) / 8 is a half at t = log 5 / log 9.
  [{ ...LINEAR, skew: 9 }, { numTicks: 1, minMaxInclusive: false }, ['5.86 at 0.5']],
  [
    LINEAR,
    { controlTicks: false, suppliedValues: [9, 2], suppliedLabels: ['out', 'low'], drawLabels: 'Both' },
    ['2 low at 0.25'],
  ],
  [
    LINEAR,
    { controlTicks: false, numTicks: 2, suppliedLabels: ['cold'], drawLabels: 'Labels' },
    ['cold at 0', ' at 1'],
  ],
  [{ ...LINEAR, range: [3, 3] }, { numTicks: 4 }, ['3 at 0.5']],
])('the ticks of %j with %j', (scale: any, set: any, wanted) => {
  const ticks = barTicks(scale, { all: { ...defaultsOf(Legend.fields), ...set }, set }, 5, 0.05);
  expect(ticks.map(({ label, position }) => `${label} at ${Number(position.toFixed(6))}`)).toEqual(wanted);
});
