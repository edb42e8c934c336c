import type { Fields } from '../definitions/fields.ts';

/** Also the names of the folders under `plugins`. */
export const PLUGIN_KINDS = ['databases', 'operators', 'plots'] as const;
export type PluginKind = (typeof PLUGIN_KINDS)[number];

/** What a plugin says of itself, checked. */
export interface PluginDescription {
  kind: PluginKind;
  name: string;
  summary: string;
  fields: Fields;
  /** Of a reader: lower case, with the dot. */
  extensions: string[];
  /** Of a plot. */
  accepts: 'scalar' | 'vector';
  /** Of what an operator or plot makes, where that may differ from its input's. */
  dimension?: 2 | 3;
}

export interface PluginModule {
  /** Its place under `plugins`, such as `operators/ripple.js`. */
  id: string;
  source: string;
  description: PluginDescription;
}

/** A request brings the plugins that it may need, so a server needs no files of them and never runs an old one. */
export interface CarriesPlugins {
  plugins?: PluginModule[];
}

export interface PluginStatus {
  id: string;
  kind: PluginKind;
  enabled: boolean;
  /** The last that it gave in this run. */
  description?: PluginDescription;
  problem?: string;
}
