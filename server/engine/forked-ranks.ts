import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Ending } from './folder.ts';
import { FORKED_RANK } from './rank-number.ts';

const EXIT_MS = 1000;

/** Starts ranks 1 and up on this machine. The function returned waits for them to end, and kills any that do not. */
export function forkRanks(ranks: number, end: (ending: Ending) => void): () => Promise<void> {
  const children = Array.from({ length: ranks - 1 }, (_, at) => {
    const rank = at + 1;
    const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
      env: { ...process.env, [FORKED_RANK]: String(rank) },
      stdio: ['ignore', 'inherit', 'inherit'],
    });
    const gone = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(`could not start: ${error.message}`));
      child.on('exit', (status, signal) =>
        resolve(signal ? `was killed by ${signal}.` : `ended with status ${status}.`),
      );
    });
    void gone.then(async (cause) => {
      // A rank that ended of its own accord has reported why, and that cause is on its way.
      if (child.signalCode === null) await sleep(EXIT_MS);
      end({ reason: 'rank-lost', message: `Rank ${rank} ${cause}` });
    });
    return { child, gone };
  });
  return async () => {
    const allGone = Promise.all(children.map(({ gone }) => gone));
    await Promise.race([allGone, sleep(EXIT_MS)]);
    for (const { child } of children) child.kill('SIGKILL');
    await Promise.race([allGone, sleep(EXIT_MS)]);
  };
}
