import { Duplex } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import { METADATA_READY_LINE, type MetadataMethods, PATIENCE_SECONDS } from '../../shared/protocol/metadata.ts';
import { streamChannel } from '../../shared/rpc/channel.ts';
import type { NoMethods } from '../../shared/rpc/methods.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { logHandlers } from '../logs/handlers.ts';
import { jobHandlers } from '../scheduler/job-handlers.ts';
import { fileHandlers } from './files.ts';
import { makeGreeting } from './greeting.ts';
import { relayHandlers } from './relay.ts';
import { installLiveModule, withSimulations } from './simulations.ts';

/** V8 would trade tens of megabytes for a little speed, and a login node's memory is shared. */
const FRUGAL_FLAGS =
  '--semi-space-growth-factor=1 --heap-growing-percent=10 --optimize-for-size --no-wasm-dynamic-tiering --no-wasm-tier-up';
const MAX_REQUEST_BYTES = 16 * 2 ** 20;
/** Time for a submission that is under way to record its job. */
const WIND_DOWN_MS = 10_000;
/** A client that has missed two heartbeats no longer makes a simulation wait. */
const AWAY_MS = 35_000;

/** Serves one client over standard input and output, and ends with it. */
export async function runMetadataServer(): Promise<void> {
  setFlagsFromString(FRUGAL_FLAGS);
  // A library that logs would corrupt the frames.
  console.log = console.error;
  console.info = console.error;
  process.stderr.on('error', () => undefined);

  const greeting = await makeGreeting();
  // Only simulations need it, so a full disk must not cost the connection.
  installLiveModule(greeting.stateFolder).catch((error) => console.error(toFailure(error).message));
  let heardAt = 0;
  let silence: NodeJS.Timeout | undefined;
  const heartbeat = ({ patienceSeconds }: { patienceSeconds: number }): void => {
    if (!(patienceSeconds > 0)) throw new FarglassError('A heartbeat needs a time.');
    heardAt = performance.now();
    clearTimeout(silence);
    silence = setTimeout(() => peer.close(), patienceSeconds * 1000).unref();
  };
  process.stdout.write(`\n${METADATA_READY_LINE}\n`);
  const stdio = Duplex.from({ readable: process.stdin, writable: process.stdout });
  const peer = new Peer<NoMethods, MetadataMethods>(streamChannel(stdio, MAX_REQUEST_BYTES), {
    greet: () => greeting,
    heartbeat,
    ...logHandlers,
    ...relayHandlers(),
    ...withSimulations(fileHandlers(greeting.home), greeting, () => performance.now() - heardAt < AWAY_MS),
    ...jobHandlers(greeting),
  });
  heartbeat({ patienceSeconds: PATIENCE_SECONDS });

  process.stderr.write(`${(await peer.closed).message}\n`);
  process.stdin.destroy();
  setTimeout(() => process.exit(), WIND_DOWN_MS).unref();
}
