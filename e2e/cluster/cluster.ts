import { spawnSync } from 'node:child_process';
import type { Socket } from 'node:net';
import { needs } from '../support/needs.ts';
import type { Link } from './link.ts';
import { type MachineName, Machines } from './machines.ts';
import { Site } from './site.ts';
import { type SlurmOptions, startSlurm } from './slurm.ts';
import { type Sshd, type SshdOptions, SshServers } from './sshd.ts';

export { PASSWORD, waitFor } from './site.ts';
export { WORKGROUPS } from './slurm.ts';

export interface ClusterOptions extends SlurmOptions {
  /** False leaves out munge and Slurm. */
  slurm?: boolean;
  /** For the sshd that the alias `cluster` leads to. */
  sshd?: SshdOptions;
}

const TOOLS = ['sshd', 'ssh', 'munged', 'slurmctld', 'slurmd', 'sbatch', 'mpirun', 'ip', 'ps', 'openssl'];

/** Whether these programs are installed. */
export function needsPrograms(suite: string, programs: string[]): boolean {
  const lookUp = 'PATH=$PATH:/usr/sbin:/sbin; for name; do command -v "$name" >/dev/null || echo "$name"; done';
  const missing =
    spawnSync('sh', ['-c', lookUp, 'sh', ...programs], { encoding: 'utf8' }).stdout ?? programs.join('\n');
  return needs(suite, missing.trim().replaceAll('\n', ', '), missing === '');
}

export function needsCluster(suite: string): boolean {
  const isRoot = process.platform === 'linux' && process.getuid?.() === 0;
  const mayUnshare = isRoot && spawnSync('unshare', ['--mount', '--net', '--pid', '--fork', 'true']).status === 0;
  return needs(suite, 'root on Linux, with namespaces', mayUnshare) && needsPrograms(suite, TOOLS);
}

/** Real OpenSSH, munge, Slurm and Open MPI, with the users `astro`, `other` and `nonode`. See docs/test-cluster.md. */
export class Cluster extends Site {
  private readonly servers = new SshServers(this);
  /** Pass it as `--ssh-config`. It knows the alias `cluster`, and offers the client's key to 127.0.0.1. */
  readonly sshConfig = this.servers.sshConfig;
  readonly knownHosts = this.servers.knownHosts;
  readonly hostKey = this.servers.hostKey;
  /** The one on `login1` that the alias `cluster` leads to, as `astro`. */
  sshd!: Sshd;

  get link(): Link {
    return this.sshd.link;
  }

  static async start(options: ClusterOptions = {}): Promise<Cluster> {
    const cluster = new Cluster(await Machines.start());
    try {
      await cluster.servers.prepare(cluster.machines);
      await cluster.addUser({ name: 'astro' });
      await cluster.addUser({ name: 'other' });
      await cluster.addUser({ name: 'nonode', node: false });
      cluster.sshd = await cluster.startSshd({ alias: 'cluster', ...options.sshd });
      if (options.slurm !== false) await startSlurm(cluster, options);
      return cluster;
    } catch (error) {
      await cluster.stop();
      throw error;
    }
  }

  /** One more sshd, with its own options, link and alias. */
  startSshd(options: SshdOptions = {}): Promise<Sshd> {
    return this.servers.start(options);
  }

  /** A connection to any port inside, from the cluster's own network. */
  dial(machine: MachineName, port: number): Socket {
    return this.servers.dial(machine, port);
  }

  /** Adds a `Host` block to the client's ssh config. */
  addAlias(alias: string, lines: string[]): Promise<void> {
    return this.servers.addAlias(alias, lines);
  }

  async stop(): Promise<void> {
    this.servers.close();
    await this.machines.stop();
  }
}
