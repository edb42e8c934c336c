import { setTimeout as sleep } from 'node:timers/promises';
import { cancelled } from '../../shared/errors.ts';
import type { Observable } from '../../shared/observable.ts';

/** Resolves with the first thing that `pick` finds in a value, and rejects with what it throws. */
export function until<Value, Found>(
  source: Observable<Value>,
  pick: (value: Value) => Found | undefined,
  signal?: AbortSignal,
): Promise<Found> {
  let unsubscribe = (): void => undefined;
  const found = new Promise<Found>((resolve, reject) => {
    const look = (value: Value): void => {
      try {
        const result = pick(value);
        if (result !== undefined) resolve(result);
      } catch (error) {
        reject(error);
      }
    };
    unsubscribe = source.subscribe(look);
    look(source.value);
  });
  return unlessAborted(found, signal).finally(unsubscribe);
}

/** Stops waiting when the signal aborts. The work itself goes on. */
export function unlessAborted<Result>(work: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(cancelled());
    if (signal.aborted) onAbort();
    // The work may never end, and Node keeps a signal from `AbortSignal.any` alive for as long as it has a listener.
    else signal.addEventListener('abort', onAbort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', onAbort));
  });
}

/** Waits for the work or the time, whichever ends first, and gives undefined for the time. */
export async function atMost<Result>(ms: number, work: Promise<Result>): Promise<Result | undefined> {
  const timer = new AbortController();
  try {
    return await Promise.race([work, sleep(ms, undefined, { signal: timer.signal })]);
  } finally {
    timer.abort();
  }
}
