import type { Duplex } from 'node:stream';
import type { Greeting, MetadataMethods } from '../../../shared/protocol/metadata.ts';
import type { Caller } from '../../../shared/rpc/methods.ts';
import type { HostTarget, TransportName } from '../target.ts';

/** One login to a host, with its metadata server running. */
export interface HostLink {
  readonly metadata: Caller<MetadataMethods>;
  readonly greeting: Greeting;
  /** The target with any user name that was corrected during login. Use it to connect again. */
  readonly target: HostTarget;
  readonly transport: TransportName | 'local';
  /** A TCP connection from the login node. Fails with the code `tunnel-failed`; the signal covers only the opening. */
  openTunnel(address: string, port: number, signal?: AbortSignal): Promise<Duplex>;
  /** Resolves with the cause, whose code is `link-lost`, when the link or the server is gone. */
  readonly closed: Promise<Error>;
  close(): Promise<void>;
}
