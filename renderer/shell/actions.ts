import type { ActionId } from '../../shared/actions.ts';
import type { Preferences } from '../../shared/protocol/app.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { SESSION_EXTENSIONS } from '../../shared/scene/session-file.ts';
import { sliderOf } from '../../shared/scene/time.ts';
import { chooseTool, toggleQueries } from '../analysis/results.ts';
import { pickUserFiles } from '../common/user-files.ts';
import { app } from '../connection.ts';
import { openSession, saveSession } from '../files/sessions.ts';
import { openSample, reloadSource } from '../files/source-actions.ts';
import { duplicatePlot, remove, targetSource, toggle } from '../pipeline/pipeline-actions.ts';
import { toggleCommands } from '../scripting/commands.ts';
import { saveSettings } from '../settings/actions.ts';
import { editProfiles, openDialog } from '../state/dialogs.ts';
import { attempt } from '../state/notices.ts';
import { applyCommands, edit, useScene } from '../state/scene.ts';
import { activateView, currentSelection, select } from '../state/selection.ts';
import { timedSource, toggleFollowing } from '../time/following.ts';
import { goToStep, togglePlayback } from '../time/playback.ts';
import { resetCamera, togglePerspective } from '../view/camera/actions.ts';

type Run = () => unknown;

const setTheme = (theme: Preferences['theme']) => (): Promise<void> => app.call('preferences.update', { theme });

async function pickSession(): Promise<void> {
  for (const file of await pickUserFiles(SESSION_EXTENSIONS.join())) await openSession(file);
}

async function addView(): Promise<void> {
  const [viewId] = await applyCommands([{ type: 'addView' }]);
  if (viewId) activateView(viewId);
}

/** What each action does as things stand, or nothing where it cannot be done. */
export function availableActions(): Record<ActionId, Run | false | undefined> {
  const { scene, canUndo, canRedo } = useScene.getState();
  const selected = currentSelection();
  const { view, plot } = selected;
  const source = targetSource(selected);
  const followed = timedSource(scene, selected);
  const drawn = scene.plots.some(({ viewId }) => viewId === view.id);
  const severalViews = scene.views.length > 1;
  const timed = sliderOf(scene, view.id).steps > 1;
  const step = (choose: Parameters<typeof goToStep>[1]): Run | false => timed && (() => goToStep(view.id, choose));
  return {
    open: () => openDialog({ kind: 'files' }),
    'open-sample': openSample,
    'reload-source': source && (() => reloadSource(source)),
    'open-session': pickSession,
    'save-session': source && saveSession,
    'save-window': drawn && (() => openDialog({ kind: 'save-window' })),
    'export-database':
      (plot || !!source?.info.horizons) && (() => openDialog({ kind: plot ? 'export' : 'export-horizons' })),
    quit: () => app.call('app.quit', null).catch(() => undefined),
    undo: canUndo && (() => app.call('scene.undo', null)),
    redo: canRedo && (() => app.call('scene.redo', null)),
    'duplicate-plot': plot && (() => duplicatePlot(plot)),
    'toggle-selected': plot && (() => toggle(selected)),
    'delete-selected': selected.source && (() => remove(selected)),
    'color-tables': () => openDialog({ kind: 'color-tables' }),
    expressions: () => openDialog({ kind: 'expressions' }),
    queries: source && toggleQueries,
    commands: toggleCommands,
    'tool-camera': drawn && (() => chooseTool('camera')),
    'tool-pick': drawn && (() => chooseTool('pick')),
    'tool-lineout': drawn && (() => chooseTool('lineout')),
    'reset-camera': drawn && (() => resetCamera(view.id)),
    'toggle-perspective': drawn && (() => togglePerspective(view.id)),
    'view-settings': source && (() => select({ kind: 'view' })),
    'add-view': source && addView,
    'next-view':
      severalViews && (() => activateView((scene.views[scene.views.indexOf(view) + 1] ?? scene.views[0]).id)),
    'close-view': severalViews && (() => edit({ type: 'removeView', viewId: view.id })),
    'theme-light': setTheme('light'),
    'theme-dark': setTheme('dark'),
    'theme-auto': setTheme('auto'),
    play: timed && (() => togglePlayback(view.id)),
    'previous-step': step((current) => current - 1),
    'next-step': step((current) => current + 1),
    'first-step': step(() => 0),
    'last-step': step((_current, last) => last),
    follow: followed && (() => toggleFollowing(followed)),
    'cycle-images': followed && (() => openDialog({ kind: 'cycle-images', sourceId: followed.id })),
    'host-profiles': () => editProfiles(),
    'start-engine': () => openDialog({ kind: 'engine', host: source?.host ?? LOCAL_HOST }),
    jobs: () => openDialog({ kind: 'jobs' }),
    palette: () => openDialog({ kind: 'palette' }),
    plugins: () => openDialog({ kind: 'plugins' }),
    settings: () => openDialog({ kind: 'settings' }),
    'save-settings': saveSettings,
    logs: () => openDialog({ kind: 'logs' }),
    about: () => openDialog({ kind: 'about' }),
  };
}

export function runAction(id: ActionId): void {
  const run = availableActions()[id];
  if (run) attempt(Promise.resolve(run()));
}
