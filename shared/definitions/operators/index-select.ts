import type { Definition } from '../definition.ts';
import { bool, choice, int, string } from '../fields.ts';
import { NO_EFFECT } from '../plots/common-fields.ts';

export const INDEX_DIMENSIONS = ['OneD', 'TwoD', 'ThreeD'] as const;

const first = (group: string): ReturnType<typeof int> => int(0, { label: 'First node', group, min: 0 });
const last = (group: string): ReturnType<typeof int> =>
  int(-1, { label: 'Last node', help: '-1 is the end.', group, min: -1 });
const stride = (group: string): ReturnType<typeof int> => int(1, { label: 'Stride', group, min: 1 });
/** What VisIt's window notes of the mesh. */
const absMax = int(-1, { effect: 'view' });
const wrap = bool(false, NO_EFFECT);

const fields = {
  maxDim: choice(INDEX_DIMENSIONS, 'ThreeD', { effect: 'view' }),
  dim: choice(INDEX_DIMENSIONS, 'TwoD', { label: 'Indices used' }),
  ...{ xAbsMax: absMax, xMin: first('I'), xMax: last('I'), xIncr: stride('I'), xWrap: wrap },
  ...{ yAbsMax: absMax, yMin: first('J'), yMax: last('J'), yIncr: stride('J'), yWrap: wrap },
  ...{ zAbsMax: absMax, zMin: first('K'), zMax: last('K'), zIncr: stride('K'), zWrap: wrap },
  useWholeCollection: bool(true, NO_EFFECT),
  categoryName: string('Whole', NO_EFFECT),
  subsetName: string('Whole', NO_EFFECT),
};

export const IndexSelect: Definition<typeof fields> = {
  name: 'IndexSelect',
  summary: 'Keeps a range of each structured domain by its indices, or every nth node of it.',
  fields,
  interactiveDefaults: { dim: 'ThreeD' },
};
