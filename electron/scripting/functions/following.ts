import { describeFailure, toFailure } from '../../../shared/errors.ts';
import type { SourceInfo } from '../../../shared/protocol/catalog.ts';
import type { Source } from '../../../shared/scene/document.ts';
import { sourceOf } from '../../../shared/scene/lookup.ts';
import { pathToFollow, SourceFeed } from '../../follow/source-feed.ts';
import { type QueuedStep, StepQueue } from '../../follow/step-queue.ts';
import { parseSourceAddress } from '../../source-address.ts';
import { action, getter, optional, PythonError, real, type ScriptFunctions, text, whole } from '../calls.ts';
import type { Session } from '../session/session.ts';
import { goToState } from '../session/time.ts';
import { findOpen, openDatabase } from './sources.ts';

/** By the number that Python knows each by. */
const queues = new WeakMap<Session, StepQueue[]>();

/** Makes the step's source the active one, and moves every window to it. */
export function showStep(session: Session, { host, path, info, state, rewritten }: QueuedStep): Source {
  const open = session.scene.sources.find((source) => source.host === host && source.path === path);
  if (open) session.apply({ type: 'setSteps', sourceId: open.id, info, rewritten });
  const id = open?.id ?? session.apply({ type: 'addSource', host, path, info });
  const source = sourceOf(session.scene, id);
  session.window.sourceId = source.id;
  for (const window of session.windows) goToState(session, source, state, window);
  return source;
}

/** For a Python that ended with no chance to say so. */
export function stopFollowing(session: Session): void {
  for (const queue of queues.get(session) ?? []) void queue.close();
}

async function checkForNewStates(session: Session, name: string): Promise<void> {
  const { id, host, path, info: known } = (await findOpen(session, name)) ?? (await openDatabase(session, name));
  let found: SourceInfo | undefined;
  await session.backing.hosts.files(host).call(
    'follow',
    { path, once: true },
    {
      signal: session.signal,
      onItem({ info, waiting }) {
        found = info ?? found;
        if (waiting && !known.live) session.sayOnce(`A step is not complete yet. ${waiting}`);
      },
    },
  );
  if (!found) return;
  // The variables stay those of the step that the source was opened at.
  const { timeSteps, times, cycles, stepKeys, notes } = found;
  const grows = known.timeSteps > 1 && !known.live;
  const info = grows ? { ...known, timeSteps, times, cycles, stepKeys, notes } : found;
  session.apply({ type: 'setSteps', sourceId: id, info, rewritten: timeSteps === 1 && !known.live });
}

export const FOLLOWING_FUNCTIONS: ScriptFunctions = {
  CheckForNewStates: action(
    'Adds the time steps that have been completed since a source was opened.',
    { name: text },
    (session, { name }) => checkForNewStates(session, name),
  ),
  _followDatabase: getter(
    '',
    { name: text, idle: optional(real, Infinity), skip: whole },
    'int',
    async (session, { name, idle, skip }) => {
      const { hosts } = session.backing;
      const named = parseSourceAddress(name, session.directory);
      const host = session.hostNamed(named.host);
      const path = await pathToFollow(hosts, { host, path: named.path }, session.signal);
      const feed = new SourceFeed(hosts, { host, path }, !skip);
      const onWaiting = (reason?: string): void =>
        reason && !feed.state.value.info ? session.sayOnce(reason) : undefined;
      const queue = new StepQueue(feed, { idleMs: idle * 1000, newestOnly: skip !== 0, onWaiting });
      queues.set(session, [...(queues.get(session) ?? []), queue]);
      return queues.get(session)?.indexOf(queue);
    },
  ),
  _nextStep: getter('', { queue: whole }, 'Any', async (session, { queue }) => {
    const waiting = queues.get(session)?.[queue].next(session.signal);
    const step = await waiting?.catch((error) => {
      session.signal.throwIfAborted();
      throw new PythonError('VisItException', describeFailure(toFailure(error)));
    });
    if (step) showStep(session, step);
    return step?.cycle;
  }),
  _stopFollowing: action('', { queue: whole }, (session, { queue }) => queues.get(session)?.[queue].close()),
};
