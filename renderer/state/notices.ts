import { create } from 'zustand';
import { type Failure, toFailure } from '../../shared/errors.ts';

export interface Notice extends Failure {
  id: number;
  /** An `info` notice fades by itself; the others stay until dismissed. */
  tone: 'info' | 'warning' | 'error';
  action?: { label: string; run(): void };
}

const MOST_SHOWN = 4;
const INFO_LIFETIME_MS = 6000;
let nextId = 1;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export function dismissNotice(id: number): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

export function notify(message: string, extra: Partial<Omit<Notice, 'id' | 'message'>> = {}): void {
  const added: Notice = { tone: 'info', ...extra, message, id: nextId++ };
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((notice) => notice.message !== message), added].slice(-MOST_SHOWN),
  }));
  if (added.tone === 'info') setTimeout(() => dismissNotice(added.id), INFO_LIFETIME_MS);
}

/** Shows a failure with its hint and details. A cancellation is the user's own doing, and is not shown. */
export function reportFailure(error: unknown): void {
  const { message, ...rest } = toFailure(error);
  if (rest.code !== 'cancelled') notify(message, { ...rest, tone: 'error' });
}

/** For work that a click starts and nothing awaits. */
export function attempt(work: Promise<unknown>): void {
  work.catch(reportFailure);
}
