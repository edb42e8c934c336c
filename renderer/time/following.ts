import type { FollowChoices } from '../../shared/protocol/following.ts';
import type { Command } from '../../shared/scene/commands.ts';
import type { Scene, Source } from '../../shared/scene/document.ts';
import { positionOf, sliderOf, slidingSources } from '../../shared/scene/time.ts';
import { app } from '../connection.ts';
import { useFollowing } from '../state/following.ts';
import { attempt } from '../state/notices.ts';
import { applyCommands, currentScene, useScene } from '../state/scene.ts';
import { currentSelection, type Selected } from '../state/selection.ts';
import { whenSettled } from '../view/plot-status.ts';

/** By source id, the newest step that the views have been sent to. */
const reached = new Map<string, string>();
const busy = new Set<string>();

const markOf = ({ revision, info }: Source): string => `${revision} ${info.timeSteps} ${info.stepKeys?.at(-1)}`;

/** The source that the time bar's controls are for. */
export function timedSource(scene: Scene, { source, view }: Selected): Source | undefined {
  const sliding = slidingSources(scene, view.id);
  return sliding.find(({ id }) => id === source?.id) ?? sliding.find(({ info }) => info.timeSteps > 1) ?? sliding.at(0);
}

export function setFollowing(sourceId: string, changes: Partial<FollowChoices>): void {
  const { sources } = useFollowing.getState();
  // At once, or a step that arrives before the answer would undo the user's own move.
  if (sources[sourceId])
    useFollowing.setState({ sources: { ...sources, [sourceId]: { ...sources[sourceId], ...changes } } });
  attempt(app.call('following.set', { sourceId, ...changes }));
}

export function toggleFollowing({ id }: Source): void {
  if (useFollowing.getState().sources[id]) attempt(app.call('following.stop', { sourceId: id }));
  else setFollowing(id, {});
}

/** The user has chosen a step, which new ones must leave alone. */
export function leaveNewest(viewId: string): void {
  for (const { id, info } of slidingSources(currentScene(), viewId)) {
    const status = useFollowing.getState().sources[id];
    if (status?.newest && !status.ending && !info.live) setFollowing(id, { newest: false });
  }
}

/** A step is drawn to the end before the next is gone to, or a fast writer would keep the view blank. */
async function showNewest(source: Source): Promise<void> {
  const { id: sourceId, info } = source;
  const scene = currentScene();
  const views = scene.views.filter((view) => slidingSources(scene, view.id).includes(source));
  const moves = views
    .filter((view) => view.linkTime || views.length === 1 || view.id === currentSelection().view.id)
    .map(({ id }): Command => {
      const state = positionOf(info, info.timeSteps - 1, sliderOf(scene, id));
      return { type: 'setTime', viewId: id, state };
    });
  // The steps may have changed again meanwhile, and then there is another turn.
  await applyCommands(moves).catch(() => undefined);
  await Promise.all(views.map(({ id }) => whenSettled(id)));
  const key = info.stepKeys?.at(-1);
  if (info.live && key && useFollowing.getState().sources[sourceId]?.newest)
    await app.call('following.shown', { sourceId, key });
}

function catchUp(): void {
  const { sources } = useFollowing.getState();
  for (const id of reached.keys()) if (!sources[id]?.newest) reached.delete(id);
  for (const source of currentScene().sources) {
    const { id } = source;
    if (!sources[id]?.newest || busy.has(id) || reached.get(id) === markOf(source)) continue;
    reached.set(id, markOf(source));
    busy.add(id);
    attempt(
      showNewest(source).finally(() => {
        busy.delete(id);
        catchUp();
      }),
    );
  }
}

/** Keeps the views on the newest step of the sources that ask for it. */
export function stayOnNewestSteps(): void {
  useScene.subscribe(catchUp);
  useFollowing.subscribe(catchUp);
  catchUp();
}
