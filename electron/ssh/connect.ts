import { FarglassError, toFailure } from '../../shared/errors.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { METADATA_READY_LINE } from '../../shared/protocol/metadata.ts';
import { Deadline } from './deadline.ts';
import type { HostLink } from './host-link.ts';
import { startLocalServer } from './local.ts';
import { linkToServer } from './server-link.ts';
import { type Attempt, Steps } from './steps.ts';
import { type ConnectOptions, DEFAULT_TIMING, type HostTarget } from './target.ts';

/** Whether trying again later may help, with nothing changed. A refused login or host key is not of this kind. */
export function isNetworkTrouble(error: unknown): boolean {
  return ['unreachable', 'link-lost', 'timeout'].includes(toFailure(error).code ?? '');
}

/** Logs in, brings the server and a runtime if they are missing, and starts the metadata server. */
export async function connectHost(target: HostTarget, options: ConnectOptions): Promise<HostLink> {
  if (target.host !== LOCAL_HOST) throw new FarglassError('Only localhost can be reached so far.');
  const attempt: Attempt = {
    host: target.host,
    timing: { ...DEFAULT_TIMING, ...options.timing },
    deadline: new Deadline(options.signal),
    onStep: (step, fraction) => options.onStep?.(step, fraction),
  };
  const transport = startLocalServer();
  try {
    const steps = new Steps(transport, attempt);
    steps.begin('Starting the server');
    await steps.expect(METADATA_READY_LINE);
    return await attempt.deadline.race(linkToServer(transport, target, attempt.timing));
  } catch (error) {
    await transport.close();
    throw error;
  } finally {
    attempt.deadline.finish();
  }
}
