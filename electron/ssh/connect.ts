import { toFailure } from '../../shared/errors.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { METADATA_READY_LINE } from '../../shared/protocol/metadata.ts';
import { deployAndStart } from '../deploy/start-server.ts';
import { Deadline } from './deadline.ts';
import type { HostLink } from './link/host-link.ts';
import { linkToServer } from './link/server-link.ts';
import { startLocalServer } from './local.ts';
import { Dialogue } from './login/dialogue.ts';
import { type Attempt, Steps } from './steps.ts';
import { type ConnectOptions, DEFAULT_TIMING, type HostTarget } from './target.ts';
import type { Transport } from './transport.ts';

/** Whether trying again later may help, with nothing changed. A refused login or host key is not of this kind. */
export function isNetworkTrouble(error: unknown): boolean {
  return ['unreachable', 'link-lost', 'timeout'].includes(toFailure(error).code ?? '');
}

/** With a user, a port or a way there, even `localhost` is reached by SSH, as the near end of a tunnel may be. */
function isThisComputer({ host, user, port, gateway, sshCommand }: HostTarget): boolean {
  return host === LOCAL_HOST && !user && !port && !gateway && !sshCommand;
}

/** Logs in, brings the server and a runtime if they are missing, and starts the metadata server. */
export async function connectHost(asked: HostTarget, options: ConnectOptions): Promise<HostLink> {
  const attempt: Attempt = {
    host: asked.host,
    timing: { ...DEFAULT_TIMING, ...options.timing },
    deadline: new Deadline(options.signal),
    onStep: (step, fraction) => options.onStep?.(step, fraction),
  };
  try {
    attempt.deadline.signal.throwIfAborted();
    if (isThisComputer(asked)) return await startServer(startLocalServer(), asked, attempt);
    // Loaded on demand, so that work on this computer does not wait for ssh2.
    const { logIn } = await import('./login/login.ts');
    const { transport, target } = await logIn(asked, options, new Dialogue(options.ask, attempt));
    return await startServer(transport, target, attempt);
  } finally {
    attempt.deadline.finish();
  }
}

async function startServer(transport: Transport, target: HostTarget, attempt: Attempt): Promise<HostLink> {
  const steps = new Steps(transport, attempt);
  try {
    if (transport.name === 'local') steps.begin('Starting the server');
    else await deployAndStart(steps, target);
    await steps.expect(METADATA_READY_LINE);
    return await attempt.deadline.race(linkToServer(transport, target, attempt.timing));
  } catch (error) {
    await transport.close();
    throw error;
  }
}
