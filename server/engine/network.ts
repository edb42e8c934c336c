import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { linkLost, toFailure } from '../../shared/errors.ts';
import type { EngineAddress, EngineCallback } from '../../shared/protocol/engine-files.ts';
import type { ByteStream } from '../../shared/rpc/channel.ts';
import { type CallerRole, demandSecret, proveSecret } from '../../shared/rpc/handshake.ts';
import type { Settings } from './folder.ts';

export type Address = Omit<EngineAddress, 'version'>;

const LOOPBACK = '127.0.0.1';
/** Beyond this many unproved connections, besides the ranks', the oldest is dropped. */
const MAX_STRANGERS = 64;
/** The head start that each address has over the next. */
const STAGGER_MS = 250;

/** Hands over only the connections that have proved the secret. */
export function gate(
  { secret, ranks }: Settings,
  accept: (stream: ByteStream, role: CallerRole) => void,
): (socket: Socket) => void {
  const unproved = new Set<Socket>();
  return (socket) => {
    unproved.add(socket);
    if (unproved.size > MAX_STRANGERS + ranks) {
      const [oldest] = unproved;
      unproved.delete(oldest);
      oldest.destroy();
    }
    demandSecret(socket, secret)
      .finally(() => unproved.delete(socket))
      .then(({ stream, role }) => accept(stream, role))
      .catch(() => socket.destroy());
  };
}

/** For sites where the login node cannot open a connection to a compute node. */
export function callBack({ addresses, port }: EngineCallback, admit: (socket: Socket) => void): void {
  for (const host of addresses) {
    try {
      admit(connect({ host, port, noDelay: true }));
    } catch {
      // An address that is not one is like one that does not answer.
    }
  }
}

export async function listen({ loopback }: Settings, admit: (socket: Socket) => void): Promise<Address> {
  const server = createServer({ noDelay: true }, admit);
  await once(server.listen({ port: 0, host: loopback ? LOOPBACK : undefined, backlog: 4096 }), 'listening');
  // Running out of descriptors fails one accept, not the engine.
  server.on('error', () => {});
  const { port, family } = server.address() as AddressInfo;
  const addresses = loopback ? [LOOPBACK] : outwardAddresses(family === 'IPv6');
  return { hostname: hostname(), addresses, port, pid: process.pid };
}

function outwardAddresses(withIpv6: boolean): string[] {
  const all = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  const outward = all.filter(({ internal, address }) => !internal && !address.startsWith('fe80:'));
  return ['IPv4', withIpv6 && 'IPv6'].flatMap((wanted) =>
    outward.filter(({ family }) => family === wanted).map(({ address }) => address),
  );
}

/** Connects to another rank by the first of its addresses at which the secret is proved. */
export async function dial(target: Address, secret: string): Promise<ByteStream> {
  const local = target.hostname === hostname() ? [LOOPBACK] : [];
  const hosts = [...new Set([...local, ...target.addresses, target.hostname])];
  const decided = new AbortController();
  const { signal } = decided;
  const attempts = hosts.map(async (host, place) => {
    if (place > 0) await sleep(place * STAGGER_MS, undefined, { signal });
    const socket = connect({ host, port: target.port, noDelay: true });
    const stream = await proveSecret(socket, secret, { role: 'rank', signal });
    if (signal.aborted) stream.destroy();
    signal.throwIfAborted();
    decided.abort();
    return stream;
  });
  try {
    return await Promise.any(attempts);
  } catch (error) {
    const causes = (error as AggregateError).errors.map((cause, at) => `${hosts[at]}: ${toFailure(cause).message}`);
    throw linkLost(`${hostname()} cannot reach ${target.hostname} on port ${target.port} (${causes.join('; ')})`);
  }
}
