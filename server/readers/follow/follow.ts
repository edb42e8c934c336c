import { setTimeout as sleep } from 'node:timers/promises';
import type { SourceNews } from '../../../shared/protocol/catalog.ts';
import type { FollowRequest } from '../../../shared/protocol/files.ts';
import { GrowingSource, REST_MS } from './growing-source.ts';

const PAUSE_MS = { shortest: 250, longest: 10_000, perFile: 50 };

type Report = (news: SourceNews) => unknown;

/** Grows with the time for which nothing has happened, and keeps looking to a tenth of the time. */
export function pauseMs(idleMs: number, lookMs: number, watchedFiles: number): number {
  const { shortest, longest, perFile } = PAUSE_MS;
  return Math.max(shortest, Math.min(longest, idleMs / 8), 9 * lookMs, watchedFiles * perFile);
}

/** Reports a source's complete steps, and again whenever they change. */
export async function followSource(request: FollowRequest, report: Report, signal: AbortSignal): Promise<void> {
  const source = new GrowingSource(request.path, request);
  const startMs = Date.now();
  for (let first = true; ; ) {
    const nowMs = Date.now();
    await source.look(nowMs);
    // The viewer may be showing the newest step already, and should not lose it for a moment.
    if (first && source.settling && nowMs - startMs <= REST_MS.first) {
      await sleep(PAUSE_MS.shortest, undefined, { signal });
      continue;
    }
    const news = await source.news();
    const lookMs = first ? 0 : Date.now() - nowMs;
    if (news || first) await report(news ?? { path: request.path });
    if (request.once) return;
    first = false;
    const idleMs = nowMs - Math.max(startMs, source.activeAtMs);
    await sleep(pauseMs(idleMs, lookMs, source.watchedFiles), undefined, { signal });
  }
}
