import { type HostProfile, type LaunchProfile, newLaunchProfile } from '../../shared/profiles/profile.ts';
import { slurmLaunchProfile } from '../../shared/profiles/templates.ts';
import type { EngineChoice } from '../../shared/protocol/hosts.ts';
import type { Site } from '../../shared/protocol/jobs.ts';
import { localThreads } from './local-threads.ts';

const THREADS_PER_RANK = 4;
const PROPOSED_MINUTES = 60;

/** This computer's first launch profile starts unasked. It shares the cores among the ranks. */
export function withLocalProfile(profile: HostProfile, { ranks = 1 }: EngineChoice): HostProfile {
  const numThreads = Math.max(1, Math.floor(localThreads() / ranks));
  const local = newLaunchProfile({ profileName: 'this computer', numThreads });
  return { ...profile, launchProfiles: [local, ...profile.launchProfiles], activeProfile: 0 };
}

/** For a host with no launch profiles. Where there is Slurm, the default is a job and not the login node. */
export function withProposedProfiles(profile: HostProfile, site: Site, choice: EngineChoice = {}): HostProfile {
  const serial = newLaunchProfile({ profileName: 'serial' });
  if (!site.launchers.includes('sbatch')) return { ...profile, launchProfiles: [serial], activeProfile: 0 };
  const partition =
    site.partitions.find(({ name }) => name === choice.partition) ??
    site.partitions.find(({ isDefault }) => isDefault) ??
    site.partitions.find(({ state }) => state === 'UP');
  const bank = site.banks.find(({ name, isDefault }) => (choice.bank ? name === choice.bank : isDefault));
  const cpus = partition?.cpusPerNode || THREADS_PER_RANK;
  const threads = Math.min(THREADS_PER_RANK, cpus);
  const job = (fields: Partial<LaunchProfile>): LaunchProfile =>
    slurmLaunchProfile({
      partitionSet: partition !== undefined,
      partition: partition?.name ?? '',
      bankSet: bank !== undefined,
      bank: bank?.name ?? '',
      timeLimit: String(Math.min(PROPOSED_MINUTES, partition?.maxMinutes ?? Infinity, bank?.maxMinutes ?? Infinity)),
      ...fields,
    });
  const small = job({
    profileName: 'small job',
    numProcessors: 1,
    numNodesSet: false,
    numThreads: (choice.ranks ?? 1) > 1 ? 1 : threads,
  });
  const full = job({
    profileName: 'full node',
    numProcessors: Math.floor(cpus / threads),
    numThreads: threads,
  });
  const launchProfiles = [small, ...(full.numProcessors > 1 ? [full] : []), serial];
  return { ...profile, launchProfiles, activeProfile: 0 };
}
