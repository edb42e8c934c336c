import { join } from 'node:path';
import { DebugLogs } from '../logs/debug-logs.ts';
import { userFolders } from '../paths.ts';
import { PluginStore } from '../plugins/store.ts';
import { Config } from './config.ts';
import { SettingsFile } from './settings-file.ts';
import { type Startup, startup } from './startup.ts';

/** What a run takes from the user's folder before it does anything else. */
export class UserFolder {
  readonly logs: DebugLogs;
  readonly config: Config;
  readonly plugins: PluginStore;
  private readonly problems = new Set<string>();
  private listener?: (message: string) => void;

  private constructor(
    readonly home: string,
    { noconfig, config, debug }: Startup,
  ) {
    const file = new SettingsFile(config ?? join(home, 'config'), this.warn, config !== undefined);
    this.logs = new DebugLogs(home, debug, this.warn);
    this.config = new Config(noconfig ? undefined : file, this.warn);
    this.plugins = new PluginStore(join(home, 'plugins'), this.warn);
  }

  static async open(home: string, flags: Startup): Promise<UserFolder> {
    const folder = new UserFolder(home, flags);
    await folder.config.load();
    await folder.loadPlugins();
    return folder;
  }

  async loadPlugins(): Promise<void> {
    await this.plugins.load(this.config.disabledPlugins);
    this.config.interpret();
  }

  /** Tells of each problem once: of those so far, and of later ones. */
  reportTo(listener: (message: string) => void): void {
    if (!this.listener) for (const problem of this.problems) listener(problem);
    this.listener = listener;
  }

  readonly warn = (message: string): void => {
    if (this.problems.has(message)) return;
    this.problems.add(message);
    // The log itself may be what failed to open.
    this.logs?.note(message);
    this.listener?.(message);
  };
}

let opened: { home: string; folder: Promise<UserFolder> } | undefined;

/** Opened once, since plugins change the lists of plots and operators for the whole process. */
export function userFolder(): Promise<UserFolder> {
  const { home } = userFolders();
  if (opened?.home !== home) opened = { home, folder: UserFolder.open(home, startup) };
  return opened.folder;
}
