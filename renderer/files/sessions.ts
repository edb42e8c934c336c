import { hasCode, toFailure } from '../../shared/errors.ts';
import type { Source } from '../../shared/scene/document.ts';
import { SESSION_EXTENSION } from '../../shared/scene/session-file.ts';
import { baseName, stemOf } from '../common/paths.ts';
import { saveUserFile, type UserFile } from '../common/user-files.ts';
import { app } from '../connection.ts';
import { notify } from '../state/notices.ts';
import { currentScene } from '../state/scene.ts';
import { selectFirstPlot } from '../state/selection.ts';
import { relocateSource } from './source-actions.ts';

export async function saveSession(): Promise<void> {
  const { text } = await app.call('session.export', null);
  saveUserFile(stemOf(currentScene().sources[0]?.path ?? '') + SESSION_EXTENSION, text);
}

async function offerToFindIfMoved(source: Source): Promise<void> {
  try {
    await app.call('files.describe', { host: source.host, path: source.path });
  } catch (error) {
    if (hasCode(error, 'cancelled')) return;
    notify(toFailure(error).message, {
      tone: 'warning',
      hint: 'If the data has moved, point at its new place. Its plots are kept.',
      action: { label: `Find ${baseName(source.path)}…`, run: () => relocateSource(source) },
    });
  }
}

export async function openSession(file: UserFile): Promise<void> {
  await app.call('session.import', file);
  selectFirstPlot();
  await Promise.all(currentScene().sources.map(offerToFindIfMoved));
}
