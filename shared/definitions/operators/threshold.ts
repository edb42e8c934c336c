import type { Definition } from '../definition.ts';
import { bool, doubleVector, int, intVector, string, stringVector } from '../fields.ts';
import { NO_EFFECT, when } from '../plots/common-fields.ts';
import { UNBOUNDED } from './regions.ts';

const group = 'One entry per variable';
const byBounds = { group, shownWhen: when('boundsInputType', 0) };

const fields = {
  outputMeshType: int(0, {
    label: 'Output',
    help: '0 keeps zones; 1 keeps nodes, as points.',
    group: 'Form',
    min: 0,
    max: 1,
  }),
  boundsInputType: int(0, {
    label: 'Bounds as',
    help: '0 is two lists of numbers; 1 is ranges as text.',
    group: 'Form',
    min: 0,
    max: 1,
  }),
  listedVarNames: stringVector(['default'], { label: 'Variables', group }),
  zonePortions: intVector([], {
    label: 'Nodes in range',
    help: '0 needs all of a zone’s nodes; 1 needs any one.',
    group,
  }),
  lowerBounds: doubleVector([], { label: 'Lower bounds', ...byBounds }),
  upperBounds: doubleVector([], { label: 'Upper bounds', ...byBounds }),
  defaultVarName: string('default', NO_EFFECT),
  defaultVarIsScalar: bool(false, NO_EFFECT),
  boundsRange: stringVector([], {
    label: 'Ranges',
    help: 'Such as 0.5:max, or 1:3,7.',
    group,
    shownWhen: when('boundsInputType', 1),
  }),
};

export const Threshold: Definition<typeof fields> = {
  name: 'Threshold',
  summary: 'Keeps the zones, whole, in which every listed variable is within its bounds.',
  fields,
  interactiveDefaults: { zonePortions: [1], lowerBounds: [-UNBOUNDED], upperBounds: [UNBOUNDED] },
};
