import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import type { HostServiceOptions } from '../../electron/hosts/create-host-service.ts';
import { until } from '../../electron/hosts/waiting.ts';
import type { HostProfile } from '../../shared/profiles/profile.ts';
import type { SurfacePiece } from '../../shared/protocol/geometry.ts';
import { unpackPiece } from '../../shared/protocol/piece-codec.ts';
import { Cluster, needsCluster, needsPrograms, PASSWORD, waitFor } from '../cluster/cluster.ts';
import { answersOf, drawOf, queryOf, rightAnswers, writeBlocks } from './blocks.ts';
import { jobsOf, Laptop, launchBy, METADATA_SERVER, nothingLeft, RANK, signalAll, siteProfile } from './laptop.ts';

const HELD = { launchProfiles: [launchBy('sbatch/srun', { launchArgsSet: true, launchArgs: '--hold' })] };

describe.runIf(needsCluster('Survival') && needsPrograms('Survival', ['nft']))('surviving', () => {
  let cluster: Cluster;
  let laptop: Laptop;
  let data: string;
  let jobsBefore: number;
  const open = async (fields: Partial<HostProfile> = {}, options: Partial<HostServiceOptions> = {}) => {
    laptop = await Laptop.open(cluster, [siteProfile(fields)], options);
    jobsBefore = (await jobsOf(cluster, 'all')).length;
    return laptop.hosts;
  };
  const newJobs = async () => (await jobsOf(cluster, 'all')).length - jobsBefore;
  const connectionIs = (state: string) =>
    until(laptop.hosts.status, ([{ connection }]) => (connection.state === state ? connection : undefined));
  const filter = (on: 'node1' | 'node2' | 'login1', rule: string) =>
    cluster.run(
      `nft add table inet test; nft 'add chain inet test in { type filter hook input priority 0; }'; nft '${`add rule inet test in ${rule}`}'`,
      { on },
    );

  beforeAll(async () => {
    cluster = await Cluster.start();
    data = writeBlocks(join(cluster.folder, 'data'));
  });
  afterEach(async () => {
    cluster.link.restore();
    await laptop?.hosts.close();
    for (const on of ['node1', 'node2', 'login1'] as const) await cluster.run('nft flush ruleset', { on });
    await cluster.run('rm -f /usr/local/bin/sbatch');
    await nothingLeft(cluster);
  });
  afterAll(() => cluster?.stop());

  test('a link cut while queued costs nothing, even if the job starts meanwhile', async () => {
    const hosts = await open(HELD);
    const started = hosts.startEngine('site', {});
    const answer = hosts.engine('site').call('query', queryOf(data));
    const { jobId } = await laptop.engineIs('starting', (status) => status.jobId);
    cluster.link.cut();
    await connectionIs('reconnecting');
    await cluster.run(`scontrol release ${jobId}`);
    await waitFor('the engine to run', () => signalAll(cluster, RANK, '0'));
    cluster.link.restore();
    expect((await started).jobId).toBe(jobId);
    expect((await answer).value).toEqual(rightAnswers().MinMax);
    expect(await newJobs()).toBe(1);
  });

  test.each(['sbatch/srun', 'srun', 'serial'])(
    'an idle engine under %s is found from another login node',
    async (launchProfile) => {
      const second = await cluster.startSshd({ on: 'login2' });
      const { dial } = cluster.link;
      const hosts = await open();
      const info = await hosts.startEngine('site', { launchProfile });
      cluster.link.cut();
      await laptop.engineIs('detached');
      const answers = answersOf(hosts.engine('site'), data);
      cluster.link.dial = second.dial;
      cluster.link.restore();
      try {
        expect(await answers).toEqual(rightAnswers());
      } finally {
        cluster.link.dial = dial;
      }
      expect(hosts.status.value).toMatchObject([
        { connection: { loginNode: 'login2' }, engine: { state: 'running', info } },
      ]);
      expect(await newJobs()).toBe(info.jobId ? 1 : 0);
    },
  );

  test.each(['cut', 'stalled until it is given up'])(
    'a picture is finished after the link is %s in mid-transfer',
    async (fault) => {
      const large = writeBlocks(join(cluster.folder, 'large'), 32);
      const hosts = await open({}, { timing: { silenceSeconds: fault === 'cut' ? 30 : 3 } });
      await hosts.startEngine('site', {});
      const draw = async () => {
        let [bytes, triangles] = [0, 0];
        const summary = await hosts.engine('site').call('draw', drawOf(large), {
          async onItem(item) {
            if (item.kind === 'begin') [bytes, triangles] = [0, 0];
            if (item.kind !== 'piece') return;
            bytes += item.packed.length;
            triangles += ((await unpackPiece(item.packed)) as SurfacePiece).indices.length / 3;
          },
        });
        return { summary, bytes, triangles };
      };
      const whole = await draw();
      const stalled = cluster.link.stallAfter(whole.bytes / 4);
      const again = draw();
      await stalled;
      if (fault === 'cut') cluster.link.cut();
      await connectionIs('reconnecting');
      cluster.link.restore();
      // Small domains are merged as they arrive, so the bytes differ from run to run and the triangles do not.
      expect((await again).triangles).toBe(whole.summary.triangles);
      expect(await newJobs()).toBe(1);
    },
  );

  test('a new login asks only for the password, and one that is declined keeps the job', async () => {
    const { alias, link } = await cluster.startSshd({ server: ['PubkeyAuthentication no'] });
    const asked: string[] = [];
    const ask: HostServiceOptions['ask'] = async ({ kind }) =>
      asked.push(kind) === 2 ? { kind: 'declined' } : { kind: 'accepted', values: [PASSWORD] };
    const hosts = await open({ host: alias }, { ask });
    await hosts.startEngine('site', {});
    link.cut();
    link.restore();
    await connectionIs('disconnected');
    await laptop.engineIs('detached');
    expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
    expect(asked).toEqual(['credentials', 'credentials', 'credentials']);
    expect(await newJobs()).toBe(1);
  });

  test.each([
    ['before Slurm has the job', 'touch ~/reached; until [ -e ~/go ]; do sleep 0.1; done; exec /usr/bin/sbatch "$@"'],
    [
      'before its number is known',
      'id=$(/usr/bin/sbatch "$@"); touch ~/reached; until [ -e ~/go ]; do sleep 0.1; done; echo $id',
    ],
  ])('a metadata server killed %s leads to one job', async (_when, script) => {
    await cluster.run('rm -f reached go', { user: 'astro' });
    await cluster.write('/usr/local/bin/sbatch', `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    const hosts = await open();
    const started = hosts.startEngine('site', {});
    await waitFor('sbatch to be called', () => cluster.run('ls reached', { user: 'astro' }));
    const lost = connectionIs('reconnecting');
    expect(await signalAll(cluster, METADATA_SERVER, 'KILL')).toBe(1);
    await lost;
    await connectionIs('connected');
    await cluster.run('touch go', { user: 'astro' });
    await started;
    expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
    expect(await newJobs()).toBe(1);
  });

  test('a queued job whose srun is killed on the login node is cancelled, with that cause', async () => {
    const hosts = await open({ launchProfiles: [launchBy('srun', { launchArgsSet: true, launchArgs: '--hold' })] });
    const started = expect(hosts.startEngine('site', {})).rejects.toThrow(
      /waited for job \d+ on the login node was killed/,
    );
    await laptop.engineIs('starting', (status) => status.jobId);
    await signalAll(cluster, /^srun /, 'KILL');
    await started;
  });

  test('a job stopped while the link is down is cancelled when it returns', async () => {
    const hosts = await open(HELD);
    hosts.startEngine('site', {}).catch(() => undefined);
    await laptop.engineIs('starting', (status) => status.jobId);
    cluster.link.cut();
    await connectionIs('reconnecting');
    const stopped = hosts.stopEngine('site');
    await laptop.engineIs('none');
    cluster.link.restore();
    await stopped;
    await waitFor('the job to go', async () => (await jobsOf(cluster)).length === 0);
  });

  test("an app takes up its own queued job, and another's only when told to", async () => {
    const hosts = await open(HELD);
    const started = hosts.startEngine('site', {});
    const { jobId } = await laptop.engineIs('starting', (status) => status.jobId);
    const [again, stranger] = [await Laptop.open(cluster), await Laptop.open(cluster, undefined, { owner: 'desktop' })];
    const [resumed, answer] = [again.hosts.resume('site'), again.hosts.engine('site').call('query', queryOf(data))];
    expect([await resumed, await stranger.hosts.resume('site')]).toEqual([true, false]);
    expect(await stranger.hosts.jobs('site')).toMatchObject([{ jobId, state: 'queued', attached: false }]);
    await cluster.run(`scontrol release ${jobId}`);
    expect((await answer).value).toEqual(rightAnswers().MinMax);
    expect(again.history.filter(({ engine }) => engine.state === 'none' && engine.wanted)).toEqual([]);
    expect(await stranger.hosts.attach('site', jobId!)).toEqual(await started);
    await Promise.all([again.hosts.close(), stranger.hosts.close()]);
    expect(await newJobs()).toBe(1);
  });

  test('several hosts have an engine each, and one that is lost does not hold up the others', async () => {
    const { alias } = await cluster.startSshd({ on: 'login2', user: 'other' });
    laptop = await Laptop.open(cluster, [siteProfile(), siteProfile({ hostNickname: 'second', host: alias })]);
    const { hosts } = laptop;
    const [first, second] = await Promise.all(['site', 'second'].map((host) => hosts.startEngine(host, {})));
    expect(first.jobId).not.toBe(second.jobId);
    cluster.link.stall();
    const late = answersOf(hosts.engine('site'), data);
    expect(await answersOf(hosts.engine('second'), data)).toEqual(rightAnswers());
    cluster.link.restore();
    expect(await late).toEqual(rightAnswers());
  });

  test("the engine is reached by another address when the node's name leads nowhere", async () => {
    await cluster.run('ip address add 192.0.2.121/24 dev eth0', { on: 'node1' });
    await filter('node1', 'ip daddr 192.0.2.21 tcp dport != 6818 tcp flags syn / syn,ack iif eth0 drop');
    await filter('login1', 'tcp dport != { 6817, 22 } tcp flags syn / syn,ack iif eth0 ip saddr != 192.0.2.1 drop');
    const hosts = await open();
    expect((await hosts.startEngine('site', {})).nodes).toEqual(['node1']);
    expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
  });

  test('the engine connects back when the login node may not connect to it', async () => {
    await filter('node1', 'tcp dport != 6818 tcp flags syn / syn,ack iif eth0 drop');
    const hosts = await open();
    expect((await hosts.startEngine('site', {})).nodes).toEqual(['node1']);
    cluster.link.cut();
    await laptop.engineIs('detached');
    cluster.link.restore();
    expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
  });

  test('an engine that stalls is named as such, and its job is ended', async () => {
    const hosts = await open({}, { engineTiming: { silenceMs: 3000, unreachableMs: 1000 } });
    await hosts.startEngine('site', {});
    await signalAll(cluster, RANK, 'STOP');
    await expect(hosts.engine('site').call('query', queryOf(data))).rejects.toMatchObject({
      code: 'engine-unreachable',
      message: expect.stringContaining('node1'),
    });
  });

  test('so is one that never begins to listen', async () => {
    const hanging = launchBy('sbatch/srun', {
      sublaunchPreCmdSet: true,
      sublaunchPreCmd: 'echo waiting for a licence; sleep 900',
    });
    const hosts = await open({ launchProfiles: [hanging] }, { engineTiming: { startingMs: 2000 } });
    await expect(hosts.startEngine('site', {})).rejects.toMatchObject({
      message: expect.stringContaining('had not started'),
      details: expect.stringContaining('waiting for a licence'),
    });
  });

  test('Slurm that only a login profile or a set-up line brings is found, also in a job that exports nothing', async () => {
    const user = await cluster.addUser({ name: 'modules' });
    await cluster.write(join(cluster.home(user), '.bash_profile'), 'echo Welcome\nPATH=$PATH:/usr/local/batch\n', {
      user,
    });
    await cluster.run(
      'mkdir /usr/local/batch /usr/local/step; cd /usr/bin; mv sbatch sinfo /usr/local/batch; mv srun /usr/local/step',
    );
    try {
      const bare = launchBy('sbatch/srun', { launchArgsSet: true, launchArgs: '--export=NONE' });
      const hosts = await open({
        userName: user,
        launchProfiles: [bare],
        setupLines: ['export PATH=$PATH:/usr/local/step'],
      });
      expect((await hosts.engineOptions('site')).site.launchers).toEqual(expect.arrayContaining(['sbatch', 'srun']));
      await hosts.startEngine('site', {});
      expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
    } finally {
      await cluster.run('mv /usr/local/batch/* /usr/local/step/* /usr/bin');
    }
  });

  test('compute nodes that do not see home are named as the cause, and work storage cures it', async () => {
    const user = await cluster.addUser({ name: 'homeless' });
    const [home, work] = [cluster.home(user), join(cluster.folder, 'work')];
    const unseen = writeBlocks(join(home, 'run'));
    await cluster.run(`install -d -o ${user} ${work}`);
    for (const on of ['node1', 'node2'] as const) await cluster.run(`mount -t tmpfs -o mode=755 none ${home}`, { on });
    await expect((await open({ userName: user })).startEngine('site', {})).rejects.toMatchObject({
      message: expect.stringContaining('compute nodes may not see'),
      hint: expect.stringContaining('install folder'),
    });
    await laptop.hosts.close();

    const hosts = await open({ userName: user, installDirectory: join(work, 'farglass') });
    await hosts.startEngine('site', {});
    expect(await answersOf(hosts.engine('site'), data)).toEqual(rightAnswers());
    await expect(answersOf(hosts.engine('site'), unseen)).rejects.toMatchObject({ code: 'unseen-path' });
    await expect(answersOf(hosts.engine('site'), join(home, 'gone.vtk'))).rejects.not.toMatchObject({
      code: 'unseen-path',
    });
  });
});
