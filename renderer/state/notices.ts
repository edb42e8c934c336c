import { create } from 'zustand';
import { type Failure, toFailure } from '../../shared/errors.ts';

interface Notice extends Failure {
  id: number;
  /** An `info` notice fades by itself, and a `busy` one goes with its work; the others stay until dismissed. */
  tone: 'info' | 'busy' | 'warning' | 'error';
  action?: { label: string; run(): void };
}

const MOST_SHOWN = 4;
const INFO_LIFETIME_MS = 6000;
const BUSY_DELAY_MS = 300;
let nextId = 1;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export function dismissNotice(id: number): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

export function notify(message: string, extra: Partial<Omit<Notice, 'id' | 'message'>> = {}): number {
  const added: Notice = { tone: 'info', ...extra, message, id: nextId++ };
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((notice) => notice.message !== message), added].slice(-MOST_SHOWN),
  }));
  if (added.tone === 'info') setTimeout(() => dismissNotice(added.id), INFO_LIFETIME_MS);
  return added.id;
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

/** Says what is being waited for, with Cancel, if the work takes more than a moment. Shows its failure too. */
export async function withNotice(label: string, work: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
  const controller = new AbortController();
  let id = 0;
  const timer = setTimeout(() => {
    id = notify(label, { tone: 'busy', action: { label: 'Cancel', run: () => controller.abort() } });
  }, BUSY_DELAY_MS);
  await work(controller.signal).catch(reportFailure);
  clearTimeout(timer);
  dismissNotice(id);
}
