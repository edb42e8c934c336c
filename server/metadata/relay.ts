import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { FarglassError, linkLost } from '../../shared/errors.ts';
import type { RelayMethods } from '../../shared/protocol/metadata.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';

export function relayHandlers(): Handlers<RelayMethods> {
  const sockets = new Map<number, Socket>();
  return {
    async 'relay.open'({ id, address, port }, { signal, emit }) {
      const socket = connect({ host: address, port, noDelay: true, keepAlive: true, signal });
      sockets.set(id, socket);
      try {
        await once(socket, 'connect').catch((error: NodeJS.ErrnoException) => {
          throw new FarglassError(`The login node cannot reach ${address} port ${port} (${error.code}).`, {
            code: 'tunnel-failed',
          });
        });
        await emit(new Uint8Array());
        // Not as a Buffer, which JSON would first spell out byte by byte.
        for await (const chunk of socket) await emit(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length));
      } finally {
        sockets.delete(id);
        socket.destroy();
      }
    },
    'relay.write': ({ id, bytes }) =>
      new Promise((resolve, reject) => {
        const socket = sockets.get(id);
        if (!socket) throw linkLost('The connection was closed.');
        socket.write(bytes, (error) => (error ? reject(linkLost(error.message)) : resolve()));
      }),
  };
}
