import { once } from 'node:events';
import { connect } from 'node:net';
import { hostname } from 'node:os';
import { FarglassError, hasCode, toFailure } from '../../shared/errors.ts';
import type { ByteStream } from '../../shared/rpc/channel.ts';
import { proveSecret } from '../../shared/rpc/handshake.ts';
import type { Simulation } from './wire.ts';

const CONNECT_MS = 10_000;
/** A simulation in compiled code may answer only once a cycle, however long that takes. */
const NO_DEADLINE_MS = 2 ** 31 - 1;
const MAX_HEADER_BYTES = 2 ** 28;
/** Nothing listens there any more, or the machine is down. */
const SIGNS_OF_DEATH = ['ECONNREFUSED', 'ECONNRESET', 'EHOSTUNREACH'];

export const simulationEnded = (message: string, hint?: string): FarglassError =>
  new FarglassError(message, { code: 'simulation-ended', hint });

/** A proved connection to one rank of a simulation. It does not keep this process alive. */
export class Link {
  closed = false;
  private readonly chunks: Uint8Array[] = [];
  private wake?: () => void;

  static async open({ name, entry }: Simulation, rank: number, signal?: AbortSignal): Promise<Link> {
    const { hosts, port } = entry.ranks[rank];
    const causes: string[] = [];
    for (const host of hosts[0] === hostname() ? ['127.0.0.1'] : hosts) {
      const socket = connect({ host, port, family: 4, noDelay: true, keepAlive: true, keepAliveInitialDelay: 10_000 });
      socket.unref().setTimeout(CONNECT_MS, () => socket.destroy(new Error('no answer')));
      try {
        await once(socket, 'connect', { signal });
        socket.setTimeout(0);
        return new Link(await proveSecret(socket, entry.secret, { signal, deadlineMs: NO_DEADLINE_MS }));
      } catch (error) {
        socket.destroy();
        signal?.throwIfAborted();
        // Another program may have the port by now.
        const stranger = hasCode(error, 'wrong-secret') || hasCode(error, 'link-lost');
        causes.push(stranger ? 'ECONNREFUSED' : ((error as NodeJS.ErrnoException).code ?? toFailure(error).message));
      }
    }
    const place = `rank ${rank} on ${hosts[0]}, port ${port}`;
    const hint = "If it is still running, a firewall keeps this machine from the simulation's nodes.";
    if (causes.some((cause) => SIGNS_OF_DEATH.includes(cause)))
      throw simulationEnded(`The simulation ${name} is no longer running (${place}).`, hint);
    throw new FarglassError(`${hostname()} cannot reach the simulation ${name} (${place}: ${causes.join(', ')}).`, {
      hint,
    });
  }

  private constructor(private readonly stream: ByteStream) {
    stream.on('data', (chunk) => {
      this.chunks.push(chunk);
      this.wake?.();
    });
    stream.on('error', () => this.close());
    stream.on('close', () => this.close());
    stream.resume();
  }

  send(message: object): void {
    const text = Buffer.from(JSON.stringify(message));
    const frame = Buffer.concat([Buffer.alloc(4), text]);
    frame.writeUInt32LE(text.length);
    if (!this.closed) this.stream.write(frame);
  }

  /** One caller at a time. */
  async receive<Message>(): Promise<Message> {
    const length = (await this.fill(Buffer.alloc(4))).readUInt32LE();
    if (length > MAX_HEADER_BYTES) throw new Error(`its description exceeds the limit of ${MAX_HEADER_BYTES} bytes`);
    return JSON.parse((await this.fill(Buffer.alloc(length))).toString());
  }

  async fill<Target extends Uint8Array>(target: Target): Promise<Target> {
    for (let at = 0; at < target.length; ) {
      const chunk = this.chunks.shift();
      if (chunk) {
        const used = chunk.subarray(0, target.length - at);
        target.set(used, at);
        at += used.length;
        if (used.length < chunk.length) this.chunks.unshift(chunk.subarray(used.length));
      } else if (this.closed) {
        throw simulationEnded('The connection to the simulation was closed.');
      } else {
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      }
    }
    return target;
  }

  close(): void {
    this.closed = true;
    this.stream.destroy();
    this.wake?.();
  }
}
