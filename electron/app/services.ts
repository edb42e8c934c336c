import type { Ask } from '../../shared/protocol/questions.ts';
import { createHostService } from '../hosts/create-host-service.ts';
import type { HostService } from '../hosts/host-service.ts';
import { type UserFolders, userFolders } from '../paths.ts';
import { carryingPlugins } from '../plugins/carry.ts';
import { ProfileStore } from '../profiles/store.ts';
import { type UserFolder, userFolder } from '../settings/user-folder.ts';
import { listConfigHosts } from '../ssh/config-file.ts';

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
}

export async function startServices(options: ServiceOptions): Promise<Services> {
  const folders = userFolders();
  const profiles = await ProfileStore.open(folders);
  const sshHosts = await listConfigHosts(options.sshConfig);
  profiles.giveWayTo(sshHosts);
  const user = await userFolder();
  const hosts = createHostService({ profiles, ...options, onLink: (host, link) => user.logs.linked(host, link) });
  user.logs.follow(hosts);
  return { folders, sshHosts, profiles, user, hosts: carryingPlugins(hosts, user.plugins) };
}
