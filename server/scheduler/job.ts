import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Failure } from '../../shared/errors.ts';
import { jobOutputName } from '../../shared/launch/plan.ts';
import { ENGINE_ADDRESS_FILE, ENGINE_EXIT_FILE } from '../../shared/protocol/engine-files.ts';
import type { EndCode } from '../../shared/protocol/hosts.ts';
import type { JobState } from '../../shared/protocol/jobs.ts';
import { endCause, launcherLost, refusal } from './end-cause.ts';
import { type EngineFolder, type LaunchRecord, tail } from './engine-folder.ts';
import { forestallLauncher, launcherEnds, launcherState, stopLauncher } from './launcher.ts';
import { explainWait } from './queue-reasons.ts';
import { type JobAddress, printedJobs, type QueueEntry, type Slurm } from './slurm.ts';

/** A submit command that has produced no job in this time is given up. */
const SUBMIT_MS = 120_000;
/** How long a stop waits for a submit command in flight, and then for Slurm to clear the nodes. */
const SETTLE_MS = 5000;
/** A site's epilog can hide a job's final state for minutes. The wait is short if the cause is plain without it. */
const LAST_WORD_MS = { least: 1500, most: 8000 };

const WAITING = /^(PENDING|REQUEUE|RESV_DEL_HOLD|SPECIAL_EXIT)/;
const LIVE = /^(RUNNING|RESIZING|SIGNALING)/;
const PAUSED: Record<string, string> = {
  CONFIGURING: 'Its nodes are being started.',
  SUSPENDED: 'The scheduler has suspended it for now.',
  STOPPED: 'It has been sent a stop signal.',
};

/** One engine's job, as its folder and Slurm describe it. */
export class Job {
  constructor(
    readonly folder: EngineFolder,
    private readonly slurm: Slurm,
  ) {}

  /**
   * Undefined between the engine's end and Slurm's last word on the job, unless the caller has waited long for that.
   * Rejects when Slurm does not answer, since silence says nothing about the job.
   */
  async examine(waitedMs = 0): Promise<JobState | undefined> {
    const names = await this.folder.names();
    const ended = await this.folder.read('ended.json');
    if (ended) return { state: 'ended', jobId: ended.jobId, failure: ended.failure };
    const record = await this.folder.read('launch.json');
    if (!record) return { state: 'ended', failure: stopped(`The engine's folder, ${this.folder.path}, is gone.`) };
    const launcher = await launcherState(this.folder);
    const overdue = Date.now() - record.submittedAtMs > SUBMIT_MS;
    const listened = names.includes(ENGINE_ADDRESS_FILE);
    const exited = names.includes(ENGINE_EXIT_FILE);

    if (record.kind === 'direct') {
      if (launcher === 'gone' || exited || (launcher === 'unclaimed' && overdue)) return this.conclude(record);
      return { state: listened ? 'running' : 'starting' };
    }

    if (record.kind === 'batch' && launcher !== 'gone' && !listened && !overdue) return { state: 'submitting' };
    const known = await this.folder.read('job.json');
    const status = (await this.folder.read('status.json'))?.status;
    const entry = await this.queueEntry().catch((error: unknown) => {
      if (!exited && (known || listened || !status)) throw error;
      return undefined;
    });
    if (!entry) {
      if (known) return this.conclude(record, known);
      if (launcher !== 'gone' && !overdue) return { state: 'submitting' };
      return listened ? this.conclude(record, await this.printedJob()) : this.refuse(record, status);
    }
    const { jobId, state } = entry;
    // Without the srun or salloc that asked for it, an allocation would start nothing.
    if (record.kind === 'allocation' && launcher === 'gone' && !listened && WAITING.test(state)) {
      await this.slurm.cancel(entry);
      return this.end(record, launcherLost(jobId, await this.folder.output('stderr')), jobId);
    }
    if (WAITING.test(state)) {
      return { state: 'queued', jobId, ...explainWait(entry.reason), startsInMs: fromNow(entry.startsAtMs) };
    }
    if (state in PAUSED) return { state: 'queued', jobId, outlook: 'waiting', reason: PAUSED[state] };
    if (LIVE.test(state) && !exited) {
      return listened ? { state: 'running', jobId, endsInMs: fromNow(entry.endsAtMs) } : { state: 'starting', jobId };
    }
    if (occupies(entry) && waitedMs < LAST_WORD_MS.least) return undefined;
    // Slurm keeps a record of some jobs that it refuses.
    if (state === 'FAILED' && !entry.nodes && !known && !listened) {
      await launcherEnds(this.folder, 1000);
      return this.refuse(record, (await this.folder.read('status.json'))?.status);
    }
    const failure = await this.cause(record, entry, entry);
    if (occupies(entry) && failure.code === 'engine-died' && waitedMs < LAST_WORD_MS.most) return undefined;
    const end = await this.end(record, failure, jobId);
    if (LIVE.test(state)) await this.slurm.cancel(entry);
    return end;
  }

  async stop(): Promise<void> {
    const { folder } = this;
    const [record, job, exit] = await Promise.all([
      folder.read('launch.json'),
      folder.read('job.json'),
      folder.read(ENGINE_EXIT_FILE),
    ]);
    await folder.revoke();
    const failure = stopped(`${job ? `Job ${job.jobId}` : 'The engine'} was stopped from Farglass.`);
    // A full disk must not keep a job alive.
    await folder
      .create()
      .then(() => folder.writeOnce('ended.json', { version: 1, jobId: job?.jobId, failure }))
      .then(() => forestallLauncher(folder))
      .catch(() => undefined);
    if (!record) return;
    // An engine that is on its way out gets time for the profile's last command, and a clean record.
    if (exit || record.kind === 'batch') await launcherEnds(folder, SETTLE_MS);
    await stopLauncher(folder);
    await rm(record.scriptPath, { force: true });
    if (record.kind !== 'direct' && !(exit && (await this.leavesQueue()))) await this.cancel();
  }

  /** The end of the job's log, or of the engine's output where there is no job. */
  async log(): Promise<string | undefined> {
    const [record, job] = await Promise.all([this.folder.read('launch.json'), this.folder.read('job.json')]);
    return (
      (record && job && (await tail(this.logPath(record, job.jobId)))) ||
      (await this.folder.output('stderr')) ||
      undefined
    );
  }

  logPath({ logDirectory }: LaunchRecord, jobId: string): string {
    return join(logDirectory, jobOutputName(jobId));
  }

  private async cancel(): Promise<void> {
    const entry = await this.queueEntry();
    if (!entry || !occupies(entry)) return;
    await this.slurm.cancel(entry);
    await this.leavesQueue();
  }

  /** Waits a few seconds, and says whether the job has left or Slurm is clearing it away. */
  private async leavesQueue(): Promise<boolean> {
    let entry: QueueEntry | undefined;
    for (let pause = 50; pause < SETTLE_MS / 2; pause *= 2) {
      await sleep(pause);
      entry = await this.queueEntry();
      if (!entry || !occupies(entry)) return true;
    }
    return entry?.state === 'COMPLETING';
  }

  private async queueEntry(): Promise<QueueEntry | undefined> {
    const { folder, slurm } = this;
    const known = await folder.read('job.json');
    if (known) return slurm.look(folder.jobName, known);
    const entry = await slurm.find(folder.jobName, printedJobs(await folder.output('stdout')));
    if (entry) await folder.writeOnce('job.json', { version: 1, jobId: entry.jobId, cluster: entry.cluster });
    return entry;
  }

  /** Good enough to find the log of a job that Slurm has forgotten, and never used to cancel. */
  private async printedJob(): Promise<JobAddress | undefined> {
    return printedJobs(await this.folder.output('stdout'))[0];
  }

  private async refuse(record: LaunchRecord, status: number | undefined): Promise<JobState> {
    const job = status === 0 ? await this.printedJob() : undefined;
    if (job && (await tail(this.logPath(record, job.jobId))) !== undefined) return this.conclude(record, job);
    const output = (await this.folder.output('stderr')) || (await this.folder.output('stdout'));
    return this.end(record, refusal(output, status));
  }

  private async conclude(record: LaunchRecord, job?: JobAddress): Promise<JobState> {
    return this.end(record, await this.cause(record, job), job?.jobId);
  }

  private async cause(record: LaunchRecord, job?: JobAddress, entry?: QueueEntry): Promise<Failure> {
    const { folder } = this;
    // The launcher's last words are part of the cause.
    await launcherEnds(folder, 1000);
    const accounted = job ? await this.slurm.accountedStates(job) : [];
    const final = entry && !occupies(entry) ? entry.state : accounted[0]?.replace(LIVE, '');
    const logPath = job && this.logPath(record, job.jobId);
    const streams = record.kind === 'batch' ? [] : [await folder.output('stdout'), await folder.output('stderr')];
    return endCause({
      jobId: job?.jobId,
      states: final ? [final, ...accounted.slice(1)] : [],
      nodes: entry?.nodes,
      cancelledBy: await this.otherUser(accounted[0]?.match(/^CANCELLED by (\d+)/)?.[1]),
      exit: await folder.read(ENGINE_EXIT_FILE),
      listened: (await folder.read(ENGINE_ADDRESS_FILE)) !== undefined,
      status: (await folder.read('status.json'))?.status,
      launcherOutput: streams.join('\n').trim(),
      logPath,
      log: logPath && (await tail(logPath)),
    });
  }

  private async end(record: LaunchRecord, failure: Failure, jobId?: string): Promise<JobState> {
    await this.folder.revoke();
    await this.folder.writeOnce('ended.json', { version: 1, jobId, failure }).catch(() => false);
    await stopLauncher(this.folder);
    await rm(record.scriptPath, { force: true });
    return { state: 'ended', jobId, failure: (await this.folder.read('ended.json'))?.failure ?? failure };
  }

  private async otherUser(uid: string | undefined): Promise<string | undefined> {
    if (uid === undefined || Number(uid) === process.getuid?.()) return undefined;
    const { ok, stdout } = await this.slurm.run('id', '-nu', uid);
    return ok ? stdout.trim() : `user ${uid}`;
  }
}

const occupies = ({ state }: QueueEntry): boolean =>
  state in PAUSED || state === 'COMPLETING' || WAITING.test(state) || LIVE.test(state);

const stopped = (message: string): Failure => ({ code: 'engine-stopped' satisfies EndCode, message });

/** Sent as a span, because the client's clock may differ from the cluster's. */
const fromNow = (atMs?: number): number | undefined => (atMs ? Math.max(0, atMs - Date.now()) : undefined);
