import { execFile, spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Cluster, needsCluster, waitFor } from './cluster.ts';
import { firstLine } from './machines.ts';

describe.runIf(needsCluster('The test cluster'))('the test cluster', () => {
  let cluster: Cluster;
  beforeAll(async () => {
    cluster = await Cluster.start();
  });
  afterAll(() => cluster?.stop());

  const ssh = async (...words: string[]) =>
    (await promisify(execFile)('ssh', ['-F', cluster.sshConfig, ...words])).stdout.trim();

  test('runs srun and mpirun across both nodes as an ordinary user', async () => {
    const job = "-N2 --ntasks-per-node=2 -o out --wrap 'srun hostname; mpirun -np 4 hostname'";
    await ssh('cluster', `workgroup -g astro_lab --command @ -- sbatch ${job}`);
    await waitFor('the job to end', async () => (await cluster.run('squeue --noheader')) === '');
    const hosts = (await ssh('cluster', 'sort out | uniq -c')).split(/\s+/);
    expect(hosts).toEqual(['4', 'node1', '4', 'node2']);
    expect(await cluster.run('scontrol show job')).toMatch(/UserId=astro\(.*Account=astro_lab/s);
  });

  test('has a user without Node, a second login node, and no accounts on this machine', async () => {
    expect(await ssh('cluster', 'node --version')).toBe(process.version);
    expect(await ssh('nonode@cluster', 'command -v node nodejs || echo none')).toBe('none');
    expect(await ssh((await cluster.startSshd({ on: 'login2' })).alias, 'hostname')).toBe('login2');
    expect(readFileSync('/etc/passwd', 'utf8')).not.toContain(cluster.folder);
  });

  test('has a link that can be cut, stalled and slowed', async () => {
    cluster.link.cut();
    await expect(ssh('cluster', 'true')).rejects.toThrow(/reset|closed/);
    cluster.link.restore();

    const stalled = cluster.link.stallAfter(100_000);
    const transfer = ssh('cluster', 'head -c 500000 /dev/zero');
    await stalled;
    cluster.link.restore();
    expect(await transfer).toHaveLength(500_000);

    cluster.link.shape({ bitsPerSecond: 8e6 });
    const start = performance.now();
    await ssh('cluster', 'head -c 500000 /dev/zero');
    expect(performance.now() - start).toBeGreaterThan(500);
    cluster.link.shape({});
  });

  test('leaves nothing behind when its test is killed', async () => {
    const script = `import { Cluster } from '${new URL('cluster.ts', import.meta.url)}';
      console.log((await Cluster.start({ slurm: false })).folder);`;
    const owner = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script]);
    const folder = await firstLine(owner);
    const running = async () => (await promisify(execFile)('ps', ['-eww', '-o', 'args'])).stdout.includes(folder);
    expect(await running()).toBe(true);
    owner.kill('SIGKILL');
    await waitFor('its folder and processes to go', async () => !existsSync(folder) && !(await running()));
  });
});
