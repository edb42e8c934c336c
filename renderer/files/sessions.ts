import { hasCode, toFailure } from '../../shared/errors.ts';
import type { SourceAddress } from '../../shared/protocol/app.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import type { Source } from '../../shared/scene/document.ts';
import { isSessionName, SESSION_EXTENSION } from '../../shared/scene/session-file.ts';
import { baseName, stemOf } from '../common/paths.ts';
import { saveUserFile, type UserFile } from '../common/user-files.ts';
import { app } from '../connection.ts';
import { notify } from '../state/notices.ts';
import { currentScene } from '../state/scene.ts';
import { selectFirstPlot } from '../state/selection.ts';
import { relocateSource } from './source-actions.ts';

export const isLocalSession = ({ host, path }: SourceAddress): boolean => host === LOCAL_HOST && isSessionName(path);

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

/** A file with no bytes is read by its path. */
export async function openSession(file: UserFile | { name: string }): Promise<void> {
  const { passedOver } = await app.call('session.import', file);
  if (passedOver) notify(passedOver, { tone: 'warning' });
  selectFirstPlot();
  await Promise.all(currentScene().sources.map(offerToFindIfMoved));
}
