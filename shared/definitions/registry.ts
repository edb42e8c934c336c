import { FarglassError } from '../errors.ts';
import { pluginOperator, pluginPlot } from '../plugins/definitions.ts';
import type { PluginStatus } from '../protocol/plugins.ts';
import type { Defaults } from '../protocol/settings.ts';
import { suggest } from '../text.ts';
import type { Definition, PlotDefinition } from './definition.ts';
import { OPERATORS } from './operators/all.ts';
import { PLOTS } from './plots/all.ts';

/* `PLOTS` and `OPERATORS` list what is on offer. Plugins and saved defaults change them in place, from here alone. */

const BUILT_IN = { plots: [...PLOTS], operators: [...OPERATORS] };
let plugins: PluginStatus[] = [];
let defaults: Defaults = {};
/** Of plugins that were switched off or broke in this run. The scene and its undo history may still hold them. */
let withdrawn: typeof BUILT_IN = { plots: [], operators: [] };

export const plotDefinition = (name: string): PlotDefinition =>
  withdrawn.plots.find((entry) => entry.name === name) ?? findByName(PLOTS, name, 'plot');
export const operatorDefinition = (name: string): Definition =>
  withdrawn.operators.find((entry) => entry.name === name) ?? findByName(OPERATORS, name, 'operator');

/** Those of the first release. A plugin takes the place of any built in since, so that no release breaks it. */
export const RESERVED_NAMES = `Pseudocolor Mesh Contour Vector Volume FilledBoundary Subset Curve Histogram Slice
  ThreeSlice Isosurface Isovolume Threshold Clip Box Cylinder Reflect Transform Displace Elevate Resample Lineout
  IntegralCurve Delaunay DeferExpression`.split(/\s+/);

export const isPluginName = (name: string): boolean =>
  plugins.some(
    ({ enabled, problem, kind, description }) =>
      enabled && !problem && kind !== 'databases' && description?.name.toLowerCase() === name.toLowerCase(),
  );

export function offerPlugins(statuses: PluginStatus[]): void {
  plugins = statuses;
  rebuild();
}

/** The window starts new plots and operators from these. */
export function adoptSavedDefaults(saved: Defaults): void {
  defaults = saved;
  rebuild();
}

function rebuild(): void {
  const definitionsOf = (statuses: PluginStatus[]): typeof BUILT_IN => {
    const described = statuses.flatMap(({ description }) => description ?? []);
    return {
      plots: described.filter(({ kind }) => kind === 'plots').map(pluginPlot),
      operators: described.filter(({ kind }) => kind === 'operators').map(pluginOperator),
    };
  };
  const working = plugins.filter(({ enabled, problem }) => enabled && !problem);
  const offered = definitionsOf(working);
  const names = working.map(({ description }) => description?.name);
  withdrawn = definitionsOf(plugins.filter(({ description }) => !names.includes(description?.name)));
  const stays = ({ name }: Definition): boolean => !isPluginName(name);
  PLOTS.splice(0, Infinity, ...[...BUILT_IN.plots.filter(stays), ...offered.plots].map(withSavedDefaults));
  OPERATORS.splice(0, Infinity, ...[...BUILT_IN.operators.filter(stays), ...offered.operators].map(withSavedDefaults));
}

/** The saved changes come last and keep their order, since one field may rewrite others. */
function withSavedDefaults<Entry extends Definition>(definition: Entry): Entry {
  if (!Object.hasOwn(defaults, definition.name)) return definition;
  const saved = defaults[definition.name];
  const others = Object.entries(definition.interactiveDefaults ?? {}).filter(([name]) => !(name in saved));
  return { ...definition, interactiveDefaults: { ...Object.fromEntries(others), ...saved } };
}

export function findByName<Entry extends { name: string }>(entries: Entry[], name: string, noun: string): Entry {
  const found = entries.find((entry) => entry.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const hint = suggest(
    name,
    entries.map((entry) => entry.name),
  );
  throw new FarglassError(`There is no ${noun} "${name}".`, { hint });
}
