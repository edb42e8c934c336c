import { type ActionsFile, mayHoldActions } from '../../shared/protocol/following.ts';
import { baseName } from '../common/paths.ts';
import { app } from '../connection.ts';
import { notify } from '../state/notices.ts';
import { currentScene } from '../state/scene.ts';
import { currentSelection, selectFirstPlot } from '../state/selection.ts';

/** Draws the current source as Ascent's actions say. False where the file holds none. */
export async function openIfActions(file: ActionsFile, signal?: AbortSignal): Promise<boolean> {
  const name = baseName('path' in file ? file.path : file.name);
  if (!mayHoldActions(name)) return false;
  const { source = currentScene().sources.at(-1), view } = currentSelection();
  const opened = await app.call('actions.open', { file, sourceId: source?.id, viewId: view.id }, { signal });
  if (!opened) return false;
  selectFirstPlot(view.id);
  if (opened.ignored) notify(`Parts of ${name} have no effect.`, { tone: 'warning', hint: opened.ignored });
  return true;
}
