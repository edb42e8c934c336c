import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { unpackedPath } from '../paths.ts';

export const MOST_LOCAL_THREADS = 8;

export const localThreads = (): number => Math.min(availableParallelism(), MOST_LOCAL_THREADS);

/** The command's entry and its bundle each have a copy of this module. */
const shared = globalThis as { farglassThreads?: Worker[] };

/** The threads of an engine inside this process. Those that an earlier call started are the first of them. */
export function startThreads(count: number): Worker[] {
  shared.farglassThreads ??= [];
  const started = shared.farglassThreads;
  while (started.length < count) {
    // What they print must not reach a command's output.
    started.push(new Worker(unpackedPath('dist', 'server', 'thread.cjs'), { stdout: true, stderr: true }));
  }
  return started.slice(0, count);
}
