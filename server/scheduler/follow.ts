import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode, toFailure } from '../../shared/errors.ts';
import { ENGINE_ADDRESS_FILE } from '../../shared/protocol/engine-files.ts';
import type { JobState } from '../../shared/protocol/jobs.ts';
import type { CallContext } from '../../shared/rpc/methods.ts';
import type { Job } from './job.ts';

/** Centres object to rapid polling, so the pause between questions doubles up to a minute. */
const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 60_000;
/** The folder is cheap to look at, so a job's start is noticed at once however long the pause has grown. */
const FOLDER_PAUSE_MS = { first: 20, longest: 1000 };
/** A scheduler needs a moment to learn of an engine's end. */
const EXPLAIN_MS = 3000;

/** Reports each state until the engine listens or has ended. */
export async function follow(job: Job, { signal, emit }: CallContext<JobState>): Promise<JobState> {
  let last: JobState = { state: 'submitting' };
  for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(pauseMs * 2, LONGEST_PAUSE_MS)) {
    const seen = await footprint(job);
    const state: JobState = await settled(job, signal).catch((error: unknown) => unanswered(job, last, error));
    if (state.state === 'running' || state.state === 'ended') return state;
    if (state.state !== last.state) pauseMs = FIRST_PAUSE_MS;
    last = state;
    await emit(state);
    const deadline = Date.now() + pauseMs;
    do {
      await sleep(Math.min(FOLDER_PAUSE_MS.first + pauseMs / 20, FOLDER_PAUSE_MS.longest), undefined, { signal });
    } while (Date.now() < deadline && (await footprint(job)) === seen);
  }
}

/** How things stand with an engine that has stopped answering. */
export async function explain(job: Job, signal: AbortSignal): Promise<JobState> {
  const deadline = Date.now() + EXPLAIN_MS;
  for (let pauseMs = 250; ; pauseMs *= 3) {
    const state = await settled(job, signal);
    if (state.state !== 'running' || Date.now() >= deadline) return state;
    await sleep(pauseMs, undefined, { signal });
  }
}

async function settled(job: Job, signal: AbortSignal): Promise<JobState> {
  const began = Date.now();
  for (let pauseMs = 200; ; pauseMs *= 1.5) {
    const state = await job.examine(Date.now() - began);
    if (state) return state;
    await sleep(pauseMs, undefined, { signal });
  }
}

/** A controller that is restarting or overloaded has not ended the job. */
async function unanswered(job: Job, last: JobState, error: unknown): Promise<JobState> {
  if (!hasCode(error, 'scheduler-unavailable')) throw error;
  const jobId = (await job.folder.read('job.json'))?.jobId;
  if (await job.folder.read(ENGINE_ADDRESS_FILE)) return { state: 'running', jobId };
  const reason =
    `${job.scheduler.name} is not answering, and will be asked again. ${toFailure(error).details ?? ''}`.trim();
  return last.state === 'starting' ? last : { state: 'queued', jobId, outlook: 'waiting', reason };
}

/** Changes when the launcher or the job leaves a trace that makes it worth asking the scheduler again. */
async function footprint(job: Job): Promise<string> {
  const { folder } = job;
  const names = (await folder.names()).filter((name) => /^(address|exit|ended)\.json$/.test(name));
  const [record, known, status] = await Promise.all([
    folder.read('launch.json'),
    folder.read('job.json'),
    folder.read('status.json'),
  ]);
  return [
    ...names,
    status?.status,
    record && known && existsSync(job.logPath(record, known.jobId)) ? 'log' : '',
  ].join();
}
