import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { cancelled, FarglassError, hasCode } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { EngineInfo, EngineMethods } from '../../shared/protocol/engine.ts';
import type { EngineChoice, EngineStatus, ListedJob } from '../../shared/protocol/hosts.ts';
import type { Caller, CallOptions } from '../../shared/rpc/methods.ts';
import type { Peer } from '../../shared/rpc/peer.ts';
import { count } from '../../shared/text.ts';
import { MOST_REPEATS } from '../hosts/connection.ts';
import type { Host } from '../hosts/host.ts';
import { atMost, until } from '../hosts/waiting.ts';
import { ENGINE_TIMING, EngineRun, type EngineTiming, type RunPlan } from './engine-run.ts';
import { checkedRequest, submit } from './submit.ts';
import { tellUnseenFromMissing } from './unseen-path.ts';

export interface SlotOptions {
  /** Names the app across restarts, so that it finds its engines again. A command that runs once has none. */
  owner?: string;
  /** The command makes a request or two of its engine. */
  brief?: boolean;
  /** For the engine that this computer starts unasked. */
  localChoice?: EngineChoice;
  /** Told of each setting of a launch that has no effect, or not the one that it seems to. */
  onWarning?: (message: string) => void;
  /** Told, as the service closes, of an engine that could not be ended. By default that is a warning. */
  onLeftRunning?: (message: string) => void;
  engineTiming?: Partial<EngineTiming>;
}

/** How long a stop waits for a host that it cannot reach. The job is stopped later, or ends after its grace period. */
const STOP_WAIT_MS = { linked: 30_000, unlinked: 5000 };

/** A host's one engine, whichever job that is at the moment. */
export class EngineSlot implements Caller<EngineMethods> {
  readonly status = new Observable<EngineStatus>({ state: 'none', wanted: false });
  private current?: EngineRun;
  /** Takes over from `current`, which is not given up for a request that turns out to be refused. */
  private successor?: EngineRun;
  private readonly stopping = new Set<Promise<void>>();
  private waiting = 0;
  /** While an earlier job is being looked for, the user is not asked to choose a second. */
  private resuming = 0;
  /** Counts the stops, each of which fails the requests made before it. */
  private era = 0;

  constructor(
    private readonly host: Host,
    private readonly options: SlotOptions,
  ) {}

  /** With `overlap`, a running engine serves until the new one answers. */
  start(choice: EngineChoice, overlap = false): Promise<EngineInfo> {
    const same = (run?: EngineRun): boolean =>
      run?.status.value.state === 'starting' && isDeepStrictEqual(run.plan.choice, choice);
    return ([this.successor, this.current].find(same) ?? this.launch(choice, overlap)).ready();
  }

  resubmit(): Promise<EngineInfo> {
    if (this.current) return this.start(this.current.plan.choice, true);
    return this.start(this.host.lastChoice ?? {});
  }

  async list(): Promise<ListedJob[]> {
    await this.host.prepare();
    const jobs = await this.host.connection.call('jobs.list', null);
    return jobs.map((job) => ({ ...job, attached: this.runOf(job.id) !== undefined }));
  }

  async attach(id: string): Promise<EngineInfo> {
    const job = await this.find(id);
    if (job.otherRelease) {
      throw new FarglassError(`Another release of Farglass started the engine "${id}", so this one cannot use it.`, {
        hint: 'Cancel it and start a new engine.',
      });
    }
    return (this.runOf(job.id) ?? this.adopt({ id: job.id, choice: job.choice })).ready();
  }

  /** Takes up the newest engine that this app left on the host, without waiting for it. Says whether there is one. */
  async resume(): Promise<boolean> {
    if (this.host.isLocal || !this.options.owner) return false;
    this.resuming++;
    this.publish();
    try {
      const job = (await this.list()).findLast(
        ({ owner, otherRelease }) => owner === this.options.owner && !otherRelease,
      );
      if (job && !this.current) this.adopt({ id: job.id, choice: job.choice });
      return job !== undefined;
    } catch (error) {
      // The job is still there when the host can be reached again.
      const { connection } = this.host;
      if (connection.status.value.state === 'disconnected') {
        connection
          .whenLinked()
          .then(() => this.resume())
          .catch(() => undefined);
      }
      throw error;
    } finally {
      this.resuming--;
      this.publish();
    }
  }

  async cancel(id: string): Promise<ListedJob> {
    const job = await this.find(id);
    const run = this.runOf(job.id);
    if (!run) await this.host.connection.call('jobs.stop', { id: job.id });
    else if (run === this.current && !this.successor) await this.stop();
    else await this.retire(run);
    return job;
  }

  async stop(): Promise<void> {
    const runs = [this.current, this.successor];
    this.current = this.successor = undefined;
    this.era++;
    for (const run of runs) if (run) void this.retire(run);
    this.publish();
    const { connection } = this.host;
    connection.retryNow();
    const waitMs = connection.status.value.state === 'connected' ? STOP_WAIT_MS.linked : STOP_WAIT_MS.unlinked;
    await atMost(waitMs, Promise.all(this.stopping));
  }

  /** For the user who leaves: what a stop has not been able to end. */
  get leftRunning(): string | undefined {
    if (this.stopping.size === 0 || this.host.isLocal) return undefined;
    const { name, profile } = this.host;
    return (
      `${name} could not be reached, so the engine there was not ended. It ends itself after ` +
      `${count(Math.max(1, profile.gracePeriod), 'minute')} with no client; "farglass jobs" can cancel it sooner.`
    );
  }

  async call<Name extends keyof EngineMethods & string>(
    method: Name,
    params: EngineMethods[Name]['params'],
    options: CallOptions<EngineMethods[Name]['item']> = {},
  ): Promise<EngineMethods[Name]['result']> {
    const { era } = this;
    if (this.host.isLocal && (!this.current || this.current.hasEnded)) {
      this.launch(this.current?.plan.choice ?? this.options.localChoice ?? {}, false);
    }
    let broken: Peer<EngineMethods> | undefined;
    for (let repeats = 0; ; repeats++) {
      const run = await this.chosen(era, options.signal);
      try {
        broken = await run.peer(broken, options.signal);
        return await broken.call(method, params, options);
      } catch (error) {
        if (options.signal?.aborted) throw error;
        if (run !== this.current) continue;
        // An engine that dies under a request may say so first, but its job's end has the fuller cause.
        const lost = (hasCode(error, 'link-lost') || hasCode(error, 'engine-ended')) && !run.hasEnded;
        if (lost && repeats < MOST_REPEATS) continue;
        throw run.jobId ? await tellUnseenFromMissing(this.host, error, options.signal) : error;
      }
    }
  }

  private async chosen(era: number, signal?: AbortSignal): Promise<EngineRun> {
    const pick = (): EngineRun | undefined => {
      if (this.era !== era) throw cancelled();
      return this.current;
    };
    const run = pick();
    if (run) return run;
    this.waiting++;
    this.publish();
    return until(this.status, pick, signal).finally(() => {
      this.waiting--;
      this.publish();
    });
  }

  private launch(choice: EngineChoice, overlap: boolean): EngineRun {
    const id = randomBytes(8).toString('hex');
    const run: EngineRun = this.adopt({
      id,
      choice,
      unattended: !this.options.owner,
      submit: async (signal, onSubmit) => {
        const request = await checkedRequest(this.host, choice, signal);
        for (const warning of request.warnings) this.options.onWarning?.(warning);
        if (!overlap && this.successor === run) this.promote();
        const { owner = '', brief } = this.options;
        await submit(this.host, { id, owner, choice, request, brief }, signal, onSubmit);
      },
    });
    return run;
  }

  private adopt(plan: RunPlan): EngineRun {
    const run = new EngineRun(this.host, plan, { ...ENGINE_TIMING, ...this.options.engineTiming });
    if (this.successor) void this.retire(this.successor);
    this.successor = run;
    run.status.subscribe(() => this.settle());
    this.settle();
    return run;
  }

  private settle(): void {
    const { current, successor } = this;
    if (successor?.hasEnded) this.successor = undefined;
    const serving = current && 'info' in current.status.value;
    if (this.successor && (!serving || successor?.status.value.state === 'running')) this.promote();
    this.publish();
  }

  private promote(): void {
    const old = this.current;
    this.current = this.successor;
    this.successor = undefined;
    if (old && !old.hasEnded) void this.retire(old);
    this.publish();
  }

  private retire(run: EngineRun): Promise<void> {
    const stopped = run.stop().finally(() => this.stopping.delete(stopped));
    this.stopping.add(stopped);
    // With nobody waiting, a job that could not be cancelled ends by itself, since its settings are gone.
    stopped.catch(() => undefined);
    return stopped;
  }

  private publish(): void {
    const status = this.current?.status.value ?? { state: 'none', wanted: this.waiting > 0 && this.resuming === 0 };
    const next = this.successor?.status.value;
    this.status.set('info' in status && next?.state === 'starting' ? { ...status, successor: next } : status);
  }

  private runOf(id: string): EngineRun | undefined {
    return [this.current, this.successor].find((run) => run?.plan.id === id && !run.hasEnded);
  }

  private async find(id: string): Promise<ListedJob> {
    const job = (await this.list()).find((listed) => listed.id === id || ('jobId' in listed && listed.jobId === id));
    if (job) return job;
    throw new FarglassError(`You have no Farglass engine "${id}" on ${this.host.name}.`, {
      hint: 'It may have ended. Farglass touches no job but its own.',
    });
  }
}
