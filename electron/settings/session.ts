import { readFile } from 'node:fs/promises';
import { FarglassError } from '../../shared/errors.ts';
import { parseSession } from '../../shared/scene/session-file.ts';
import type { SceneHistory } from '../app/scene-history.ts';
import { startup } from './startup.ts';

/** Starts from the file that `-sessionfile` names, if it was given. */
export async function restoreSession(history: SceneHistory): Promise<void> {
  const path = startup.sessionFile;
  if (!path) return;
  const bytes = await readFile(path).catch((error: Error) => {
    throw new FarglassError(`Could not read ${path}: ${error.message}.`);
  });
  if (bytes.subarray(0, 200).includes('<Object name="VisIt">')) {
    throw new FarglassError(`${path} is one of VisIt's session files, which Farglass does not read.`, {
      hint: "Save its plots' and operators' attributes from VisIt and load those.",
    });
  }
  history.replace(parseSession(path, bytes));
}
