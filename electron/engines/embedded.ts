import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';
import type { EmbeddedMethods } from '../../shared/protocol/engine.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import type { Channel } from '../../shared/rpc/channel.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import type { HostService } from '../hosts/host-service.ts';
import { unpackedPath } from '../paths.ts';
import { startThreads } from './local-threads.ts';

/** The same hosts, with this computer's sources read by threads of this process, which start sooner than two servers. */
export function withEmbeddedEngine(hosts: HostService, threads: number): HostService {
  const embedded = embed(startThreads(threads));
  return {
    ...hosts,
    files: (host) => ({
      call: (method, params, how) =>
        (host === LOCAL_HOST && method === 'describe' ? (embedded as never) : hosts.files(host)).call(
          method,
          params,
          how,
        ),
    }),
    engine: (host) => (host === LOCAL_HOST ? embedded : hosts.engine(host)),
    startEngine: (host, choice) =>
      host === LOCAL_HOST ? embedded.call('hello', null) : hosts.startEngine(host, choice),
    async close() {
      await Promise.all([embedded.call('shutdown', null), hosts.close()]);
    },
  };
}

function embed(threads: Worker[]): Peer<EmbeddedMethods> {
  const server: { serveEmbedded(channel: Channel, threads: Worker[]): void } = createRequire(import.meta.url)(
    unpackedPath('dist', 'server', 'embedded.cjs'),
  );
  const listeners: ((message: unknown) => void)[] = [];
  const end = (own: number): Channel => ({
    open: (onMessage) => {
      listeners[own] = onMessage;
    },
    send: (message) => queueMicrotask(() => listeners[1 - own](message)),
    close: () => {},
  });
  server.serveEmbedded(end(0), threads);
  return new Peer<EmbeddedMethods>(end(1));
}
