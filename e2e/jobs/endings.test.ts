import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Cluster, needsCluster, waitFor } from '../cluster/cluster.ts';
import { farglassJson, scratchFolder, spawnCli, userEnvironment } from '../support/cli.ts';
import { answersOf, queryOf, rightAnswers, writeBlocks } from './blocks.ts';
import { jobsOf, Laptop, launchBy, nothingLeft, saveProfiles, siteProfile } from './laptop.ts';

// Slurm and profiles count in whole minutes, so these wait side by side, each as a user of its own.
describe.runIf(needsCluster('Endings')).concurrent('an engine that ends in time', () => {
  let cluster: Cluster;
  let data: string;
  beforeAll(async () => {
    cluster = await Cluster.start();
    data = writeBlocks(join(cluster.folder, 'data'));
  });
  afterAll(() => cluster?.stop());

  test('warns of the time limit, names it, and is resubmitted in one step', async () => {
    const laptop = await Laptop.open(cluster, undefined, { engineTiming: { limitCheckMs: 2000 } });
    const { hosts } = laptop;
    const { jobId } = await hosts.startEngine('site', { timeLimit: '30', ranks: 2 });
    const fresh = await laptop.engineIs('running');
    expect([Math.ceil((fresh.endsAtMs! - Date.now()) / 600_000), fresh.endingSoon]).toEqual([3, false]);
    await cluster.run(`scontrol update JobId=${jobId} TimeLimit=7`);
    const { endsAtMs } = await laptop.engineIs('running', ({ endingSoon }) => endingSoon);
    expect(endsAtMs! - Date.now()).toBeLessThanOrEqual(7 * 60_000);
    await cluster.run(`scontrol update JobId=${jobId} EndTime=now+5`);
    expect((await laptop.engineIs('ended')).failure).toMatchObject({
      code: 'job-time-limit',
      details: expect.stringContaining('DUE TO TIME LIMIT'),
    });
    await expect(hosts.engine('site').call('query', queryOf(data))).rejects.toThrow(
      `Job ${jobId} reached its time limit.`,
    );
    expect(await hosts.resubmit('site')).toMatchObject({ ranks: 2 });
    expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
    await hosts.close();
  });

  test("ends itself after the profile's timeout, though a client is attached", async () => {
    const userName = await cluster.addUser({ name: 'idler' });
    const laptop = await Laptop.open(cluster, [
      siteProfile({ userName, launchProfiles: [launchBy('sbatch/srun', { timeout: 1 })] }),
    ]);
    await laptop.hosts.startEngine('site', {});
    expect((await laptop.engineIs('ended')).failure).toMatchObject({
      code: 'engine-idle',
      message: expect.stringContaining('60 s'),
    });
    await laptop.hosts.close();
    await nothingLeft(cluster, userName);
  });

  test('ends itself when a closed laptop does not come back, and says so when it does', async () => {
    const user = await cluster.addUser({ name: 'sleeper' });
    const { alias, link } = await cluster.startSshd({ user });
    const laptop = await Laptop.open(cluster, [siteProfile({ host: alias, gracePeriod: 1 })]);
    await laptop.hosts.startEngine('site', {});
    link.cut({ silently: true });
    await waitFor('the job to end', async () => (await jobsOf(cluster, 'live', user)).length === 0, 120);
    link.restore();
    expect((await laptop.engineIs('ended')).failure.code).toBe('engine-abandoned');
    await laptop.hosts.close();
  });

  test('that cannot be reached at quitting is said to be left, and one that can is not', async () => {
    const user = await cluster.addUser({ name: 'leaver' });
    const { alias, link } = await cluster.startSshd({ user });
    const quit = async (first: (laptop: Laptop) => unknown) => {
      const said: string[] = [];
      const onLeftRunning = (message: string) => void said.push(message);
      const laptop = await Laptop.open(cluster, [siteProfile({ host: alias, gracePeriod: 7 })], { onLeftRunning });
      await laptop.hosts.startEngine('site', {});
      await first(laptop);
      await laptop.hosts.close();
      return said;
    };
    expect(await quit(() => undefined)).toEqual([]);
    const said = await quit(({ hosts }) => {
      link.cut();
      return waitFor('the cut to be noticed', async () => hosts.status.value[0].connection.state !== 'connected');
    });
    expect(said).toEqual([expect.stringMatching(/^site could not be reached.*after 7 minutes/)]);
    await cluster.run(`scancel --user=${user}`);
  });

  test('leaves nothing when its command is killed while the job is queued', async () => {
    const userName = await cluster.addUser({ name: 'quitter' });
    const home = scratchFolder();
    const held = launchBy('srun', { launchArgsSet: true, launchArgs: '--hold' });
    await saveProfiles(home, [siteProfile({ userName, gracePeriod: 1, launchProfiles: [held] })]);
    const words = ['query', `site:${data}`, 'MinMax', '--var', 'f', '--ssh-config', cluster.sshConfig];
    const { child, output } = spawnCli(words, { env: userEnvironment(home) });
    const [, jobId] = await waitFor('the job to be queued', () => /\(job (\d+)\)/.exec(output.stderr));
    child.kill('SIGKILL');
    await cluster.run(`scontrol release ${jobId}`);
    await waitFor('the job to end', async () => (await jobsOf(cluster, 'live', userName)).length === 0, 120);
    const listing = ['jobs', 'site', '--ssh-config', cluster.sshConfig];
    expect(await farglassJson(listing, { env: userEnvironment(home) })).toEqual({ jobs: [] });
    await nothingLeft(cluster, userName);
  });
});
