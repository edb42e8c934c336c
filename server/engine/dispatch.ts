import { setMaxListeners } from 'node:events';
import type { EngineMethods, Progress } from '../../shared/protocol/engine.ts';
import type { CallContext, Caller, Handlers } from '../../shared/rpc/methods.ts';
import type { Task, TaskItem, TaskProgress } from '../pipeline/tasks.ts';
import type { RankItem, RankMethods } from './inner-protocol.ts';
import type { Work } from './rank.ts';

export type RankCaller = Caller<Pick<RankMethods, 'configure' | 'run' | 'take'>>;

/** How many items of one request may be at rank 0, or on their way to it, at a time. */
const ITEMS_IN_FLIGHT = 4;
const PROGRESS_MS = 100;

/** The requests that are tasks for the whole team. */
export function taskHandlers(
  serve: (task: Task, call: CallContext<unknown>) => Promise<unknown>,
): Pick<Handlers<EngineMethods>, Task['method']> {
  const handler =
    (method: Task['method']) =>
    (request: unknown, call: CallContext<never>): Promise<never> =>
      serve({ method, request } as Task, call as CallContext<unknown>) as Promise<never>;
  return {
    draw: handler('draw'),
    query: handler('query'),
    statistics: handler('statistics'),
    export: handler('export'),
    exportSeries: handler('exportSeries'),
  };
}

/** Runs one task on every rank and relays what they emit. The first failure stops them all. */
export async function dispatch(
  ranks: RankCaller[],
  id: number,
  task: Task,
  client: CallContext<TaskItem | Progress>,
): Promise<unknown> {
  client.signal.throwIfAborted();
  const stopped = new AbortController();
  const { signal } = stopped;
  setMaxListeners(0, signal);
  client.signal.addEventListener('abort', () => stopped.abort());
  const inTurn = turnstile(ITEMS_IN_FLIGHT);
  const tally = progressTally(client.emit);
  const relay = (rank: RankCaller, item: RankItem): unknown =>
    item.kind === 'offer'
      ? inTurn(async () => client.emit(await rank.call('take', { job: id }, { signal })))
      : tally(item);
  try {
    const [result] = await Promise.all(
      ranks.map((rank) => rank.call('run', { id, task }, { signal, onItem: (item) => relay(rank, item) })),
    );
    return result;
  } finally {
    stopped.abort();
  }
}

/** Rank 0's own threads, behind the same interface as the other ranks. */
export function callDirectly(work: Work): RankCaller {
  return {
    async call(method, params, { signal = new AbortController().signal, onItem } = {}) {
      signal.throwIfAborted();
      const consuming = new Set<Promise<unknown>>();
      const emit = async (item: never): Promise<void> => {
        const consumed = Promise.resolve(onItem?.(item)).catch(() => {});
        consuming.add(consumed);
        await consumed;
        consuming.delete(consumed);
      };
      const result = await work[method](params as never, { signal, emit } as never);
      await Promise.all(consuming);
      return result as never;
    },
  };
}

function turnstile(places: number): (work: () => Promise<void>) => Promise<void> {
  const waiting: (() => void)[] = [];
  let free = places;
  return async (work) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      await work();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}

function progressTally(emit: (progress: Progress) => unknown): (progress: TaskProgress) => void {
  const sums = new Map<string, { done: number; total: number }>();
  let last = { label: '', time: 0 };
  return ({ label, done, total }) => {
    const sum = sums.get(label) ?? { done: 0, total: 0 };
    sums.set(label, sum);
    sum.done += done;
    sum.total += total;
    if (label === last.label && performance.now() - last.time < PROGRESS_MS) return;
    // Members are at different steps for a moment; only a step's start may change the label early.
    if (label !== last.label && total === 0) return;
    last = { label, time: performance.now() };
    emit({ kind: 'progress', label, fraction: sum.total > 1 ? sum.done / sum.total : undefined });
  };
}
