import { FarglassError } from '../../shared/errors.ts';
import type { DrawRequest } from '../../shared/protocol/engine.ts';
import type { CarriesPlugins } from '../../shared/protocol/plugins.ts';
import type { HostService } from '../hosts/host-service.ts';
import type { PluginStore } from './store.ts';

/** The same hosts, with every request that reads data bringing the plugins that it may need. */
export function carryingPlugins(hosts: HostService, store: PluginStore): HostService {
  return {
    ...hosts,
    files: (host) => ({
      call: (method, params, how) =>
        hosts
          .files(host)
          .call(method, method === 'describe' || method === 'follow' ? withPlugins(params, store) : params, how),
    }),
    engine: (host) => ({
      call: async (method, params, how) => hosts.engine(host).call(method, withPlugins(params, store), how),
    }),
  };
}

/** Every reader goes along, since an index or an expression may name a file of any format. */
function withPlugins<Request>(request: Request, { modules, statuses }: PluginStore): Request {
  if (!request || statuses.length === 0) return request;
  const { pipeline, plot } = request as Partial<DrawRequest>;
  const types = [...(pipeline?.operators ?? []), ...(plot ? [plot] : [])].map(({ type }) => type);
  const plugins = modules.filter(({ description: { kind, name } }) => kind === 'databases' || types.includes(name));
  for (const { id, kind, enabled, description, problem } of statuses) {
    const name = description?.name ?? '';
    const isMissed =
      kind !== 'databases' && types.includes(name) && !plugins.some((one) => one.description.name === name);
    if (!isMissed) continue;
    const cause = enabled ? `is not used: ${problem}` : 'is switched off.';
    throw new FarglassError(`${name} comes from the plugin ${id}, which ${cause}`, {
      hint: 'See Plugins, in the Edit menu.',
    });
  }
  return { ...request, plugins } satisfies CarriesPlugins;
}
