import { offerPlugins } from '../../shared/definitions/registry.ts';
import type { CarriesPlugins, PluginStatus } from '../../shared/protocol/plugins.ts';
import { OPERATORS } from '../operators/all.ts';
import { PLOTS } from '../plots/all.ts';
import { adoptReaders } from './adopt-readers.ts';
import { pluginOperatorCode, pluginPlotCode } from './stages.ts';

/** Requests overlap, so a plot or operator stays until a request brings another of its name. */
const known = new Map<string, PluginStatus>();

/** Makes the plugins that a request brings known in this thread. Says whether what was read earlier is outdated. */
export function adoptPlugins(request: object): boolean {
  const { plugins = [] }: CarriesPlugins = request;
  const stages = plugins.filter(({ description }) => description.kind !== 'databases');
  for (const module of stages) {
    const { id, description } = module;
    const { kind, name } = description;
    if (kind === 'plots') PLOTS[name] = pluginPlotCode(module);
    else OPERATORS[name] = pluginOperatorCode(module);
    known.set(name.toLowerCase(), { id, kind, description, enabled: true });
  }
  if (stages.length > 0) offerPlugins([...known.values()]);
  return adoptReaders({ plugins });
}
