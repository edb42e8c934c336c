import { fromFailure } from '../../shared/errors.ts';
import type { SourceAddress } from '../../shared/protocol/app.ts';
import type { SourceInfo } from '../../shared/protocol/catalog.ts';
import { keysOfSteps } from '../../shared/protocol/catalog.ts';
import { atMost, until } from '../hosts/waiting.ts';
import type { FeedState, SourceFeed } from './source-feed.ts';

export interface QueuedStep extends SourceAddress {
  /** The source as it was when this step's turn came. */
  info: SourceInfo;
  state: number;
  /** Or what stands for it, where the source has no cycles. */
  cycle: number;
  /** It has had a turn before, with other data. */
  rewritten: boolean;
}

export interface QueueOptions {
  firstCycle?: number;
  /** End after this cycle, or in place of a later one. */
  lastCycle?: number;
  /** Start with this step of those that are there at first. */
  firstState?: number;
  /** Pass over every step that has a newer one behind it. */
  newestOnly?: boolean;
  /** End when no step has come for this long. */
  idleMs?: number;
  onWaiting?(reason: string | undefined): void;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

const open = new Set<SourceFeed>();

/** Whether a queue decides when this source's simulation goes on, so that the window must not. */
export const isQueued = ({ host, path }: SourceAddress): boolean =>
  [...open].some((feed) => feed.host === host && feed.state.value.path === path);

/** Hands out each of a feed's steps once, in order. A simulation goes on when the next one is asked for. */
export class StepQueue {
  private ids: string[] = [];
  private info?: SourceInfo;
  private taken = new Set<string>();
  private rewritten = false;
  private current?: QueuedStep;

  constructor(
    private readonly feed: SourceFeed,
    private readonly options: QueueOptions = {},
  ) {
    open.add(feed);
    feed.state.subscribe((state) => this.receive(state));
    this.receive(feed.state.value);
  }

  /** Undefined at the end. Fails with the cause if the source or its host is lost. */
  async next(signal: AbortSignal): Promise<QueuedStep | undefined> {
    const { lastCycle = Infinity, firstCycle = -Infinity } = this.options;
    for (;;) {
      await this.release();
      if (this.current && this.current.cycle >= lastCycle) return undefined;
      this.current = await this.arrival(signal);
      if (!this.current || this.current.cycle > lastCycle) return undefined;
      if (this.current.cycle >= firstCycle) return this.current;
    }
  }

  async close(): Promise<void> {
    open.delete(this.feed);
    // The host may be out of reach, and stopping the feed frees the simulation from waiting in any case.
    await atMost(1000, this.release());
    this.feed.stop();
  }

  private release(): Promise<void> {
    return this.feed.done(this.current?.info.stepKeys?.[this.current.state]);
  }

  private receive({ info, rewritten, restarted, waiting }: FeedState): void {
    this.options.onWaiting?.(waiting);
    if (!info || info === this.info) return;
    const ids = keysOfSteps(info.timeSteps, info.stepKeys);
    if (!this.info) this.taken = new Set(ids.slice(0, this.options.firstState ?? 0));
    const newest = this.ids[this.ids.length - 1];
    if (restarted) this.taken.clear();
    if (rewritten) this.taken.delete(newest);
    this.rewritten ||= rewritten === true;
    this.taken = new Set(ids.filter((id) => this.taken.has(id)));
    Object.assign(this, { info, ids });
  }

  private async arrival(signal: AbortSignal): Promise<QueuedStep | undefined> {
    const { feed } = this;
    const { idleMs = Infinity } = this.options;
    await until(feed.state, ({ heard, ending }) => (heard ? true : ending), signal);
    const waiting = new AbortController();
    const stop = (): void => waiting.abort();
    signal.addEventListener('abort', stop, { signal: waiting.signal });
    const isReady = ({ ending }: FeedState): true | undefined => (ending || this.nextState() >= 0 ? true : undefined);
    const ready = until(feed.state, isReady, waiting.signal);
    const came = await (idleMs > LONGEST_TIMER_MS ? ready : atMost(idleMs, ready)).finally(stop);
    if (!came && this.info && !this.info.live) await feed.refresh(signal);
    const { ending, path, numbers = [] } = feed.state.value;
    const state = this.nextState();
    if (state < 0 || !this.info) {
      if (typeof ending === 'object') throw fromFailure(ending);
      return undefined;
    }
    for (const id of this.ids.slice(0, state + 1)) this.taken.add(id);
    const { info, rewritten } = this;
    this.rewritten = false;
    return { host: feed.host, path, info, state, cycle: numbers[state] ?? state, rewritten };
  }

  private nextState(): number {
    const isNew = (id: string): boolean => !this.taken.has(id);
    return this.options.newestOnly ? this.ids.findLastIndex(isNew) : this.ids.findIndex(isNew);
  }
}
