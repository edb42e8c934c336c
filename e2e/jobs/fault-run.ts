import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { atMost } from '../../electron/hosts/waiting.ts';
import { toFailure } from '../../shared/errors.ts';
import { type Cluster, waitFor } from '../cluster/cluster.ts';
import { scratchFolder } from '../support/cli.ts';
import { drawOf, queryOf, rightAnswers, writeBlocks } from './blocks.ts';
import { jobsOf, METADATA_SERVER, nothingLeft, RANK, saveProfiles, signalAll, siteProfile } from './laptop.ts';
import { type RemoteApp, startRemoteApp } from './remote-app.ts';

const FAULTS = ['cut', 'stall', 'kill the metadata server', 'kill a rank', 'kill the app', 'scancel'] as const;
/** A fault that is not listed here must cost nothing but time. */
const CAUSES: Partial<Record<Round['fault'], string>> = { 'kill a rank': 'engine-died', scancel: 'job-cancelled' };
const HANG_MS = 120_000;
const host = 'site';

interface Round {
  fault: (typeof FAULTS)[number];
  moment: 'launching' | 'queued' | 'idle' | 'transferring';
  launchProfile: string;
  ranks: number;
  /** From the moment to the fault. */
  delayMs: number;
  outageMs: number;
  /** Whether sshd is left to think that the client is still there. */
  silently: boolean;
  /** Which process is hit, where there are several. */
  victim: number;
}

/** The faults take turns, so that even a short run has them all. */
export function planRounds(seed: number, count: number): Round[] {
  const round = fc.record({
    moment: fc.constantFrom('launching', 'queued', 'idle', 'transferring'),
    launchProfile: fc.constantFrom('sbatch/srun', 'sbatch/mpirun', 'srun', 'salloc'),
    ranks: fc.integer({ min: 1, max: 3 }),
    delayMs: fc.integer({ min: 0, max: 20 }).map((step) => step ** 2),
    outageMs: fc.nat(1500),
    silently: fc.boolean(),
    victim: fc.nat(5),
  });
  return fc
    .sample(round, { seed, numRuns: count, unbiased: true })
    .map((drawn, i) => ({ ...drawn, fault: FAULTS[i % FAULTS.length] }));
}

/** The built app with a scene, against the test cluster. Each round launches one engine and suffers one fault. */
export class FaultRun {
  private app!: RemoteApp;
  private readonly home = scratchFolder();
  private readonly path: string;

  private constructor(private readonly cluster: Cluster) {
    this.path = writeBlocks(join(cluster.folder, 'data'), 16);
  }

  static async start(cluster: Cluster): Promise<FaultRun> {
    const run = new FaultRun(cluster);
    await saveProfiles(run.home, [siteProfile()]);
    run.app = await startRemoteApp(run.home, cluster.sshConfig);
    await run.app.peer.call('source.open', { host, path: run.path, plotIn: 'view1' });
    return run;
  }

  /** Throws if a promise is broken. Returns `answered`, or the code of the cause. */
  async play(round: Round): Promise<string> {
    const { cluster } = this;
    const { scene } = await this.app.current('scene.watch');
    const earlier = await jobsOf(cluster, 'all');
    const outcome = await atMost(HANG_MS, this.suffer(round));
    assert(outcome, `It hangs: ${JSON.stringify(await this.app.current('hosts.watch'))}`);
    assert.equal(scene.plots.length, 1);
    assert.deepEqual((await this.app.current('scene.watch')).scene, scene, 'The scene has changed.');
    await this.app.peer.call('engine.stop', { host });
    // A server whose client vanished without a word waits some minutes for it.
    await nothingLeft(cluster, 'astro', /^sshd|server\.mjs metadata/);
    const jobs = (await jobsOf(cluster, 'all')).filter((id) => !earlier.includes(id));
    assert.equal(jobs.length, 1, `The request made the jobs [${jobs}].`);
    return outcome;
  }

  async finish(): Promise<void> {
    await this.app.end('SIGINT');
    this.cluster.link.close();
    await nothingLeft(this.cluster);
  }

  private async suffer(round: Round): Promise<string> {
    const { fault, moment, launchProfile, ranks } = round;
    const { cluster } = this;
    const setPartition = (state: string) => cluster.run(`scontrol update PartitionName=standard State=${state}`);
    const choice = { launchProfile, ranks, nodes: Math.min(ranks, 2) };
    // A rank cannot be killed before it exists.
    const queues = moment === 'queued' && fault !== 'kill a rank';
    if (queues) await setPartition('DOWN');
    const started = this.app.peer.call('engine.start', { host, choice });
    started.catch(() => undefined);
    if (queues) await waitFor('the job to be queued', () => this.engine().then((engine) => 'reason' in engine));
    if (moment === 'idle' || moment === 'transferring') await started;
    const stalled = moment === 'transferring' && cluster.link.stallAfter(2000);
    let outcome = moment === 'idle' ? undefined : this.work(round);
    await stalled;
    await sleep(round.delayMs);

    await this.inject(round);
    cluster.link.restore();
    if (queues) await setPartition('UP');
    if (fault === 'kill the app') {
      outcome = this.work(round);
      const wanted = await waitFor('an engine or the chooser', async () => {
        const engine = await this.engine();
        return engine.state === 'none' ? engine.wanted && 'chooser' : 'engine';
      });
      // The app may have died before it submitted anything.
      if (wanted === 'chooser') await this.app.peer.call('engine.start', { host, choice });
    }
    const result = await (outcome ?? this.work(round));
    if (result instanceof Error) throw result;
    return result;
  }

  private async work({ fault }: Round): Promise<string | Error> {
    const { peer } = this.app;
    try {
      await peer.call('engine.draw', { host, ...drawOf(this.path) });
      const { value } = await peer.call('engine.query', { host, ...queryOf(this.path) });
      assert.deepEqual(value, rightAnswers().MinMax);
      return 'answered';
    } catch (error) {
      const failure = toFailure(error);
      return failure.code && failure.code === CAUSES[fault] ? failure.code : new Error(JSON.stringify(failure));
    }
  }

  private async inject({ fault, outageMs, silently, victim }: Round): Promise<void> {
    const { cluster } = this;
    switch (fault) {
      case 'cut':
        cluster.link.cut({ silently });
        return sleep(outageMs);
      case 'stall':
        cluster.link.stall();
        await sleep(outageMs);
        if (silently) cluster.link.cut({ silently });
        return;
      case 'kill the metadata server':
        return assert(await signalAll(cluster, METADATA_SERVER, 'KILL'));
      case 'kill a rank': {
        const { pid, on } = await waitFor('a rank', async () => {
          const ranks = (await cluster.processes('astro')).filter(({ command }) => RANK.test(command));
          return ranks[victim % ranks.length];
        });
        return void (await cluster.run(`kill -KILL ${pid}`, { on }));
      }
      case 'scancel':
        return void (await cluster.run(`scancel ${await waitFor('the job', async () => (await jobsOf(cluster))[0])}`));
      case 'kill the app':
        await this.app.end('SIGKILL');
        cluster.link.restore();
        this.app = await startRemoteApp(this.home, cluster.sshConfig);
        assert.equal((await this.app.current('app.watch')).recovery?.plots, 1, 'The scene is not offered.');
        return this.app.peer.call('recovery.resolve', { restore: true });
    }
  }

  private async engine() {
    return (await this.app.current('hosts.watch'))[0].engine;
  }
}
