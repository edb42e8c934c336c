import { describeIgnored } from '../../shared/attribute-files/attribute-file.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { FollowMethods } from '../../shared/protocol/following.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import type { Command } from '../../shared/scene/commands.ts';
import { sourceOf, viewOf } from '../../shared/scene/lookup.ts';
import { positionOf, sliderOf, stateAt } from '../../shared/scene/time.ts';
import type { WindowServices } from '../follow/recordings.ts';
import type { AscentActions } from './actions.ts';
import { findActions, requireScenes } from './load.ts';
import { addPlots, cameraCommand, fitPlots } from './scene-commands.ts';

const MOST_VIEWS = 9;

export function actionsHandlers(
  services: WindowServices,
): Handlers<Pick<FollowMethods, 'actions.describe' | 'actions.open'>> {
  return {
    async 'actions.describe'(file) {
      const actions = await findActions(services.hosts, file);
      if (!actions) return null;
      const plots = actions.scenes.flatMap((scene) => scene.plots);
      const labels = plots.map(({ type, field, pipeline }) =>
        [type, field, pipeline && `(${pipeline})`].join(' ').trim(),
      );
      return { plots: labels, ignored: describeIgnored(actions.ignored) };
    },
    async 'actions.open'({ file, sourceId, viewId }, { signal }) {
      const actions = await findActions(services.hosts, file);
      if (!actions) return null;
      const notes = [describeIgnored(actions.ignored)];
      requireScenes(actions, notes[0]);
      if (!sourceId) throw new FarglassError(`${actions.file} says how to draw data. Open the data first.`);
      await showScenes(actions, { sourceId, viewId, signal }, { ...services, warn: (note) => void notes.push(note) });
      return { ignored: notes.join('\n').trim() };
    },
  };
}

/** The first scene replaces the view's plots of the source, and each other gets a view of its own. It undoes as one. */
async function showScenes(
  actions: AscentActions,
  { sourceId, viewId, signal }: { sourceId: string; viewId: string; signal: AbortSignal },
  { hosts, history, page, warn }: WindowServices,
): Promise<void> {
  const before = history.scene;
  const source = sourceOf(before, sourceId);
  const state = stateAt(source.info, sliderOf(before, viewId), viewOf(before, viewId).state) ?? 0;
  const expressions = [...before.expressions];
  const target = { source, state, expressions, engine: hosts.engine(source.host), signal, warn };
  const scenes = actions.scenes.filter(({ renders }) => renders.length > 0);
  if (scenes.length > MOST_VIEWS) warn(`Only the first ${MOST_VIEWS} scenes are shown.`);
  if (scenes.some(({ renders }) => renders.length > 1)) warn('A scene is shown as its first render.');
  const replaced = before.plots.filter((plot) => plot.viewId === viewId && plot.sourceId === sourceId);
  const commands: Command[] = [];
  const shown = [];
  for (const scene of scenes.slice(0, MOST_VIEWS)) {
    const [render] = scene.renders;
    const plots = await fitPlots(scene, target).catch((error: Error) => {
      if (scenes.length === 1 || signal.aborted) throw error;
      warn(`A scene is left out. ${error.message}`);
    });
    if (!plots) continue;
    const made: number = shown.length > 0 ? commands.push({ type: 'addView' }) - 1 : -1;
    const id = made < 0 ? viewId : `$${made}`;
    commands.push({ type: 'updateView', viewId: id, annotation: render.annotation });
    addPlots(commands, plots, sourceId, id, render);
    shown.push({ made, render });
  }
  if (shown.length === 0) return;
  const removals = replaced.map(({ id }): Command => ({ type: 'removePlot', plotId: id }));
  const ids = history.apply([...commands, ...removals, { type: 'setExpressions', expressions }]);
  for (const { made, render } of shown) {
    const id = ids[made] ?? viewId;
    const position = positionOf(source.info, state, sliderOf(history.scene, id));
    history.apply([{ type: 'setTime', viewId: id, state: position }]);
    // The camera is fitted to the plots, which may wait for a job. One that fails says so itself.
    void page
      .call('view.load', { scene: history.scene, viewId: id })
      .then((summaries) => history.apply([cameraCommand(id, render, Object.values(summaries))]))
      .catch(() => undefined);
  }
}
