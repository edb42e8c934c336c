import type { Definition, PlotDefinition } from '../definitions/definition.ts';
import { Pseudocolor } from '../definitions/plots/pseudocolor.ts';
import type { PluginDescription } from '../protocol/plugins.ts';

export const pluginOperator = ({ name, summary, fields }: PluginDescription): Definition => ({ name, summary, fields });

/** A plugin makes the shapes, and they are coloured as a Pseudocolor plot's are. */
export const pluginPlot = ({ name, summary, fields, accepts }: PluginDescription): PlotDefinition => ({
  ...Pseudocolor,
  name,
  summary,
  accepts: [accepts],
  fields: { ...fields, ...Pseudocolor.fields },
});
