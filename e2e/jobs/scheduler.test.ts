import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import type { LaunchProfile } from '../../shared/profiles/profile.ts';
import { Cluster, needsCluster, needsPrograms, waitFor } from '../cluster/cluster.ts';
import { farglass, farglassJson, userEnvironment } from '../support/cli.ts';
import { ACCOUNTING_CONF, ACCOUNTING_PROGRAMS, startAccounting } from './accounting.ts';
import { answersOf, queryOf, rightAnswers, writeBlocks } from './blocks.ts';
import { fillNodes, jobsOf, Laptop, launchBy, nothingLeft, siteProfile, slurmRecord } from './laptop.ts';

const SUITE = 'The scheduler';

describe.runIf(needsCluster(SUITE) && needsPrograms(SUITE, ACCOUNTING_PROGRAMS))('with Slurm accounting', () => {
  let cluster: Cluster;
  let laptop: Laptop;
  let data: string;
  const open = async (...profiles: Parameters<typeof siteProfile>) => {
    laptop = await Laptop.open(cluster, [siteProfile(...profiles)]);
    return laptop.hosts;
  };
  const openWith = (launchArgs: string, fields: Partial<LaunchProfile> = {}) =>
    open({ launchProfiles: [launchBy('sbatch/srun', { launchArgsSet: true, launchArgs, ...fields })] });
  /** Stands in front of one of Slurm's commands until the test ends. */
  const shadow = (name: string, script: string) =>
    cluster.write(`/usr/local/bin/${name}`, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const command = (...words: string[]) =>
    [[...words, '--ssh-config', cluster.sshConfig], { env: userEnvironment(laptop.home) }] as [string[], any];

  beforeAll(async () => {
    const slurmConf = [
      ...ACCOUNTING_CONF,
      'PreemptType=preempt/partition_prio',
      'PreemptMode=CANCEL',
      'PartitionName=idle Nodes=ALL MaxTime=7-00:00:00 PriorityTier=0',
    ];
    cluster = await Cluster.start({ slurmConf, beforeSlurm: startAccounting });
    data = writeBlocks(join(cluster.folder, 'data'));
  });
  afterEach(async () => {
    await laptop?.hosts.close();
    await cluster.run(
      'cd /usr/local/bin; rm -f sbatch squeue sacctmgr sshare; scancel -u other; scontrol update PartitionName=debug State=UP',
    );
    await nothingLeft(cluster);
  });
  afterAll(() => cluster?.stop());

  test("the chooser offers the user's own banks, partitions, QOS and limits", async () => {
    const { site, proposed } = await (await open()).engineOptions('site');
    expect(proposed).toBe(false);
    expect(site.banks.toSorted((a, b) => a.name.localeCompare(b.name))).toEqual([
      { name: 'physics', isDefault: true, qos: ['normal', 'short'] },
      { name: 'tiny', isDefault: false, qos: ['normal'], maxMinutes: 120 },
    ]);
    expect(site.qos).toMatchObject([{ name: 'normal' }, { name: 'short', maxMinutes: 20 }]);
    expect(site.partitions.find(({ name }) => name === 'debug')).toMatchObject({
      maxMinutes: 30,
      nodes: 2,
      cpusPerNode: 16,
    });
    expect(site.partitions.find(({ isDefault }) => isDefault)).toMatchObject({ name: 'standard', maxMinutes: 2880 });
  });

  test('a host with no profile is offered jobs that fit the site', async () => {
    laptop = await Laptop.open(cluster, []);
    const options = await laptop.hosts.engineOptions('astro@cluster');
    expect(options).toMatchObject({ proposed: true, selected: 'small job' });
    expect(options.launchProfiles.map(({ choice }) => choice)).toMatchObject([
      { bank: 'physics', partition: 'standard', ranks: 1, threads: 4 },
      { nodes: 1, ranks: 4, threads: 4 },
      { launchProfile: 'serial' },
    ]);
  });

  test('a request that cannot run is caught before it is submitted', async () => {
    await shadow('sbatch', 'touch ~/submitted; exec /usr/bin/sbatch "$@"');
    const hosts = await open();
    for (const [choice, field, text] of [
      [{ bank: 'chemistry' }, 'bank', /physics/],
      [{ bank: 'physcs' }, 'bank', /Did you mean "physics"/],
      [{ partition: 'gpu' }, 'partition', /standard/],
      [{ qos: 'premium' }, 'qos', /normal, short/],
      [{ bank: 'tiny', qos: 'short', timeLimit: '5' }, 'qos', /tiny may not use/],
      [{ partition: 'debug', timeLimit: '31' }, 'timeLimit', /debug allows 30 minutes/],
      [{ qos: 'short', timeLimit: '21' }, 'timeLimit', /short allows 20 minutes/],
      [{ bank: 'tiny', timeLimit: '3:00:00' }, 'timeLimit', /tiny allows 2 hours/],
      [{ nodes: 3, ranks: 3 }, 'nodes', /2 nodes, not 3/],
      [{ threads: 17 }, 'threads', /16 CPUs/],
      [{ ranks: 9, threads: 4 }, 'ranks', /do not fit/],
    ] as const) {
      const { problems } = await hosts.previewEngine('site', choice);
      expect(problems).toEqual([{ field, message: expect.stringMatching(text) }]);
      await expect(hosts.startEngine('site', choice)).rejects.toThrow(text);
    }
    expect(await cluster.run('ls', { user: 'astro' })).not.toContain('submitted');

    const { jobId } = await hosts.startEngine('site', { qos: 'short', timeLimit: '20' });
    expect(await slurmRecord(cluster, jobId)).toMatchObject({ Account: 'physics', QOS: 'short' });
    await expect(hosts.startEngine('site', { bank: 'chemistry' })).rejects.toThrow(/No job was submitted/);
    expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
  });

  test("without sacctmgr banks come from sshare, or are typed freely and judged in Slurm's words", async () => {
    await shadow('sacctmgr', 'echo not for users >&2; exit 1');
    const { site } = await (await open()).engineOptions('site');
    expect(site.banks.map(({ name }) => name).sort()).toEqual(['physics', 'tiny']);
    await laptop.hosts.close();

    await shadow('sshare', 'echo not for users >&2; exit 1');
    const hosts = await open();
    expect((await hosts.engineOptions('site')).site).toMatchObject({
      banks: [],
      notes: [expect.stringContaining('not for users')],
    });
    await expect(hosts.startEngine('site', { bank: 'chemistry' })).rejects.toMatchObject({
      code: 'job-refused',
      message: expect.stringContaining('Invalid account'),
      hint: expect.stringContaining('--bank'),
    });
  });

  test('a queued job shows its reason and start, is polled ever less, and can be browsed past', async () => {
    await shadow('squeue', 'date +%s.%N >>~/polls; exec /usr/bin/squeue "$@"');
    const free = await fillNodes(cluster);
    const hosts = await open();
    const started = hosts.startEngine('site', {});
    const waiting = await laptop.engineIs('starting', (status) => status.estimatedStartMs);
    expect(waiting).toMatchObject({
      step: 'Waiting in the queue',
      stuck: false,
      reason: expect.stringMatching(/come free \(Resources\)/),
    });
    expect(Math.round((waiting.estimatedStartMs! - Date.now()) / 600_000)).toBe(9);
    expect((await hosts.files('site').call('describe', { path: data })).path).toBe(data);
    const polls = () =>
      readFileSync(join(cluster.home('astro'), 'polls'), 'utf8')
        .trim()
        .split('\n')
        .map(Number);
    await waitFor('a long pause between polls', () => polls().some((time, i, all) => time - all[i - 1] > 3.9));
    expect(polls().length).toBeLessThan(10);
    await free();
    expect((await started).jobId).toBe(waiting.jobId);
  });

  test('a wait that will not clear is flagged, and Cancel removes the job', async () => {
    await cluster.run('scontrol update PartitionName=debug State=DOWN');
    const hosts = await open();
    for (const [choice, reason] of [
      [{ partition: 'debug', timeLimit: '5' }, /closed.*PartitionDown/],
      [{ partition: 'debug', timeLimit: '5', launchProfile: 'srun' }, /closed.*PartitionDown/],
      [{ bank: 'tiny', threads: 2 }, /larger than the bank.*AssocMaxCpuPerJobLimit/],
    ] as const) {
      const started = expect(hosts.startEngine('site', choice)).rejects.toMatchObject({ code: 'cancelled' });
      expect((await laptop.engineIs('starting', ({ stuck }) => stuck)).reason).toMatch(reason);
      await hosts.stopEngine('site');
      await started;
      expect(await jobsOf(cluster)).toEqual([]);
    }
  });

  test('a command does not wait for a job that can never start', async () => {
    await open();
    const { status, stderr } = await farglass(
      ...command('query', `site:${data}`, 'MinMax', '--var', 'f', '--bank', 'tiny', '--threads', '2'),
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/would never start.*larger than the bank/)]);
  });

  test("another scheduler's launch profile says why it cannot run, and nothing runs in its place", async () => {
    const launchProfiles = ['flux/batch', 'qsub/aprun', 'msub/srun'].map((method) => launchBy(method));
    const hosts = await open({ launchProfiles });
    const options = await hosts.engineOptions('site');
    expect(options.launchProfiles.map(({ unusable }) => unusable)).toEqual(
      [/Flux/, /PBS/, /Moab/].map((name) => expect.stringMatching(name)),
    );
    await expect(hosts.startEngine('site', {})).rejects.toThrow(/Flux/);
    expect((await cluster.processes('astro')).filter(({ command }) => command.includes(' engine '))).toEqual([]);
  });

  test("a site's sbatch that insists on a variable gets it from the wrapper", async () => {
    await shadow(
      'sbatch',
      '[ "$PROJECT" = physics ] || { echo "PROJECT must be set" >&2; exit 1; }; exec /usr/bin/sbatch "$@"',
    );
    await expect((await open()).startEngine('site', {})).rejects.toThrow(/PROJECT must be set/);
    await laptop.hosts.close();
    expect(
      (await (await open({ submitWrapper: 'PROJECT=%b' })).startEngine('site', { bank: 'physics' })).jobId,
    ).toMatch(/^\d+$/);
  });

  test.each([
    [
      'banners and a cluster suffix',
      'echo "Welcome, 4000 hours left"; echo BYSTANDER; echo "warning 12" >&2; echo "$(/usr/bin/sbatch "$@");test"; echo BYSTANDER',
    ],
    ['no number at all', '/usr/bin/sbatch "$@" >/dev/null'],
    [
      'a failure after the job was accepted',
      '/usr/bin/sbatch "$@" >/dev/null; echo "sbatch: error: Socket timed out" >&2; exit 1',
    ],
    [
      'another job name',
      'for word; do shift; case $word in --job-name=*) ;; *) set -- "$@" "$word";; esac; done; /usr/bin/sbatch -J visual "$@"; echo BYSTANDER',
    ],
  ])('the job is found, and no other is touched, when sbatch gives %s', async (_what, script) => {
    const bystander = await cluster.run('/usr/bin/sbatch --parsable --hold --wrap true', { user: 'astro' });
    await shadow('sbatch', script.replaceAll('BYSTANDER', bystander));
    const hosts = await open();
    const { jobId } = await hosts.startEngine('site', {});
    expect((await jobsOf(cluster)).sort()).toEqual([bystander, jobId].sort());
    await expect(hosts.cancelJob('site', bystander)).rejects.toThrow(/no Farglass engine/);
    await hosts.stopEngine('site');
    expect(await jobsOf(cluster)).toEqual([bystander]);
    await cluster.run(`scancel ${bystander}`);
  });

  test('a controller that does not answer for a while has not ended the job', async () => {
    const hosts = await openWith('--hold');
    const started = hosts.startEngine('site', {});
    const { jobId } = await laptop.engineIs('starting', ({ reason }) => reason?.includes('held'));
    await shadow('squeue', 'echo "slurm_load_jobs error: Unable to contact slurm controller" >&2; exit 1');
    await laptop.engineIs('starting', ({ reason }) => reason?.includes('Slurm is not answering'));
    await cluster.run(`scontrol release ${jobId}`);
    expect((await started).jobId).toBe(jobId);
    await cluster.run('rm /usr/local/bin/squeue');
  });

  test('a cancellation by somebody else names them, with the end of the log', async () => {
    const { jobId } = await (await open()).startEngine('site', {});
    await cluster.run(`scancel ${jobId}`);
    expect((await laptop.engineIs('ended')).failure).toMatchObject({
      message: `Job ${jobId} was cancelled by root.`,
      details: expect.stringMatching(/farglass-remote-\d+\.out:.*CANCELLED AT/s),
    });
  });

  test('a failed node is named as the cause', async () => {
    const { nodes } = await (await open()).startEngine('site', {});
    await cluster.run(`scontrol update NodeName=${nodes[0]} State=DOWN Reason=test`);
    const { failure } = await laptop.engineIs('ended');
    await cluster.run(`scontrol update NodeName=${nodes[0]} State=RESUME || : it is back already`);
    expect(failure.code).toBe('job-node-failure');
    await waitFor('the node to return', async () => (await cluster.run('sinfo -h -p standard -o %T')) === 'idle');
  });

  test('so is preemption', async () => {
    await (await open()).startEngine('site', { partition: 'idle' });
    await fillNodes(cluster);
    expect((await laptop.engineIs('ended')).failure.code).toBe('job-preempted');
  });

  test('so is running out of memory', async () => {
    const hosts = await openWith('', {
      sublaunchPreCmdSet: true,
      sublaunchPreCmd: 'export NODE_OPTIONS=--max-old-space-size=2',
    });
    await expect(hosts.startEngine('site', {})).rejects.toMatchObject({
      code: 'job-out-of-memory',
      hint: expect.stringContaining('more memory'),
    });
  });

  test('a resubmitted job takes over from a running one without a gap', async () => {
    const hosts = await openWith('--hold');
    const release = async (jobId?: string) => void (await cluster.run(`scontrol release ${jobId}`));
    const first = hosts.startEngine('site', {});
    await release((await laptop.engineIs('starting', ({ jobId }) => jobId)).jobId);
    await first;
    const second = hosts.resubmit('site');
    const { successor } = await laptop.engineIs('running', (status) => status.successor?.jobId);
    expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
    await release(successor!.jobId);
    expect((await second).jobId).toBe(successor!.jobId);
    expect((await hosts.engine('site').call('query', queryOf(data))).value).toEqual(rightAnswers().MinMax);
    await waitFor('the first job to end', async () => (await jobsOf(cluster)).join() === successor!.jobId);
  });

  test('farglass jobs lists and cancels, and the app is told', async () => {
    const { jobId } = await (await open()).startEngine('site', { bank: 'physics', timeLimit: '10' });
    const { jobs } = await farglassJson(...command('jobs', 'site'));
    expect(jobs).toMatchObject([{ jobId, state: 'running', bank: 'physics', launchProfile: 'sbatch/srun', ranks: 1 }]);
    expect(jobs[0].secondsLeft).toBeLessThanOrEqual(600);
    expect((await farglass(...command('jobs', 'site', '--cancel', jobId!))).stdout).toBe(`Ended job ${jobId}.\n`);
    expect((await laptop.engineIs('ended')).failure).toMatchObject({ code: 'engine-stopped' });
    expect(await laptop.hosts.jobs('site')).toEqual([]);
  });

  test('farglass doctor walks every step, and stops at the one to change', async () => {
    await open();
    const healthy = await farglassJson(...command('doctor', 'site'));
    expect(healthy.steps.map(({ state }: any) => state)).toEqual(Array(6).fill('passed'));
    expect(healthy.steps[5].text).toMatch(/1 rank on node\d answered in job \d+/);
    const { status, stdout } = await farglass(...command('doctor', 'site', '--bank', 'chemistry'));
    expect(status).toBe(1);
    expect(stdout).toMatch(/passed +Scheduler.*failed +Request: .*"chemistry".*--bank.*skipped +Engine/s);
  });
});
