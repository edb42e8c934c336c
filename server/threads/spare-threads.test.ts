import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { inSharedMemory, sharedArray } from './shared-memory.ts';
import { joinThreads, SharedWork } from './spare-threads.ts';
import { SQUARE } from './testing/thread.ts';

const entryPoints = [fileURLToPath(new URL('testing/thread.ts', import.meta.url))];
const [{ text }] = buildSync({ entryPoints, bundle: true, platform: 'node', write: false }).outputFiles;
const workers = [0, 1].map(() => new Worker(text, { eval: true, argv: ['spare'] }));
const ready = workers.map((worker) => once(worker, 'message'));
const leave = joinThreads(async () => SQUARE);
beforeAll(() => Promise.all(ready));
afterAll(() => {
  leave();
  return Promise.all(workers.map((worker) => worker.terminate()));
});

const numbers = inSharedMemory(Int32Array.from({ length: 300 }, (_, at) => at + 1));
const work = (bad: number[] = []) =>
  new SharedWork(SQUARE, { numbers, begun: sharedArray(Int32Array, 1), bad }, numbers.length);

test('several threads do the items, and the results come in order', () => {
  for (let round = 0; round < 20; round++) {
    const results = [...work().results()];
    expect(results.map(({ square }) => square)).toEqual([...numbers].map((number) => number ** 2));
    expect(new Set(results.map(({ thread }) => thread)).size).toBeGreaterThan(1);
  }
});

test('the first failure in order is reported, whichever thread met it, and later work is not disturbed', () => {
  for (const bad of [[0, 1], [1], [7, 8, 200]]) {
    expect(() => [...work(bad).results()]).toThrow(`item ${bad[0]} is bad`);
  }
  expect([...work().results()]).toHaveLength(300);
});

test('results wait while the owner does something else', async () => {
  const [first, second] = [work(), work()];
  await new Promise((resolve) => setImmediate(resolve));
  for (const results of [second.results(), first.results()]) expect([...results][299].square).toBe(90_000);
});
