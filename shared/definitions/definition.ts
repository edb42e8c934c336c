import type { Attributes, Fields } from './fields.ts';

/** The one description of a plot, an operator or another VisIt attribute object. */
export interface Definition<Table extends Fields = Fields> {
  /** VisIt's name, such as `Slice`. Its attribute type is this plus `Attributes`. */
  name: string;
  /** Its attribute type, where VisIt has another name for that. */
  typeName?: string;
  summary: string;
  fields: Table;
  /** The fields that change along with the one just assigned, as a Slice's normal follows its axis. */
  onAssign?(name: string, attributes: Attributes): Attributes | undefined;
  /** Why the fields do not fit together. Drawing fails with it; editing does not. */
  problem?(attributes: Attributes): string | undefined;
  /** What the window starts with, where that differs from VisIt's defaults. */
  interactiveDefaults?: Attributes;
}

export type VariableKind = 'scalar' | 'vector' | 'mesh' | 'material' | 'curve';

export interface PlotDefinition<Table extends Fields = Fields> extends Definition<Table> {
  accepts: VariableKind[];
}
