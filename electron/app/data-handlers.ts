import type { DataMethods } from '../../shared/protocol/app.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import type { HostService } from '../hosts/host-service.ts';
import { readImage } from './images.ts';

/** Passes each request on to its host. Items go straight through, so the page's pace holds the engine back. */
export function dataHandlers(hosts: HostService): Handlers<DataMethods> {
  return {
    'files.list': ({ host, ...request }, { signal }) => hosts.files(host).call('list', request, { signal }),
    'files.details': ({ host, ...request }, { signal }) => hosts.files(host).call('details', request, { signal }),
    'files.describe': ({ host, ...request }, { signal }) => hosts.files(host).call('describe', request, { signal }),
    'image.read': async ({ path }) => ({ bytes: await readImage(path) }),
    'files.horizons': ({ host, ...request }, { signal }) => hosts.files(host).call('horizons', request, { signal }),
    'engine.draw': ({ host, ...request }, { signal, emit }) =>
      hosts.engine(host).call('draw', request, { signal, onItem: emit }),
    'engine.query': ({ host, ...request }, { signal, emit }) =>
      hosts.engine(host).call('query', request, { signal, onItem: emit }),
    'engine.export': ({ host, ...request }, { signal, emit }) =>
      hosts.engine(host).call('export', request, { signal, onItem: emit }),
    'engine.exportSeries': ({ host, ...request }, { signal, emit }) =>
      hosts.engine(host).call('exportSeries', request, { signal, onItem: emit }),
  };
}
