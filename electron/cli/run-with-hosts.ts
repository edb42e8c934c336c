import { cancelled } from '../../shared/errors.ts';
import type { HostStatus } from '../../shared/protocol/hosts.ts';
import { type ServiceOptions, type Services, startServices } from '../app/services.ts';
import { terminalAsk } from './ask.ts';
import type { ConnectionOptions } from './options.ts';
import { onEndSignal } from './signals.ts';
import { say, showProgress } from './terminal.ts';

/** Runs a command's work with its steps reported. However the work ends, Ctrl-C included, its jobs end too. */
export async function runWithHosts(
  options: ConnectionOptions & Pick<ServiceOptions, 'brief' | 'embeddedThreads'>,
  work: (services: Services, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const { sshConfig, brief, embeddedThreads } = options;
  const services = await startServices({
    ask: terminalAsk(options),
    sshConfig,
    brief,
    embeddedThreads,
    onWarning: say,
  });
  const controller = new AbortController();
  const interrupted = new Promise<never>((_resolve, reject) => {
    onEndSignal(() => {
      reject(cancelled());
      controller.abort(cancelled());
    });
  });
  const stopReporting = services.hosts.status.subscribe(statusReporter());
  try {
    await Promise.race([work(services, controller.signal), interrupted]);
  } finally {
    stopReporting();
    showProgress('');
    await services.hosts.close();
  }
}

/** Steps of a job are worth a line in a log; the quick steps of a login show on a terminal only. */
export function statusReporter(): (statuses: HostStatus[]) => void {
  const lastLine = new Map<string, string>();
  return (statuses) => {
    for (const status of statuses) {
      const { host, connection } = status;
      if (connection.state === 'connecting') showProgress(`${host}: ${connection.step}`);
      const line = lineOf(status);
      if (line && line !== lastLine.get(host)) say(`${host}: ${line}`);
      if (line) lastLine.set(host, line);
    }
  };
}

function lineOf({ connection, engine }: HostStatus): string | undefined {
  if (connection.state === 'reconnecting') return 'The connection was lost; reconnecting. Ctrl-C gives up.';
  if (engine.state !== 'starting' || !engine.jobId) return undefined;
  const start =
    engine.estimatedStartMs && `Expected to start at ${new Date(engine.estimatedStartMs).toLocaleString()}.`;
  return [`${engine.step} (job ${engine.jobId}).`, engine.reason, start].filter(Boolean).join(' ');
}
