import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { networkInterfaces } from 'node:os';
import { FarglassError } from '../../shared/errors.ts';
import { ENGINE_CALLBACK_FILE } from '../../shared/protocol/engine-files.ts';
import type { EngineFolder } from './engine-folder.ts';

const WAIT_MS = 10_000;

/**
 * For a site that lets compute nodes connect to the login node but not the reverse. Only bytes are passed on:
 * the client and the engine prove the secret to each other as always.
 */
export async function awaitCallback(folder: EngineFolder, signal: AbortSignal): Promise<{ port: number }> {
  const outside = await listen('0.0.0.0');
  let engine: Socket;
  try {
    await folder.delete(ENGINE_CALLBACK_FILE);
    await folder.writeOnce(ENGINE_CALLBACK_FILE, { version: 1, addresses: ownAddresses(), port: portOf(outside) });
    engine = await firstCaller(outside, signal);
  } finally {
    outside.close();
    await folder.delete(ENGINE_CALLBACK_FILE);
  }
  const inside = await listen('127.0.0.1');
  firstCaller(inside)
    .then((client) => join(client, engine))
    .catch(() => engine.destroy())
    .finally(() => inside.close());
  return { port: portOf(inside) };
}

async function listen(host: string): Promise<Server> {
  // Nothing here may keep the metadata server alive once its client has gone.
  const server = createServer({ noDelay: true }, (socket) => socket.unref())
    .listen(0, host)
    .unref();
  server.maxConnections = 1;
  await once(server, 'listening');
  return server;
}

function firstCaller(server: Server, signal?: AbortSignal): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new FarglassError('The engine did not connect back to the login node.'));
    const timer = setTimeout(giveUp, WAIT_MS).unref();
    if (signal?.aborted) giveUp();
    signal?.addEventListener('abort', giveUp);
    server.once('connection', (socket: Socket) => {
      clearTimeout(timer);
      resolve(socket.on('error', () => undefined));
    });
  });
}

function join(a: Socket, b: Socket): void {
  a.on('close', () => b.destroy()).pipe(b);
  b.on('close', () => a.destroy()).pipe(a);
}

const portOf = (server: Server): number => (server.address() as AddressInfo).port;

function ownAddresses(): string[] {
  return Object.values(networkInterfaces())
    .flatMap((entries) => entries ?? [])
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => address);
}
