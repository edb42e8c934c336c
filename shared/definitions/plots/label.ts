import { isFloatFormat } from '../../printf.ts';
import type { Rgba } from '../../values.ts';
import type { PlotDefinition } from '../definition.ts';
import { bool, choice, int, string } from '../fields.ts';
import { font } from '../views/annotation.ts';
import { NO_EFFECT, when } from './common-fields.ts';

/** The font scale at which labels are as large as other text. */
export const USUAL_LABEL_SCALE = 4;

const which = { group: 'Which labels', effect: 'view' } as const;
const text = { group: 'Text', effect: 'view' } as const;

const labelFont = (label: string, color: Rgba): typeof font => ({
  ...font,
  ...text,
  label,
  default: { ...font.default, scale: USUAL_LABEL_SCALE, color },
});

const fields = {
  legendFlag: bool(true, NO_EFFECT),
  showNodes: bool(false, { label: "A mesh's nodes", group: which.group }),
  showCells: bool(true, { label: "A mesh's zones", group: which.group }),
  restrictNumberOfLabels: bool(true, { label: 'Thin out', ...which }),
  drawLabelsFacing: choice(['Front', 'Back', 'FrontAndBack'], 'Front', { label: 'Sides of solids', ...which }),
  labelDisplayFormat: choice(['Natural', 'LogicalIndex', 'Index'], 'Natural', { unsupported: ['LogicalIndex'] }),
  numberOfLabels: int(200, { label: 'At most', ...which, min: 1, shownWhen: when('restrictNumberOfLabels', true) }),
  textFont1: labelFont('Font', [255, 0, 0, 255]),
  textFont2: labelFont('Font of node numbers', [0, 0, 255, 255]),
  horizontalJustification: choice(['HCenter', 'Left', 'Right'], 'HCenter', { label: 'Align across', ...text }),
  verticalJustification: choice(['VCenter', 'Top', 'Bottom'], 'VCenter', { label: 'Align up', ...text }),
  depthTestMode: choice(['LABEL_DT_AUTO', 'LABEL_DT_ALWAYS', 'LABEL_DT_NEVER'], 'LABEL_DT_AUTO', NO_EFFECT),
  formatTemplate: string('%g', { label: 'Number format', ...text }),
};

export const Label: PlotDefinition<typeof fields> = {
  name: 'Label',
  summary: 'Writes values, or the numbers of zones and nodes, on the mesh.',
  accepts: ['scalar', 'vector', 'mesh', 'material'],
  fields,
  problem: ({ formatTemplate }) =>
    isFloatFormat(String(formatTemplate)) ? undefined : 'The number format needs a place for the number, such as %g.',
};
