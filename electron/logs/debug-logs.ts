import * as fs from 'node:fs';
import { toFailure } from '../../shared/errors.ts';
import { callLogger } from '../../shared/logs/call-log.ts';
import { LogFile } from '../../shared/logs/log-file.ts';
import type { HostStatus } from '../../shared/protocol/hosts.ts';
import type { HostLogMethods, LogOptions } from '../../shared/protocol/logs.ts';
import type { Caller } from '../../shared/rpc/methods.ts';
import { tap } from '../../shared/rpc/tap.ts';
import type { HostService } from '../hosts/host-service.ts';
import { version } from '../version.ts';

/** A host's metadata server, as far as logs go. */
interface LogLink {
  metadata: Caller<HostLogMethods>;
  transport: string;
}

/** The working folder, as in VisIt. Ours on Windows, and where an icon started the app in a folder that is not the user's. */
function clientFolder(home: string): string {
  try {
    fs.accessSync(process.cwd(), fs.constants.W_OK);
    return process.platform === 'win32' ? home : process.cwd();
  } catch {
    return home;
  }
}

/** This process's logs, and the way to those of each host. With no options it writes nothing. */
export class DebugLogs {
  private readonly folder: string;
  private readonly links = new Map<string, LogLink>();
  private readonly viewer?: LogFile;
  private gui?: LogFile;

  constructor(
    home: string,
    readonly options: LogOptions | undefined,
    private readonly warn: (message: string) => void,
  ) {
    this.folder = clientFolder(home);
    const log = this.open('viewer');
    if (!log) return;
    this.viewer = log;
    log.write(1, `Farglass ${version}, Node ${process.version}, ${process.platform} ${process.arch}`);
    tap.listener = callLogger(log);
    process.on('uncaughtExceptionMonitor', (error) => log.write(1, `crashed: ${error?.stack}`));
    process.on('exit', (status) => log.write(1, `ended with status ${status}`));
  }

  note(text: string): void {
    this.viewer?.write(1, text);
  }

  noteFromPage(text: string): void {
    this.gui ??= this.open('gui');
    this.gui?.write(1, text);
  }

  /** Call it before anything else is asked of the link, so that the server's log is whole. */
  linked(host: string, link: LogLink): void {
    this.links.set(host, link);
    if (!this.options) return;
    link.metadata.call('logs.start', { ...this.options, folder: this.folderOn(link) }).catch((error: unknown) => {
      const { code, message } = toFailure(error);
      if (code !== 'link-lost') this.warn(`${host} writes no debug log: ${message}`);
    });
  }

  /** Logs each step of a login and of a launch. */
  follow(hosts: HostService): void {
    const { viewer } = this;
    if (!viewer) return;
    const last = new Map<string, string>();
    hosts.status.subscribe((statuses) => {
      for (const status of statuses) {
        for (const part of ['connection', 'engine'] as const) {
          const [level, line] = statusLine(status[part]);
          const subject = `${status.host} ${part}`;
          if (last.get(subject) !== line) viewer.write(level, `${subject}: ${line}`);
          last.set(subject, line);
        }
      }
    });
  }

  async on(hosts: HostService, host: string): Promise<{ server: LogLink['metadata']; folder?: string }> {
    await hosts.connect(host);
    const link = this.links.get(hosts.canonicalName(host)) as LogLink;
    return { server: link.metadata, folder: this.folderOn(link) };
  }

  private folderOn({ transport }: LogLink): string | undefined {
    return transport === 'local' ? this.folder : undefined;
  }

  private open(component: 'viewer' | 'gui'): LogFile | undefined {
    const { options, folder } = this;
    if (!options) return undefined;
    try {
      fs.mkdirSync(folder, { recursive: true });
      return new LogFile(fs, { ...options, folder }, { component, pid: process.pid });
    } catch (error) {
      this.warn(`No debug log is written in ${folder}: ${toFailure(error).message}`);
      return undefined;
    }
  }
}

function statusLine(status: HostStatus['connection' | 'engine']): [level: number, line: string] {
  const failure = 'failure' in status ? status.failure?.message : undefined;
  const words = [status.state, 'step' in status && status.step, 'jobId' in status && status.jobId, failure];
  return [failure ? 1 : 2, words.filter(Boolean).join(', ')];
}
