import { setTimeout as sleep } from 'node:timers/promises';
import { FarglassError, linkLost, toFailure } from '../../shared/errors.ts';
import type { EngineInfo, EngineMethods } from '../../shared/protocol/engine.ts';
import { type ByteStream, streamChannel } from '../../shared/rpc/channel.ts';
import { proveSecret } from '../../shared/rpc/handshake.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import type { HostLink } from '../ssh/link/host-link.ts';

export interface Attachment {
  peer: Peer<EngineMethods>;
  info: EngineInfo;
  /** What worked, to be tried first next time. */
  route: string;
}

const LOOPBACK = '127.0.0.1';
const CALLBACK = 'a connection back to the login node';
/** The head start that each route has over the next. */
const STAGGER_MS = 250;
const HEARTBEATS_IN_SILENCE = 6;

/** Tries each of the engine's addresses, and then the other direction. The first to prove the secret wins. */
export async function attach(
  link: HostLink,
  id: string,
  { signal, silenceMs, preferred }: { signal: AbortSignal; silenceMs: number; preferred?: string },
): Promise<Attachment> {
  const { address, secret } = await link.metadata.call('jobs.access', { id }, { signal });
  const direct =
    link.transport === 'local' && address.hostname === link.greeting.loginNode
      ? [LOOPBACK]
      : [
          ...(address.hostname === link.greeting.loginNode ? [LOOPBACK] : []),
          address.hostname,
          ...address.addresses,
          CALLBACK,
        ];
  const routes = [...new Set([...direct.filter((route) => route === preferred), ...direct])];

  const race = new AbortController();
  const racing = AbortSignal.any([signal, race.signal]);
  const attempts = routes.map(async (route, rank) => {
    await sleep(rank * STAGGER_MS, undefined, { signal: racing });
    const [host, port] =
      route === CALLBACK
        ? [LOOPBACK, (await link.metadata.call('jobs.callback', { id }, { signal: racing })).port]
        : [route, address.port];
    const tunnel = await link.openTunnel(host, port, racing);
    const stream = await proveSecret(tunnel, secret, { signal: racing, deadlineMs: Math.min(silenceMs, 20_000) });
    if (racing.aborted) stream.destroy();
    racing.throwIfAborted();
    race.abort();
    return { stream, route };
  });
  const { stream, route } = await Promise.any(attempts).catch(({ errors }: AggregateError) => {
    const details = routes.map((name, i) => `${name}: ${toFailure(errors[i]).message}`).join('\n');
    throw new FarglassError(`The engine on ${address.hostname} does not answer the login node.`, { details });
  });

  const peer = watchedPeer(stream, silenceMs);
  try {
    return { peer, route, info: await peer.call('hello', null, { signal }) };
  } catch (error) {
    peer.close();
    throw error;
  }
}

/** Any byte is a sign of life, since a heartbeat's answer may be stuck behind geometry on a slow link. */
function watchedPeer(stream: ByteStream, silenceMs: number): Peer<EngineMethods> {
  // Ticks are counted, not time, so that a laptop's sleep is not taken for silence.
  let missed = 0;
  stream.on('data', () => {
    missed = 0;
  });
  const peer = new Peer<EngineMethods>(streamChannel(stream));
  const timer = setInterval(() => {
    if (missed++ >= HEARTBEATS_IN_SILENCE) peer.close(linkLost('The engine stopped answering.'));
    else if (missed > 1) peer.call('hello', null).catch(() => undefined);
  }, silenceMs / HEARTBEATS_IN_SILENCE).unref();
  void peer.closed.then(() => clearInterval(timer));
  return peer;
}
