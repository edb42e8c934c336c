import { FarglassError } from '../errors.ts';
import { type HostProfile, type LaunchProfile, newHostProfile, newLaunchProfile } from './profile.ts';

/** A small job that most Slurm clusters accept as it is. */
export function slurmLaunchProfile(fields: Partial<LaunchProfile>): LaunchProfile {
  return newLaunchProfile({
    parallel: true,
    launchMethodSet: true,
    launchMethod: 'sbatch/srun',
    numProcessors: 4,
    numNodesSet: true,
    timeLimitSet: true,
    timeLimit: '1:00:00',
    ...fields,
  });
}

/** From what a person types after `ssh`: `host`, `user@host`, `user@host:port`, or the command with `-p`. */
export function profileFromAddress(address: string): HostProfile {
  const [, flagPort] = /(?:^|\s)-p\s*(\d+)/.exec(address) ?? [];
  const bare = address.replace(/(?:^|\s)-p\s*\d+/, '').replace(/^\s*ssh(\s+|:\/\/)/, '');
  const [, userName, host, port = flagPort] =
    /^(?:(\S+)@)?(\w[\w.-]*|\[[\da-f:]+\])(?::(\d+))?$/i.exec(bare.trim()) ?? [];
  if (!host || Number(port) > 65535) {
    throw new FarglassError(`"${address}" is not an address. Write it as host, user@host or user@host:port.`);
  }
  const plainHost = host.replace(/[[\]]/g, '');
  return newHostProfile({
    hostNickname: plainHost.replaceAll(':', '-'),
    host: plainHost,
    userName: userName ?? 'notset',
    sshPortSpecified: port !== undefined,
    sshPort: Number(port ?? 22),
    tunnelSSH: true,
    launchProfiles: [slurmLaunchProfile({ profileName: 'Slurm job' }), newLaunchProfile({ profileName: 'login node' })],
    activeProfile: 0,
  });
}

/** `name`, or else the first of `name 2`, `name 3` and so on that is free. */
export function freeName(name: string, taken: readonly string[]): string {
  let candidate = name;
  for (let number = 2; taken.includes(candidate); number++) candidate = `${name} ${number}`;
  return candidate;
}
