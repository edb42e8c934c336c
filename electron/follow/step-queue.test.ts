import { expect, it } from 'vitest';
import { FarglassError, linkLost } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import { SourceFeed } from './source-feed.ts';
import { isQueued, type QueueOptions, StepQueue } from './step-queue.ts';

const { signal } = new AbortController();

/** A host that says only what the test tells it to. A step's key is its cycle. */
function setUp(options?: QueueOptions, live = false) {
  const follows: any[] = [];
  const done: string[] = [];
  const call = (method: string, params: any, how: any) =>
    new Promise((resolve, reject) => {
      if (method === 'stepDone') resolve(done.push(params.key));
      else if (params.once) resolve(undefined);
      else follows.push({ ...params, ...how, resolve, reject });
    });
  const feed = new SourceFeed(
    { files: () => ({ call }), status: new Observable([]) } as any,
    { host: 'h', path: 'p' },
    true,
  );
  const queue = new StepQueue(feed, options);
  const send = (numbers: number[], more = {}) => {
    const info = { timeSteps: numbers.length, stepKeys: numbers.map(String), live };
    follows.at(-1).onItem({ path: 'p', info, numbers, ...more });
  };
  const take = async (count: number) => {
    const cycles = [];
    while (cycles.length < count) cycles.push((await queue.next(signal))?.cycle);
    return cycles;
  };
  return { follows, done, queue, send, take };
}

it('gives each step once as old ones go, late ones come between, and one is written again', async () => {
  const { send, take, queue } = setUp({ idleMs: 0 });
  send([0, 10]);
  expect(await take(1)).toEqual([0]);
  send([10, 30]);
  expect(await take(2)).toEqual([10, 30]);
  send([10, 20, 30]);
  expect(await take(1)).toEqual([20]);
  send([10, 20, 30], { rewritten: true });
  expect(await queue.next(signal)).toMatchObject({ cycle: 30, state: 2, rewritten: true });
  send([10], { rewritten: true, restarted: true });
  expect(await take(2)).toEqual([10, undefined]);
});

it.each<[QueueOptions, (number | undefined)[]]>([
  [{ firstCycle: 5, lastCycle: 20 }, [10, 20, undefined]],
  [{ lastCycle: 15 }, [0, 10, undefined]],
  [{ firstState: 3, idleMs: 0 }, [30, undefined]],
  [{ newestOnly: true, idleMs: 0 }, [30, undefined]],
])('with %j gives %j', async (options, cycles) => {
  const { send, take } = setUp(options);
  send([0, 10, 20, 30]);
  expect(await take(cycles.length)).toEqual(cycles);
});

it('lets a simulation go on only when the next cycle is asked for, and tells how it died', async () => {
  const { send, take, done, follows, queue } = setUp({}, true);
  send([1], { path: 'full' });
  expect([await take(1), done, isQueued({ host: 'h', path: 'full' })]).toEqual([[1], [], true]);
  expect(follows.map(({ path, signal }) => [path, signal.aborted])).toEqual([
    ['p', false],
    ['full', false],
  ]);
  send([1], { path: 'full' });
  expect(follows[0].signal.aborted).toBe(true);
  const next = take(1);
  follows[1].reject(new FarglassError('It died.'));
  await expect(next).rejects.toThrow('It died.');
  expect(done).toEqual(['1']);
  await queue.close();
  expect(isQueued({ host: 'h', path: 'full' })).toBe(false);
});

it('asks again when the link has been lost more often than a call is repeated', async () => {
  const { send, take, follows } = setUp();
  follows[0].reject(linkLost('Gone.'));
  await expect.poll(() => follows.length, { timeout: 20_000 }).toBe(2);
  send([5]);
  follows[1].resolve();
  expect(await take(2)).toEqual([5, undefined]);
});
