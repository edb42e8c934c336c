import type { Duplex } from 'node:stream';
import { FarglassError } from '../../../shared/errors.ts';
import { type Greeting, type MetadataMethods, PATIENCE_SECONDS } from '../../../shared/protocol/metadata.ts';
import { type Channel, streamChannel } from '../../../shared/rpc/channel.ts';
import { Peer } from '../../../shared/rpc/peer.ts';
import { Deadline } from '../deadline.ts';
import type { HostTarget, Timing } from '../target.ts';
import { lastLines, type Transport } from '../transport.ts';
import type { HostLink } from './host-link.ts';
import { RelayStream } from './relay-stream.ts';

const TUNNEL_SECONDS = 15;
/** A server may be held up by a slow file system, so it gets longer than the link does. */
const MISSED_HEARTBEATS = 8;

/** Takes over a transport on which the server has printed its ready line. */
export async function linkToServer(transport: Transport, target: HostTarget, timing: Timing): Promise<HostLink> {
  const peer = new Peer<MetadataMethods>(serverChannel(transport, target.host));
  const greeting: Greeting = await peer.call('greet', null);
  keepBeating(peer, transport, target.host, timing);

  const tunnels = new Set<Duplex>();
  const closed = peer.closed.then((cause) => {
    for (const tunnel of tunnels) tunnel.destroy();
    return cause;
  });
  const released = closed.then(() => transport.close());

  return {
    metadata: peer,
    greeting,
    target,
    transport: transport.name,
    closed,
    async openTunnel(address, port, signal) {
      const tunnel = await openTunnel(transport, peer, address, port, signal);
      tunnels.add(tunnel);
      return tunnel.on('close', () => tunnels.delete(tunnel));
    },
    close() {
      peer.close();
      return released;
    },
  };
}

/** Closes when the transport says why it ended, rather than when its streams fall silent. */
function serverChannel(transport: Transport, host: string): Channel {
  const { stdin, stdout } = transport;
  const frames = streamChannel({
    write: (bytes) => stdin.write(bytes),
    on: (event, listener) => event === 'data' && stdout.on(event, listener),
    resume: () => stdout.resume(),
    destroy: () => stdin.end(),
  });
  return {
    ...frames,
    open(onMessage, onClose) {
      frames.open(onMessage, onClose);
      void transport.ended.then(({ exit, lost }) => {
        const message = exit
          ? `The Farglass server on ${host} ended with ${exit}.`
          : `The connection to ${host} was lost: ${lost}.`;
        const killed = /KILL|XCPU|a signal|status 137/.test(exit ?? '');
        const hint = killed ? 'Login nodes end programs that pass their limits on memory or CPU time.' : undefined;
        const details = exit && lastLines(transport.errorText());
        onClose(new FarglassError(message, { code: 'link-lost', hint, details }));
      });
    },
  };
}

function keepBeating(peer: Peer<MetadataMethods>, transport: Transport, host: string, timing: Timing): void {
  // Ticks are counted, not time, so that a laptop's sleep is not taken for the server's silence.
  let missed = 0;
  transport.stdout.on('data', () => {
    missed = 0;
  });
  const beat = (): void => {
    // A local server needs to hear from us like any other, but cannot be lost without our knowing.
    if (missed++ >= MISSED_HEARTBEATS && transport.name !== 'local') {
      peer.close(new FarglassError(`The Farglass server on ${host} stopped answering.`, { code: 'link-lost' }));
    }
    peer.call('heartbeat', { patienceSeconds: PATIENCE_SECONDS }).catch(() => undefined);
  };
  const timer = setInterval(beat, timing.silenceSeconds * 500).unref();
  beat();
  void peer.closed.then(() => clearInterval(timer));
}

async function openTunnel(
  transport: Transport,
  peer: Peer<MetadataMethods>,
  address: string,
  port: number,
  signal?: AbortSignal,
): Promise<Duplex> {
  const deadline = new Deadline(signal);
  deadline.allow(
    TUNNEL_SECONDS,
    () => new FarglassError(`${address} port ${port} did not answer the login node.`, { code: 'tunnel-failed' }),
  );
  let relay: RelayStream | undefined;
  try {
    // Whatever stopped the forwarding, the relay either gets through or gives the real cause.
    const forwarding = transport.forward?.(address, port, deadline.signal).catch(() => undefined);
    const forwarded = await deadline.race(forwarding ?? Promise.resolve(undefined));
    if (forwarded) return forwarded;
    relay = new RelayStream(peer, address, port);
    await deadline.race(relay.opened);
    return relay;
  } catch (error) {
    relay?.destroy();
    throw error;
  } finally {
    deadline.finish();
  }
}
