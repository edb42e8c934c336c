import { parentPort, threadId } from 'node:worker_threads';
import { type Chore, joinThreads } from '../spare-threads.ts';

export interface Squares {
  numbers: Int32Array;
  /** Counts the items begun. The first waits for the second, so two threads must take part. */
  begun: Int32Array;
  /** Items that fail. */
  bad: number[];
}

export const SQUARE: Chore<Squares, { square: number; thread: number }> = {
  name: 'square',
  run({ numbers, begun, bad }, item) {
    if (Atomics.add(begun, 0, 1) === 0) Atomics.wait(begun, 0, 1);
    Atomics.notify(begun, 0);
    if (bad.includes(item)) throw new Error(`item ${item} is bad`);
    return { square: numbers[item] ** 2, thread: threadId };
  },
};

if (process.argv.includes('spare')) {
  joinThreads(async () => SQUARE);
  parentPort?.on('message', () => {}).postMessage('ready');
}
