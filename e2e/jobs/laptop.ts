import { join } from 'node:path';
import { createHostService, type HostServiceOptions } from '../../electron/hosts/create-host-service.ts';
import type { HostService } from '../../electron/hosts/host-service.ts';
import { until } from '../../electron/hosts/waiting.ts';
import { ProfileStore } from '../../electron/profiles/store.ts';
import {
  type HostProfile,
  type LaunchProfile,
  newHostProfile,
  newLaunchProfile,
} from '../../shared/profiles/profile.ts';
import { slurmLaunchProfile } from '../../shared/profiles/templates.ts';
import type { EngineStatus, HostStatus } from '../../shared/protocol/hosts.ts';
import { type Cluster, waitFor } from '../cluster/cluster.ts';
import { scratchFolder } from '../support/cli.ts';

const METHODS = ['sbatch/srun', 'sbatch/mpirun', 'sbatch/mpiexec', 'srun', 'salloc', 'mpirun', 'mpiexec'];

export function launchBy(launchMethod: string, fields: Partial<LaunchProfile> = {}): LaunchProfile {
  return slurmLaunchProfile({
    profileName: launchMethod,
    launchMethod,
    numProcessors: 1,
    numNodesSet: false,
    ...fields,
  });
}

/** The host `site`, with a launch profile named after each method, and `serial`. */
export function siteProfile(fields: Partial<HostProfile> = {}): HostProfile {
  const launchProfiles = [...METHODS.map((method) => launchBy(method)), newLaunchProfile({ profileName: 'serial' })];
  return newHostProfile({ hostNickname: 'site', host: 'cluster', launchProfiles, activeProfile: 0, ...fields });
}

export async function saveProfiles(home: string, profiles: HostProfile[]): Promise<ProfileStore> {
  const store = await ProfileStore.open({ home: join(home, '.farglass'), visitHome: join(home, '.visit') });
  for (const profile of profiles) await store.save(profile);
  return store;
}

/** The main process's hosts, in the test's own process. */
export class Laptop {
  /** Every status that has been shown. */
  readonly history: HostStatus[] = [];

  private constructor(
    readonly hosts: HostService,
    readonly home: string,
    readonly profiles: ProfileStore,
  ) {
    hosts.status.subscribe((statuses) => this.history.push(...statuses));
  }

  static async open(cluster: Cluster, profiles = [siteProfile()], options: Partial<HostServiceOptions> = {}) {
    const home = scratchFolder();
    const store = await saveProfiles(home, profiles);
    const hosts = createHostService({
      profiles: store,
      sshConfig: cluster.sshConfig,
      owner: 'laptop',
      ask: (question) => Promise.reject(new Error(`Nothing should be asked: ${JSON.stringify(question)}`)),
      ...options,
    });
    return new Laptop(hosts, home, store);
  }

  engineIs<State extends EngineStatus['state']>(
    state: State,
    also: (status: EngineStatus & { state: State }) => unknown = () => true,
    host = 'site',
  ): Promise<EngineStatus & { state: State }> {
    const found = until(
      this.hosts.status,
      (statuses) => {
        const engine = statuses.find((status) => status.host === host)?.engine as any;
        return engine?.state === state && also(engine) ? engine : undefined;
      },
      AbortSignal.timeout(120_000),
    );
    return found.catch(() => {
      throw new Error(`The engine never became ${state}: ${JSON.stringify(this.hosts.status.value)}`);
    });
  }
}

/** The ids of all of a user's jobs that Slurm remembers, or of those that it still has to run or end. */
export async function jobsOf(cluster: Cluster, which: 'all' | 'live' = 'live', user = 'astro'): Promise<string[]> {
  const listing = await cluster.run(`/usr/bin/squeue -h -u ${user} -o %i ${which === 'all' ? '-t all' : ''}`);
  return listing.split('\n').filter(Boolean);
}

export async function slurmRecord(cluster: Cluster, jobId: string | null | undefined): Promise<Record<string, string>> {
  const record = await cluster.run(`scontrol show job ${jobId}`);
  return Object.fromEntries([...record.matchAll(/(\S+?)=(\S*)/g)].map(([, name, value]) => [name, value]));
}

/** Signals a user's processes whose command line matches, and says how many there were. */
export async function signalAll(cluster: Cluster, pattern: RegExp, signal: string, on?: string, user = 'astro') {
  const found = (await cluster.processes(user)).filter((one) => pattern.test(one.command) && (!on || one.on === on));
  for (const { pid, on } of found) await cluster.run(`kill -${signal} ${pid} || true`, { on });
  return found.length;
}

export const METADATA_SERVER = /^\S*node .*server\.mjs metadata/;
export const RANK = /^\S*node .*server\.mjs engine/;

/** Waits until no job, process, job script or secret of the user's is left, but for what `allowed` matches. */
export async function nothingLeft(cluster: Cluster, user = 'astro', allowed = /^$/): Promise<void> {
  await waitFor(
    `nothing of ${user}'s to be left`,
    async () => {
      const left = [
        ...(await jobsOf(cluster, 'live', user)),
        ...(await cluster.processes(user)).map(({ command }) => command).filter((command) => !allowed.test(command)),
        await cluster.run(
          `find /run/user ${cluster.home(user)} -user ${user} \\( -name 'farglass-*.sh' -o -name settings.json \\)`,
        ),
      ].filter(Boolean);
      if (left.length > 0) throw new Error(left.join('\n'));
      return true;
    },
    45,
  );
}

/** Gives both nodes to another user until the returned function is called. */
export async function fillNodes(cluster: Cluster): Promise<() => Promise<unknown>> {
  const id = await cluster.run('sbatch --parsable -N2 --exclusive -t 90 -o /dev/null --wrap "sleep 5000"', {
    user: 'other',
  });
  await waitFor('the nodes to fill', () => cluster.run(`/usr/bin/squeue -h -j ${id} -t running`));
  return () => cluster.run(`scancel ${id}`);
}
