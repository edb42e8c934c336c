import { setTimeout as sleep } from 'node:timers/promises';
import { cancelled, type Failure, FarglassError, fromFailure, toFailure } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { EngineInfo, EngineMethods } from '../../shared/protocol/engine.ts';
import type { EndCode, EngineChoice, EngineStart, EngineStatus } from '../../shared/protocol/hosts.ts';
import type { JobState } from '../../shared/protocol/jobs.ts';
import type { Peer } from '../../shared/rpc/peer.ts';
import type { Host } from '../hosts/host.ts';
import { atMost, until } from '../hosts/waiting.ts';
import type { HostLink } from '../ssh/link/host-link.ts';
import { type Attachment, attach } from './attach.ts';
import { TimeLeft } from './time-left.ts';

export interface EngineTiming {
  /** An engine that sends nothing for this long is attached to afresh. */
  silenceMs: number;
  /** A running job whose engine cannot be attached to for this long is ended. */
  unreachableMs: number;
  /** So is one whose engine has not begun to listen. */
  startingMs: number;
  /** How often Slurm is asked whether the job's time limit has been changed. */
  limitCheckMs: number;
}

export const ENGINE_TIMING: EngineTiming = {
  silenceMs: 60_000,
  unreachableMs: 45_000,
  startingMs: 300_000,
  limitCheckMs: 120_000,
};

export interface RunPlan {
  id: string;
  choice: EngineChoice;
  /** Nobody is watching who could cancel a job that will never start. */
  unattended?: boolean;
  /** Absent for a job that exists already. `onSubmit` is called before anything may have reached the host. */
  submit?: (signal: AbortSignal, onSubmit: () => void) => Promise<void>;
}

type RunStatus = Exclude<EngineStatus, { state: 'none' }>;

const SHUTDOWN_MS = 1000;
const LOG_WAIT_MS = 15_000;
/** Slurm is not troubled about an engine that answers within this time. */
const HEAD_START_MS = 300;

const STEPS = { submitting: 'Submitting', starting: 'Starting the engine', running: 'Connecting to the engine' };

/** One engine from the client's side: submitted once, followed, attached to again and again, and ended. */
export class EngineRun {
  readonly status = new Observable<RunStatus>({ state: 'starting', step: 'Checking the request' });
  jobId?: string;
  private readonly life = new AbortController();
  private readonly lived: Promise<void>;
  private stopped?: Promise<string | undefined>;
  private submitted: boolean;
  private attached?: Peer<EngineMethods>;
  private route?: string;
  private readonly timeLeft: TimeLeft;

  constructor(
    private readonly host: Host,
    readonly plan: RunPlan,
    private readonly timing: EngineTiming,
  ) {
    this.submitted = !plan.submit;
    this.timeLeft = new TimeLeft(() => this.askTimeLeft(), timing.limitCheckMs);
    this.timeLeft.limit.subscribe((limit) => {
      if ('info' in this.status.value) this.status.set({ ...this.status.value, ...limit });
    });
    this.lived = Promise.resolve()
      .then(() => this.live())
      .catch((error: unknown) => this.fail(error));
  }

  get hasEnded(): boolean {
    return this.status.value.state === 'ended';
  }

  /** These two reject with the cause if the engine ends first. */
  ready(signal?: AbortSignal): Promise<EngineInfo> {
    return this.when((status) => (status.state === 'running' ? status.info : undefined), signal);
  }

  peer(broken: Peer<EngineMethods> | undefined, signal?: AbortSignal): Promise<Peer<EngineMethods>> {
    return this.when(() => (this.attached === broken ? undefined : this.attached), signal);
  }

  /** Resolves once the host has ended the job, which must wait for the link if that is down. */
  async stop(): Promise<void> {
    const peer = this.attached;
    this.attached = undefined;
    this.end(toFailure(cancelled()));
    this.life.abort(cancelled());
    // Asked first, the engine leaves a clean log and Slurm records the job as completed.
    if (peer)
      await atMost(
        SHUTDOWN_MS,
        peer.call('shutdown', null).then(() => peer.closed),
      ).catch(() => undefined);
    peer?.close();
    await this.lived;
    await this.stopJob();
  }

  private when<Found>(pick: (status: RunStatus) => Found | undefined, signal?: AbortSignal): Promise<Found> {
    const { connection } = this.host;
    const done = new AbortController();
    const scope = AbortSignal.any([done.signal, ...(signal ? [signal] : [])]);
    const found = until(
      this.status,
      (status) => {
        if (status.state === 'ended') throw fromFailure(status.failure);
        return pick(status);
      },
      scope,
    );
    // Somebody is waiting, so a link that was given up is asked for again, and its failure is theirs.
    const linkFails = async (): Promise<never> => {
      for (;;) {
        const link = await connection.link(scope);
        await until(connection.status, () => !connection.isCurrent(link) || undefined, scope);
      }
    };
    return Promise.race(this.hasEnded ? [found] : [found, linkFails()]).finally(() => done.abort());
  }

  private async live(): Promise<void> {
    const { signal } = this.life;
    await this.plan.submit?.(signal, () => {
      this.submitted = true;
      this.progress({ state: 'submitting' });
    });
    for (;;) {
      const state = await this.follow();
      if (state.state === 'ended') return this.end(state.failure);
      await this.serve();
    }
  }

  private async follow(): Promise<JobState> {
    const overdue = new AbortController();
    const signal = AbortSignal.any([this.life.signal, overdue.signal]);
    const follow = (link: HostLink): Promise<JobState> => {
      let timer: NodeJS.Timeout | undefined;
      const onItem = (state: JobState): void => {
        this.progress(state);
        if (state.state === 'starting') timer ??= setTimeout(() => overdue.abort(), this.timing.startingMs);
      };
      return link.metadata
        .call('jobs.follow', { id: this.plan.id }, { signal, onItem })
        .finally(() => clearTimeout(timer));
    };
    const state = await this.host.connection.persist(follow, signal).catch((error: unknown) => {
      if (!overdue.signal.aborted) throw error;
      throw new FarglassError(`The engine had not started after ${this.timing.startingMs / 1000} s, so it was ended.`, {
        code: 'engine-died' satisfies EndCode,
        hint: 'Look for a set-up line or a command in the launch profile that waits for something.',
      });
    });
    this.progress(state);
    return state;
  }

  /** Stays attached for as long as the job runs. */
  private async serve(): Promise<void> {
    const { connection } = this.host;
    let failing: { link: HostLink; since: number } | undefined;
    for (;;) {
      const link = await connection.whenLinked(this.life.signal);
      const began = performance.now();
      const outcome = await this.attachOrExplain(link);
      if (outcome === 'over') return;
      if ('peer' in outcome) {
        failing = undefined;
        await this.use(outcome);
      } else if (connection.isCurrent(link)) {
        if (failing?.link !== link) failing = { link, since: began };
        if (performance.now() - failing.since > this.timing.unreachableMs) throw unreachable(outcome);
      }
    }
  }

  /** Attempts on a dead node take long to fail, so Slurm is asked about the job while they run. */
  private async attachOrExplain(link: HostLink): Promise<Attachment | Failure | 'over'> {
    const { id } = this.plan;
    const round = new AbortController();
    const signal = AbortSignal.any([this.life.signal, round.signal]);
    const attempt = attach(link, id, { signal, silenceMs: this.timing.silenceMs, preferred: this.route }).catch(
      toFailure,
    );
    const over = sleep(HEAD_START_MS, undefined, { signal })
      .then(() => link.metadata.call('jobs.explain', { id }, { signal }))
      .then(({ state }) => state !== 'running')
      .catch(() => false);
    void over.then((isOver) => isOver && round.abort());
    try {
      const outcome = await attempt;
      if ('peer' in outcome || !this.host.connection.isCurrent(link)) return outcome;
      return (await over) ? 'over' : outcome;
    } finally {
      round.abort();
    }
  }

  private async use({ peer, info, route }: Attachment): Promise<void> {
    if (this.hasEnded) return peer.close();
    this.route = route;
    this.attached = peer;
    const running = { info: { ...info, jobId: this.jobId ?? null }, choice: this.plan.choice };
    this.status.set({ state: 'running', ...running, ...this.timeLeft.limit.value });
    await peer.closed;
    this.attached = undefined;
    this.life.signal.throwIfAborted();
    this.status.set({ state: 'detached', ...running, ...this.timeLeft.limit.value });
  }

  private progress(state: JobState): void {
    if (this.hasEnded) return;
    if ('jobId' in state) this.jobId = state.jobId ?? this.jobId;
    if (state.state === 'ended') return;
    if (state.state === 'running') this.timeLeft.note(state.endsInMs);
    this.status.set(describeStart(state));
    if (state.state === 'queued' && state.outlook === 'impossible' && this.plan.unattended) {
      throw new FarglassError(`Job ${state.jobId} would never start, so it was cancelled. ${state.reason}`, {
        code: 'job-refused' satisfies EndCode,
      });
    }
  }

  private async askTimeLeft(): Promise<number | undefined> {
    const link = await this.host.connection.whenLinked(this.life.signal);
    const state = await link.metadata.call('jobs.follow', { id: this.plan.id }, { signal: this.life.signal });
    return state.state === 'running' ? state.endsInMs : undefined;
  }

  private async fail(error: unknown): Promise<void> {
    if (this.hasEnded) return;
    const failure = toFailure(error);
    const log = await atMost(LOG_WAIT_MS, this.stopJob()).catch(() => undefined);
    this.end({ ...failure, details: [failure.details, log].filter(Boolean).join('\n') || undefined });
  }

  private end(failure: Failure): void {
    this.timeLeft.stop();
    if (!this.hasEnded) this.status.set({ state: 'ended', failure, choice: this.plan.choice, jobId: this.jobId });
  }

  /** Gives the end of the job's log. */
  private async stopJob(): Promise<string | undefined> {
    if (!this.submitted) return undefined;
    const stop = (link: HostLink): Promise<{ log?: string }> => link.metadata.call('jobs.stop', { id: this.plan.id });
    this.stopped ??= this.host.connection.persist(stop).then(({ log }) => log);
    return this.stopped;
  }
}

function describeStart(job: Exclude<JobState, { state: 'ended' }>): EngineStart {
  const start = { state: 'starting', jobId: 'jobId' in job ? job.jobId : undefined } as const;
  if (job.state !== 'queued') return { ...start, step: STEPS[job.state] };
  const stuck = job.outlook !== 'waiting';
  const estimatedStartMs = job.startsInMs && !stuck ? Date.now() + job.startsInMs : undefined;
  return { ...start, step: 'Waiting in the queue', reason: job.reason, stuck, estimatedStartMs };
}

function unreachable({ message, details }: Failure): FarglassError {
  return new FarglassError(`${message} It was ended, so that it uses up no more time.`, {
    code: 'engine-unreachable' satisfies EndCode,
    details,
    hint: 'Resubmit. If no engine can ever be reached, ask the site to allow TCP between login and compute nodes.',
  });
}
