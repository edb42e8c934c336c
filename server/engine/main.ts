import { isMainThread } from 'node:worker_threads';

/** A rank's main thread only moves messages, so that it always answers. Its worker threads compute. */
export async function runEngine(folder: string): Promise<void> {
  if (isMainThread) {
    const { runRank } = await import('./start.ts');
    process.exit(await runRank(folder));
  }
  const { serveAsMember } = await import('./member.ts');
  serveAsMember();
}
