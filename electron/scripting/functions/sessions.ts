import { resolve } from 'node:path';
import { FarglassError } from '../../../shared/errors.ts';
import { formatSession, parseSession } from '../../../shared/scene/session-file.ts';
import { scriptOf } from '../../../shared/scripting/record.ts';
import { decodeText } from '../../../shared/text.ts';
import { readSettingsFile } from '../../read-settings-file.ts';
import { writeAtomically } from '../../write-atomically.ts';
import { action, getter, optional, type ScriptFunctions, several, text, whole } from '../calls.ts';
import type { Session } from '../session.ts';
import { describe, sourceName } from './sources.ts';

export async function restoreSession(
  session: Session,
  file: string,
  inUserFolder: number,
  sources: string[],
): Promise<void> {
  const path = resolve(inUserFolder ? session.backing.folders.home : session.directory, file);
  const bytes = await readSettingsFile(path);
  if (decodeText(bytes).trimStart().startsWith('<')) {
    throw new FarglassError(`${path} is one of VisIt's session files, which Farglass cannot read.`, {
      hint: 'Set the plots up once, and save them with SaveSession or from the File menu.',
    });
  }
  const scene = parseSession(path, bytes);
  if (sources.length > scene.sources.length)
    throw new FarglassError(`${path} has ${scene.sources.length} sources, not ${sources.length}.`);
  for (const [i, source] of scene.sources.entries()) {
    // Higher than any before, so that nothing drawn from an earlier scene is taken for this one's.
    const revision = 1 + Math.max(source.revision, ...session.scene.sources.map((open) => open.revision));
    Object.assign(source, await describe(session, sources[i] ?? sourceName(source)), { revision });
  }
  session.history.replace(scene, session.mergeKey);
  session.undrawn.clear();
  session.adoptScene();
}

export const SESSION_FUNCTIONS: ScriptFunctions = {
  SaveSession: action('Saves the scene as a Farglass session file.', { file: text }, (session, { file }) =>
    writeAtomically(resolve(session.directory, file), formatSession(session.scene)),
  ),
  _script: getter('', {}, 'str', ({ scene, backing, windows }) =>
    scriptOf(
      scene,
      backing.user.config.defaults.value,
      Object.fromEntries(windows.map(({ viewId, size }) => [viewId, size])),
    ),
  ),
  RestoreSession: action(
    'Opens a Farglass session file.',
    { file: text, inUserFolder: optional(whole, 0) },
    (session, { file, inUserFolder }) => restoreSession(session, file, inUserFolder, []),
  ),
  RestoreSessionWithDifferentSources: action(
    'Opens a Farglass session file with other data in place of its sources, in their order.',
    { file: text, inUserFolder: whole, sources: several(text) },
    (session, { file, inUserFolder, sources }) => restoreSession(session, file, inUserFolder, sources),
  ),
};
