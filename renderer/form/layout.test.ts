import { expect, test } from 'vitest';
import { bool, double } from '../../shared/definitions/fields.ts';
import { formGroups } from './layout.ts';

const fields = {
  limit: double(0, { label: 'Limit', group: 'A', shownWhen: (a) => a.fixed === true }),
  unlabelled: double(0),
  other: double(0, { label: 'Other', group: 'B' }),
  fixed: bool(false, { label: 'Fixed', group: 'A' }),
};
const names = (fixed) => formGroups(fields, { fixed }).map((group) => group.fields.map(([name]) => name));

test('a switch stands before the field that it reveals', () => {
  expect(names(false)).toEqual([['fixed'], ['other']]);
  expect(names(true)).toEqual([['fixed', 'limit'], ['other']]);
});
