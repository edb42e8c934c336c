import { FarglassError, toFailure } from '../../shared/errors.ts';
import type { EngineExit } from '../../shared/protocol/engine-files.ts';
import { startEngineLog } from '../logs/server-log.ts';
import { EngineFolder } from './folder.ts';
import { follow } from './follower.ts';
import { lead } from './leader.ts';
import { rankNumber } from './rank-number.ts';

const ORDERLY: EngineExit['reason'][] = ['closed', 'idle', 'abandoned'];

/** Runs this process's rank until the engine ends, and returns its exit status. */
export async function runRank(path: string): Promise<number> {
  const folder = new EngineFolder(path);
  // The reader of a pipe may be gone, and that must not end the engine.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    const settings = folder.readSettings();
    const rank = rankNumber(settings, process.env);
    startEngineLog(settings.log, rank, settings.ranks);
    const exit = await (rank === 0 ? lead(folder, settings) : follow(folder, settings, rank));
    const orderly = ORDERLY.includes(exit.reason);
    if (rank === 0 || !orderly) process.stderr.write(`Farglass engine, rank ${rank}: ${exit.message}\n`);
    return orderly ? 0 : 1;
  } catch (error) {
    const { message } = toFailure(error);
    process.stderr.write(`Farglass engine: ${error instanceof FarglassError ? message : (error as Error).stack}\n`);
    folder.writeExit({ reason: 'failed', message });
    return 1;
  }
}
