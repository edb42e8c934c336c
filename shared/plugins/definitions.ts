import type { Definition, PlotDefinition } from '../definitions/definition.ts';
import type { Fields } from '../definitions/fields.ts';
import { Pseudocolor } from '../definitions/plots/pseudocolor.ts';
import type { PluginDescription } from '../protocol/plugins.ts';

/** A plugin's shapes carry no variable but their colour. */
const OF_OTHER_VARIABLES = /^(opacity|pointSize|tubeRadius)Var/;

const COLOURING = Object.fromEntries(
  Object.entries(Pseudocolor.fields).map(([name, field]) => {
    if (name === 'opacityType') return [name, { ...field, unsupported: ['VariableRange'] }];
    return [name, OF_OTHER_VARIABLES.test(name) ? { ...field, label: undefined, effect: 'none' } : field];
  }),
) as Fields;

export const pluginOperator = ({ name, summary, fields }: PluginDescription): Definition => ({ name, summary, fields });

/** A plugin makes the shapes, and they are coloured as a Pseudocolor plot's are. */
export const pluginPlot = ({ name, summary, fields, accepts }: PluginDescription): PlotDefinition => ({
  ...Pseudocolor,
  name,
  summary,
  accepts: [accepts],
  fields: { ...fields, ...COLOURING },
});
