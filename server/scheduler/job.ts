import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Failure } from '../../shared/errors.ts';
import { jobOutputName } from '../../shared/launch/place.ts';
import { ENGINE_ADDRESS_FILE, ENGINE_EXIT_FILE } from '../../shared/protocol/engine-files.ts';
import type { EndCode } from '../../shared/protocol/hosts.ts';
import type { JobState } from '../../shared/protocol/jobs.ts';
import { endCause, launcherLost, refusal } from './end-cause.ts';
import { type EngineFolder, type LaunchRecord, tail } from './engine-folder.ts';
import { forestallLauncher, launcherEnds, launcherState, stopLauncher } from './launcher.ts';
import type { JobAddress, QueueEntry, Scheduler } from './types.ts';

/** A submit command that has produced no job in this time is given up. */
const SUBMIT_MS = 120_000;
/** How long a stop waits for a submit command in flight, and then for the scheduler to clear the nodes. */
const SETTLE_MS = 5000;
/** A site's epilog can hide a job's final state for minutes. The wait is short if the cause is plain without it. */
const LAST_WORD_MS = { least: 1500, most: 8000 };

/** One engine's job, as its folder and its scheduler describe it. */
export class Job {
  constructor(
    readonly folder: EngineFolder,
    readonly scheduler: Scheduler,
  ) {}

  /**
   * Undefined between the engine's end and the scheduler's last word on the job, unless the caller has waited long for that.
   * Rejects when the scheduler does not answer, since silence says nothing about the job.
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
    const { jobId, phase, wait } = entry;
    // Without the command that asked for it, an allocation would start nothing.
    if (record.kind === 'allocation' && launcher === 'gone' && !listened && phase === 'waiting') {
      await this.scheduler.cancel(entry);
      return this.end(record, launcherLost(jobId, await this.folder.output('stderr')), jobId);
    }
    if (wait)
      return {
        state: 'queued',
        jobId,
        ...wait,
        startsInMs: phase === 'waiting' ? fromNow(entry.startsAtMs) : undefined,
      };
    if (phase === 'running' && !exited) {
      return listened ? { state: 'running', jobId, endsInMs: fromNow(entry.endsAtMs) } : { state: 'starting', jobId };
    }
    if (phase !== 'over' && waitedMs < LAST_WORD_MS.least) return undefined;
    if (entry.neverRan && !known && !listened) {
      await launcherEnds(this.folder, 1000);
      return this.refuse(record, (await this.folder.read('status.json'))?.status);
    }
    const failure = await this.cause(record, entry, entry);
    if (phase !== 'over' && failure.code === 'engine-died' && waitedMs < LAST_WORD_MS.most) return undefined;
    const end = await this.end(record, failure, jobId);
    if (phase === 'running') await this.scheduler.cancel(entry);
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
    if (!entry || entry.phase === 'over') return;
    await this.scheduler.cancel(entry);
    await this.leavesQueue();
  }

  /** Waits a few seconds, and says whether the job has left or the scheduler is clearing it away. */
  private async leavesQueue(): Promise<boolean> {
    let entry: QueueEntry | undefined;
    for (let pause = 50; pause < SETTLE_MS / 2; pause *= 2) {
      await sleep(pause);
      entry = await this.queueEntry();
      if (!entry || entry.phase === 'over') return true;
    }
    return entry?.phase === 'clearing';
  }

  private async queueEntry(): Promise<QueueEntry | undefined> {
    const { folder, scheduler } = this;
    const known = await folder.read('job.json');
    if (known) return scheduler.look(folder.jobName, known);
    const entry = await scheduler.find(folder.jobName, scheduler.printedJobs(await folder.output('stdout')));
    if (entry) await folder.writeOnce('job.json', { version: 1, jobId: entry.jobId, cluster: entry.cluster });
    return entry;
  }

  /** Good enough to find the log of a job that the scheduler has forgotten, and never used to cancel. */
  private async printedJob(): Promise<JobAddress | undefined> {
    return this.scheduler.printedJobs(await this.folder.output('stdout'))[0];
  }

  private async refuse(record: LaunchRecord, status: number | undefined): Promise<JobState> {
    const job = status === 0 ? await this.printedJob() : undefined;
    if (job && (await tail(this.logPath(record, job.jobId))) !== undefined) return this.conclude(record, job);
    const output = (await this.folder.output('stderr')) || (await this.folder.output('stdout'));
    return this.end(record, refusal(output, status, this.scheduler.refusalHint(output)));
  }

  private async conclude(record: LaunchRecord, job?: JobAddress): Promise<JobState> {
    return this.end(record, await this.cause(record, job), job?.jobId);
  }

  private async cause(record: LaunchRecord, job?: JobAddress, entry?: QueueEntry): Promise<Failure> {
    const { folder } = this;
    // The launcher's last words are part of the cause.
    await launcherEnds(folder, 1000);
    const logPath = job && this.logPath(record, job.jobId);
    const streams = record.kind === 'batch' ? [] : [await folder.output('stdout'), await folder.output('stderr')];
    const launcherOutput = streams.join('\n').trim();
    const log = logPath && (await tail(logPath));
    return endCause({
      jobId: job?.jobId,
      lastWord: await this.scheduler.lastWord(`${launcherOutput}\n${log ?? ''}`, job, entry),
      nodes: entry?.nodes,
      exit: await folder.read(ENGINE_EXIT_FILE),
      listened: (await folder.read(ENGINE_ADDRESS_FILE)) !== undefined,
      status: (await folder.read('status.json'))?.status,
      launcherOutput,
      logPath,
      log,
    });
  }

  private async end(record: LaunchRecord, failure: Failure, jobId?: string): Promise<JobState> {
    await this.folder.revoke();
    await this.folder.writeOnce('ended.json', { version: 1, jobId, failure }).catch(() => false);
    await stopLauncher(this.folder);
    await rm(record.scriptPath, { force: true });
    return { state: 'ended', jobId, failure: (await this.folder.read('ended.json'))?.failure ?? failure };
  }
}

const stopped = (message: string): Failure => ({ code: 'engine-stopped' satisfies EndCode, message });

/** Sent as a span, because the client's clock may differ from the cluster's. */
const fromNow = (atMs?: number): number | undefined => (atMs ? Math.max(0, atMs - Date.now()) : undefined);
