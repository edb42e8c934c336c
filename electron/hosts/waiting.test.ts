import { getEventListeners } from 'node:events';
import { expect, test } from 'vitest';
import { Observable } from '../../shared/observable.ts';
import { until } from './waiting.ts';

test.each(['before', 'after'])('a wait that is given up %s it began leaves no listener behind', async (when) => {
  const stop = new AbortController();
  if (when === 'before') stop.abort();
  const waiting = until(new Observable(0), () => undefined, stop.signal);
  stop.abort();
  await expect(waiting).rejects.toMatchObject({ code: 'cancelled' });
  expect(getEventListeners(stop.signal, 'abort')).toEqual([]);
});
