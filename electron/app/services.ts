import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import type { Ask } from '../../shared/protocol/questions.ts';
import { withEmbeddedEngine } from '../engines/embedded.ts';
import { createHostService } from '../hosts/create-host-service.ts';
import type { HostService } from '../hosts/host-service.ts';
import { type UserFolders, userFolders } from '../paths.ts';
import { carryingPlugins } from '../plugins/carry.ts';
import { ProfileStore } from '../profiles/store.ts';
import { type UserFolder, userFolder } from '../settings/user-folder.ts';
import { listConfigHosts } from '../ssh/config/config-file.ts';

/** What the window and the command line both stand on. */
export interface Services {
  folders: UserFolders;
  profiles: ProfileStore;
  /** The names in the user's ssh config. */
  sshHosts: string[];
  hosts: HostService;
  user: UserFolder;
}

export interface ServiceOptions {
  ask: Ask;
  sshConfig?: string;
  /** Marks this run's jobs, so that the next run can find them if this one is killed. */
  owner?: string;
  /** Told of choices that have no effect, such as a bank for an engine with no job. */
  onWarning?(message: string): void;
  onLeftRunning?(message: string): void;
  /** The command makes a request or two of its engine. */
  brief?: boolean;
  /** For a command on a local source: the threads of an engine that may run inside this process. */
  embeddedThreads?: number;
}

export async function startServices(options: ServiceOptions): Promise<Services> {
  const folders = userFolders();
  // No profile that we ship is for this computer.
  const profiles = await ProfileStore.open(folders, options.embeddedThreads ? null : undefined);
  const sshHosts = await listConfigHosts(options.sshConfig);
  profiles.giveWayTo(sshHosts);
  const user = await userFolder();
  const hosts = createHostService({ profiles, ...options, onLink: (host, link) => user.logs.linked(host, link) });
  user.logs.follow(hosts);
  // Debug logs are kept by process, a profile may bring set-up lines, and a plugin's faults must stay in an engine.
  const plain = !user.logs.options && !profiles.find(LOCAL_HOST) && user.plugins.modules.length === 0;
  const reached = plain && options.embeddedThreads ? withEmbeddedEngine(hosts, options.embeddedThreads) : hosts;
  return { folders, sshHosts, profiles, user, hosts: carryingPlugins(reached, user.plugins) };
}
