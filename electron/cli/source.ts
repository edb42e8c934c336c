import type { Command } from 'commander';
import { FarglassError } from '../../shared/errors.ts';
import type { SourceAddress } from '../../shared/protocol/app.ts';
import type { SourceInfo } from '../../shared/protocol/catalog.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { SIMULATION_EXTENSION } from '../../shared/simulations.ts';
import type { ServiceOptions } from '../app/services.ts';
import { localThreads, MOST_LOCAL_THREADS } from '../engines/local-threads.ts';
import type { HostService } from '../hosts/host-service.ts';
import { parseSourceAddress } from '../source-address.ts';
import {
  type ConnectionOptions,
  type EngineOptions,
  engineChoice,
  wholeNumber,
  withConnectionOptions,
  withEngineOptions,
} from './options.ts';
import { showProgress } from './terminal.ts';

export interface SourceOptions extends ConnectionOptions, EngineOptions {
  state?: number;
}

export interface DescribedSource extends SourceAddress {
  state: number;
  info: SourceInfo;
}

/** The SOURCE argument, and the options that reach and read it. */
export function withSourceOptions(command: Command): Command {
  command
    .argument('<source>', "[HOST:]PATH; HOST is a profile's nickname, host or alias, or a name that ssh knows")
    .option('--state <n>', 'the time step, counted from 0', wholeNumber(0));
  return withEngineOptions(withConnectionOptions(command));
}

/**
 * For a command that asks one thing. A local source is read inside its own process, unless an option asks for a launch.
 * Headers need one thread.
 */
export function embedding(
  source: string,
  options: SourceOptions,
  headersOnly = false,
): SourceOptions & Pick<ServiceOptions, 'brief' | 'embeddedThreads'> {
  const { threads = localThreads(), ...launch } = headersOnly ? { threads: 1 } : engineChoice(options);
  const { host, path } = parseSourceAddress(source);
  // A running simulation is met by the metadata server.
  const local = host === LOCAL_HOST && !path.endsWith(SIMULATION_EXTENSION);
  const embeds = local && Object.keys(launch).length === 0 && threads <= MOST_LOCAL_THREADS;
  return { ...options, brief: true, embeddedThreads: embeds ? threads : undefined };
}

/** Reads the headers, which needs no job, so that a mistake costs no wait in the queue. */
export async function describeSource(
  hosts: HostService,
  source: string,
  { state }: SourceOptions,
  signal: AbortSignal,
): Promise<DescribedSource> {
  const address = parseSourceAddress(source);
  const host = hosts.canonicalName(address.host);
  if (source.endsWith(SIMULATION_EXTENSION)) showProgress("Waiting for the simulation's next cycle");
  const { path, info } = await hosts.files(host).call('describe', { path: address.path, state }, { signal });
  if (state !== undefined && state >= info.timeSteps) {
    throw new FarglassError(`${path} has no time step ${state}; its steps are 0 to ${info.timeSteps - 1}.`);
  }
  return { host, path, state: state ?? 0, info };
}
