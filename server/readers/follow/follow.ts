import type { SourceNews } from '../../../shared/protocol/catalog.ts';
import { openDatabase, sourceInfo } from '../open.ts';
import type { Database } from '../types.ts';

export interface FollowOptions {
  signal: AbortSignal;
  /** Return after the first report. */
  once?: boolean;
}

type Report = (news: SourceNews) => unknown;

/** Reports a source's complete steps, and again whenever they change. */
export async function followSource(path: string, report: Report, options: FollowOptions): Promise<void> {
  await followFeed(path, await openDatabase(path), report, options);
}

async function followFeed(path: string, first: Database, report: Report, options: FollowOptions): Promise<void> {
  for (let database = first; ; database = await openDatabase(path)) {
    const { timeline, feed } = database;
    if (timeline.timeSteps === 0) await report({ path, waiting: 'The simulation has not sent a cycle yet.' });
    else {
      const info = sourceInfo(database, await database.step(timeline.timeSteps - 1), timeline);
      await report({ path, info, numbers: timeline.cycles });
    }
    if (options.once || !(await feed?.changed(options.signal))) return;
  }
}
