import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { ProfileStore } from '../../electron/profiles/store.ts';
import { Cluster, needsCluster, WORKGROUPS } from '../cluster/cluster.ts';
import { farglass, farglassJson, scratchFolder, userEnvironment } from '../support/cli.ts';
import { answersOf, queryOf, rightAnswers, writeBlocks } from './blocks.ts';
import {
  jobsOf,
  Laptop,
  launchBy,
  nothingLeft,
  RANK,
  saveProfiles,
  signalAll,
  siteProfile,
  slurmRecord,
} from './laptop.ts';

describe.runIf(needsCluster('Launching engines'))('launching engines', () => {
  let cluster: Cluster;
  let laptop: Laptop;
  let data: string;
  const open = async (...profiles: Parameters<typeof siteProfile>) => {
    laptop = await Laptop.open(cluster, [siteProfile(...profiles)]);
    return laptop.hosts;
  };

  beforeAll(async () => {
    cluster = await Cluster.start();
    data = writeBlocks(join(cluster.folder, 'data'));
  });
  afterEach(async () => {
    await laptop?.hosts.close();
    await nothingLeft(cluster);
  });
  afterAll(() => cluster?.stop());

  test.each([
    ['sbatch/srun', 4, 1],
    ['sbatch/srun', 4, 4],
    ['sbatch/mpirun', 4, 1],
    ['sbatch/mpirun', 4, 4],
    ['sbatch/mpiexec', 2, 1],
    ['srun', 2, 2],
    ['salloc', 2, 2],
  ])('%s with %i ranks of %i threads on two nodes', async (launchProfile, ranks, threads) => {
    const hosts = await open();
    const asked = { bank: 'physics', partition: 'debug', timeLimit: '20', nodes: 2, ranks, threads };
    const info = await hosts.startEngine('site', { launchProfile, ...asked });
    expect({ ...info, nodes: info.nodes.toSorted() }).toMatchObject({ ranks, threads, nodes: ['node1', 'node2'] });
    expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
    expect(await slurmRecord(cluster, info.jobId)).toMatchObject({
      Account: 'physics',
      Partition: 'debug',
      TimeLimit: '00:20:00',
      NumNodes: '2',
      NumTasks: String(ranks),
      'CPUs/Task': String(threads),
    });
    expect(existsSync(join(cluster.home('astro'), `farglass-remote-${info.jobId}.out`))).toBe(true);
    await hosts.stopEngine('site');
    expect(await jobsOf(cluster)).toEqual([]);
  });

  test.each([
    ['serial', 1],
    ['mpirun', 2],
    ['mpiexec', 2],
  ])('%s runs on the login node with no job', async (launchProfile, ranks) => {
    const hosts = await open();
    expect(await hosts.previewEngine('site', { launchProfile })).toMatchObject({ runsOn: 'login-node', problems: [] });
    const info = await hosts.startEngine('site', { launchProfile, ranks });
    expect(info).toEqual({ jobId: null, ranks, threads: 1, nodes: ['login1'] });
    expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
  });

  test('a request waits for the choice, and progress names each step', async () => {
    const hosts = await open();
    const answer = hosts.engine('cluster').call('query', queryOf(data));
    await laptop.engineIs('none', ({ wanted }) => wanted);
    const before = await jobsOf(cluster, 'all');
    const [first, second] = await Promise.all([hosts.startEngine('site', {}), hosts.startEngine('site', {})]);
    expect((await answer).value).toEqual(rightAnswers().MinMax);
    expect(second).toEqual(first);
    expect(await jobsOf(cluster, 'all')).toHaveLength(before.length + 1);
    expect(laptop.history.map(({ engine }) => engine)).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ step: 'Submitting' }),
        expect.objectContaining({ step: 'Connecting to the engine', jobId: first.jobId }),
      ]),
    );
  });

  test("a login node's limits do not follow the job, and a deleted profile does not end it", async () => {
    const limits = launchBy('sbatch/srun', { sublaunchPreCmdSet: true, sublaunchPreCmd: 'ulimit -t >~/cpu-limit' });
    const hosts = await open({ launchProfiles: [limits], submitWrapper: 'prlimit --cpu=20' });
    await hosts.startEngine('site', {});
    expect(await cluster.run('cat cpu-limit', { user: 'astro' })).toBe('unlimited');
    await laptop.profiles.delete('site');
    expect((await hosts.resubmit('site')).jobId).toMatch(/^\d+$/);
  });

  test('dismissing the chooser fails the requests that wait for it', async () => {
    const hosts = await open();
    const answer = hosts.engine('site').call('query', queryOf(data));
    await Promise.all([expect(answer).rejects.toMatchObject({ code: 'cancelled' }), hosts.stopEngine('site')]);
  });

  test('the job script is private, and it and the secret are kept from everybody else', async () => {
    await cluster.write(
      '/usr/local/bin/watch-script',
      '#!/bin/sh\nfor last; do :; done\nstat -c "%a %n" "$last" >~/script-seen\nexec "$@"\n',
      { mode: 0o755 },
    );
    const hosts = await open({ submitWrapper: 'watch-script' });
    const { jobId } = await hosts.startEngine('site', {});
    const home = cluster.home('astro');
    expect(readFileSync(join(home, 'script-seen'), 'utf8')).toMatch(/^700 \/run\/user\/\d+\/farglass-[0-9a-f]{16}\.sh/);
    expect(await cluster.run('find /run/user -name "*.sh"')).toBe('');

    const settings = await cluster.run(`find ${home} -name settings.json`);
    const { secret } = JSON.parse(readFileSync(settings, 'utf8'));
    expect([statSync(settings).mode & 0o777, statSync(join(settings, '..')).mode & 0o777]).toEqual([0o600, 0o700]);
    await expect(cluster.run(`cat ${settings}`, { user: 'other' })).rejects.toThrow(/Permission denied/);
    const visible = [
      await cluster.run(`scontrol show job ${jobId}; scontrol write batch_script ${jobId} -; cat ${home}/*.out`),
      await cluster.run('ps -eww e', { on: 'node1' }),
      await cluster.run('ps -eww e'),
    ];
    expect(visible.join()).not.toContain(secret);

    const { port, hostname } = JSON.parse(readFileSync(join(settings, '../address.json'), 'utf8'));
    const guess = `const s = require('net').connect(${port}, '${hostname}'); let got = 0;
      s.write(Buffer.concat([Buffer.from('FARGLASS1'), Buffer.alloc(65)]));
      s.on('data', (d) => (got += d.length)).on('error', () => {}).on('close', () => console.log('closed after', got));`;
    expect(await cluster.run('node -', { user: 'other', input: guess })).toMatch(/^closed after (0|64)$/);
    expect(await hosts.jobs('other@site')).toEqual([]);
    await expect(hosts.attach('other@site', jobId!)).rejects.toThrow(/no Farglass engine/);
    expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
  });

  test('the shipped Caviness profile submits through the workgroup wrapper, once a bank is named', async () => {
    const { profile } = (await ProfileStore.open({ home: scratchFolder(), visitHome: scratchFolder() })).find(
      'caviness',
    )!;
    const hosts = await open({ ...profile, hostNickname: 'site', host: 'cluster', hostAliases: '' });
    const options = await hosts.engineOptions('site');
    expect(options.site.banks.map(({ name }) => name)).toEqual(WORKGROUPS);
    expect(options.launchProfiles[0]).toMatchObject({ bankRequired: true, choice: { partition: '_workgroup_' } });
    expect(options.launchProfiles[0].choice.bank).toBeUndefined();
    expect((await hosts.previewEngine('site', {})).problems).toMatchObject([{ field: 'bank' }]);
    await expect(hosts.startEngine('site', {})).rejects.toMatchObject({ code: 'bank-required' });
    await expect(hosts.startEngine('site', { bank: 'strangers' })).rejects.toThrow(
      /not a member of the workgroup strangers/,
    );

    const { jobId } = await hosts.startEngine('site', { launchProfile: 'parallel', bank: 'it_css', ranks: 2 });
    expect(await slurmRecord(cluster, jobId)).toMatchObject({
      Account: 'it_css',
      Partition: '_workgroup_',
      MinMemoryNode: '16G',
    });
    expect(readFileSync(join(cluster.home('astro'), '.workgroup.log'), 'utf8')).toMatch(/^it_css sbatch /);
    const next = await hosts.engineOptions('site');
    expect(next.selected).toBe('parallel');
    expect(next.launchProfiles.map(({ choice }) => choice.bank)).toEqual(Array(4).fill('it_css'));
  });

  test('banks, folders and file names stay text', async () => {
    const odd = `it's "a" $(touch made-1) \`touch made-2\`; b`;
    const path = writeBlocks(join(cluster.folder, odd), 4, odd);
    const hosts = await open({ logDirectory: `~/${odd} 100%j` });
    for (const launchProfile of ['sbatch/srun', 'srun']) {
      const { jobId } = await hosts.startEngine('site', { launchProfile, bank: odd });
      expect(await cluster.run(`squeue -h -j ${jobId} -o %a`)).toBe(odd);
      expect(await answersOf(hosts.engine('site'), path)).toEqual(rightAnswers());
      expect(readdirSync(join(cluster.home('astro'), `${odd} 100%j`))).toContain(`farglass-remote-${jobId}.out`);
    }
    expect(await cluster.run(`find ${cluster.folder} /run/user -name 'made-?'`)).toBe('');
  });

  test('a user with no Node, no profile and a time limit of their own gets a job', async () => {
    const options = ['--ssh-config', cluster.sshConfig, '--np', '2', '--nodes', '2', '--time-limit', '7'];
    const { value, engine } = await farglassJson(
      ['query', `nonode@cluster:${data}`, 'MinMax', '--var', 'f', ...options],
      { usesNpm: true },
    );
    expect(value).toEqual(rightAnswers().MinMax);
    expect(await slurmRecord(cluster, engine.jobId)).toMatchObject({
      JobState: 'COMPLETED',
      TimeLimit: '00:07:00',
      NumNodes: '2',
    });
    await nothingLeft(cluster, 'nonode');
  });

  test("a refused job gives Slurm's words on the command line", async () => {
    const home = scratchFolder();
    await saveProfiles(home, [siteProfile({ launchProfiles: [launchBy('sbatch/srun', { memory: '900G' })] })]);
    const words = ['query', `site:${data}`, 'MinMax', '--var', 'f', '--ssh-config', cluster.sshConfig];
    const { status, stderr } = await farglass(words, { env: userEnvironment(home) });
    expect(status).toBe(1);
    expect(stderr).toMatch(/not accepted.*Requested node configuration is not available.*less memory/s);
  });

  test('srun explains a refusal too', async () => {
    const hosts = await open({ launchProfiles: [launchBy('srun', { memory: '900G' })] });
    await expect(hosts.startEngine('site', {})).rejects.toMatchObject({
      code: 'job-refused',
      message: expect.stringContaining('configuration is not available'),
    });
  });

  test('an engine that cannot start shows the end of its log', async () => {
    const broken = launchBy('sbatch/srun', {
      sublaunchPreCmdSet: true,
      sublaunchPreCmd: 'echo no licence left; exit 3',
    });
    const hosts = await open({ launchProfiles: [broken] });
    await expect(hosts.startEngine('site', {})).rejects.toMatchObject({
      code: 'engine-died',
      message: expect.stringMatching(/could not start.*FAILED/),
      details: expect.stringMatching(/farglass-remote-\d+\.out:\nno licence left/),
    });
  });

  test.each([
    ['sbatch/mpirun', 'node2'],
    ['salloc', 'node1'],
  ])('under %s, a rank killed on %s is reported as a death', async (launchProfile, node) => {
    const hosts = await open();
    await hosts.startEngine('site', { launchProfile, ranks: 2, nodes: 2 });
    expect(await signalAll(cluster, RANK, 'KILL', node)).toBeGreaterThan(0);
    await expect(hosts.engine('site').call('query', queryOf(data))).rejects.toMatchObject({ code: 'engine-died' });
  });

  test.each(['sbatch/mpirun', 'srun'])('under %s, scancel is reported as such', async (launchProfile) => {
    const hosts = await open();
    const { jobId } = await hosts.startEngine('site', { launchProfile, ranks: 2, nodes: 2 });
    await cluster.run(`scancel ${jobId}`);
    expect(await laptop.engineIs('ended')).toMatchObject({ jobId, failure: { code: 'job-cancelled' } });
  });
});
