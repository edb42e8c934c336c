import { setTimeout as sleep } from 'node:timers/promises';
import { cancelled, fromFailure, hasCode, toFailure } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { ConnectionStatus } from '../../shared/protocol/hosts.ts';
import type { MetadataMethods } from '../../shared/protocol/metadata.ts';
import type { Caller, CallOptions } from '../../shared/rpc/methods.ts';
import { isNetworkTrouble } from '../ssh/connect.ts';
import type { HostLink } from '../ssh/link/host-link.ts';
import { until } from './waiting.ts';

export interface Dial {
  signal: AbortSignal;
  onStep(step: string, fraction?: number): void;
  /** The link that was lost, when this is an attempt to get it back. */
  previous?: HostLink;
  /** Counts the attempts since then, from 0. */
  attempt: number;
}

/** A request that has outlived this many links is taken to be what breaks them. */
export const MOST_REPEATS = 5;

/** Between attempts. A host that answers and then drops us is not troubled often for long. */
const RETRY_MS = { atFirst: 500, unreachable: 1000, dropping: 10_000 };
const FIRST_ATTEMPTS = 60;
/** A link that lasted less than this counts as a failed attempt. */
const STEADY_MS = 5000;

/** One host's link: made on demand, and made again by itself when it is lost. */
export class Connection implements Caller<MetadataMethods> {
  readonly status = new Observable<ConnectionStatus>({ state: 'disconnected' });
  private current?: HostLink;
  private keeper?: { controller: AbortController; done: Promise<void> };
  private pause?: AbortController;

  constructor(
    private readonly dial: (dial: Dial) => Promise<HostLink>,
    /** How long to go on trying after a loss. */
    private readonly patienceMs: number,
  ) {}

  /** Connects if need be, and rejects with the cause if that is given up. */
  link(signal?: AbortSignal): Promise<HostLink> {
    if (signal?.aborted) return Promise.reject(cancelled());
    if (!this.keeper) {
      const controller = new AbortController();
      this.keeper = { controller, done: Promise.resolve() };
      this.keeper.done = this.keep(controller.signal);
    }
    return until(
      this.status,
      (status) => {
        if (status.state !== 'disconnected') return this.current;
        throw status.failure ? fromFailure(status.failure) : cancelled();
      },
      signal,
    );
  }

  /** Waits for a link without asking for one, so that a login that the user declined is not put to them again. */
  whenLinked(signal?: AbortSignal): Promise<HostLink> {
    return until(this.status, () => this.current, signal);
  }

  isCurrent(link: HostLink): boolean {
    return this.current === link;
  }

  retryNow(): void {
    this.pause?.abort();
  }

  async call<Name extends keyof MetadataMethods & string>(
    method: Name,
    params: MetadataMethods[Name]['params'],
    options: CallOptions<MetadataMethods[Name]['item']> = {},
  ): Promise<MetadataMethods[Name]['result']> {
    for (let repeats = 0; ; repeats++) {
      const link = await this.link(options.signal);
      try {
        return await link.metadata.call(method, params, options);
      } catch (error) {
        if (!hasCode(error, 'link-lost') || repeats >= MOST_REPEATS) throw error;
        await this.left(link, options.signal);
      }
    }
  }

  /** Runs work that is safe to repeat on one link after another, for as long as it takes. */
  async persist<Result>(work: (link: HostLink) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    for (;;) {
      const link = await this.whenLinked(signal);
      try {
        return await work(link);
      } catch (error) {
        if (!hasCode(error, 'link-lost')) throw error;
        await this.left(link, signal);
      }
    }
  }

  async close(): Promise<void> {
    const { keeper } = this;
    keeper?.controller.abort(cancelled());
    await keeper?.done;
  }

  private left(link: HostLink, signal?: AbortSignal): Promise<true> {
    return until(this.status, () => this.current !== link || undefined, signal);
  }

  private async keep(signal: AbortSignal): Promise<void> {
    let ending: ConnectionStatus = { state: 'disconnected' };
    try {
      this.status.set({ state: 'connecting', step: 'Connecting' });
      const onStep = (step: string, fraction?: number): void => {
        if (!signal.aborted) this.status.set({ state: 'connecting', step, fraction });
      };
      for (let link = await this.dial({ signal, onStep, attempt: 0 }), hasty = 0; ; ) {
        const since = performance.now();
        const cause = await this.hold(link, signal);
        hasty = performance.now() - since < STEADY_MS ? hasty + 1 : 0;
        link = await this.regain(link, cause, Math.max(0, hasty - 1), signal);
      }
    } catch (error) {
      if (!signal.aborted) ending = { state: 'disconnected', failure: toFailure(error) };
    }
    this.keeper = undefined;
    this.status.set(ending);
  }

  /** Returns why the link was lost. */
  private async hold(link: HostLink, signal: AbortSignal): Promise<unknown> {
    const close = (): void => void link.close();
    signal.addEventListener('abort', close);
    if (signal.aborted) close();
    const { user, loginNode, home } = link.greeting;
    this.current = link;
    this.status.set({ state: 'connected', user, loginNode, home });
    const cause = await link.closed;
    this.current = undefined;
    signal.removeEventListener('abort', close);
    if (signal.aborted) await link.close();
    signal.throwIfAborted();
    return cause;
  }

  private async regain(previous: HostLink, cause: unknown, first: number, signal: AbortSignal): Promise<HostLink> {
    const deadline = performance.now() + this.patienceMs;
    let trouble = cause;
    const onStep = (step: string, fraction?: number): void => {
      if (!signal.aborted) this.status.set({ state: 'reconnecting', step, fraction, failure: toFailure(trouble) });
    };
    for (let attempt = first; ; attempt++) {
      onStep('Waiting for the host');
      if (attempt > 0) {
        const later = hasCode(trouble, 'unreachable') ? RETRY_MS.unreachable : RETRY_MS.dropping;
        this.pause = new AbortController();
        const pauseEnds = AbortSignal.any([signal, this.pause.signal]);
        await sleep(attempt > FIRST_ATTEMPTS ? later : RETRY_MS.atFirst, undefined, { signal: pauseEnds }).catch(
          () => undefined,
        );
      }
      signal.throwIfAborted();
      try {
        return await this.dial({ signal, onStep, previous, attempt });
      } catch (error) {
        if (!isNetworkTrouble(error) || performance.now() > deadline) throw error;
        trouble = error;
      }
    }
  }
}
