import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { FarglassError } from '../../../shared/errors.ts';
import type { Scene } from '../../../shared/scene/document.ts';
import { formatSession, parseSession } from '../../../shared/scene/session-file.ts';
import { scriptOf } from '../../../shared/scripting/record.ts';
import { SaveWindow } from '../../../shared/scripting/settings.ts';
import { readSession } from '../../read-user-file.ts';
import { besideSession, isVisitSession, succeeding } from '../../sessions/open.ts';
import { type DescribedSource, readVisitSession } from '../../sessions/visit-session.ts';
import { writeAtomically } from '../../write-atomically.ts';
import { action, getter, optional, type ScriptFunctions, several, text, whole } from '../calls.ts';
import type { ScriptWindow, Session } from '../session/session.ts';
import { describe, sourceName } from './sources.ts';

/** Without `inUserFolder`, in the working folder; with it, in ours or else in VisIt's. */
function pathOf({ backing: { folders }, directory }: Session, file: string, inUserFolder: number): string {
  const paths = (inUserFolder ? [folders.home, folders.visitHome] : [directory]).map((folder) => resolve(folder, file));
  return paths.find(existsSync) ?? paths[0];
}

function takeScene(session: Session, scene: Scene): void {
  session.history.replace(succeeding(session.scene, scene), session.mergeKey);
  for (const byPlot of [session.undrawn, session.standIns, session.plotNames]) byPlot.clear();
  session.correlations.clear();
  session.adoptScene();
}

export async function restoreSession(
  session: Session,
  file: string,
  inUserFolder: number,
  sources: string[],
): Promise<void> {
  const path = pathOf(session, file, inUserFolder);
  const bytes = await readSession(path);
  const describeAll = async (names: string[]): Promise<DescribedSource[]> => {
    if (sources.length > names.length)
      throw new FarglassError(`${path} has ${names.length} sources, not ${sources.length}.`);
    const described: DescribedSource[] = [];
    for (const [i, name] of names.entries())
      described.push(await describe(session, sources[i] ?? besideSession(path, name)));
    return described;
  };
  if (!isVisitSession(bytes)) {
    const scene = parseSession(path, bytes);
    const described = await describeAll(scene.sources.map(sourceName));
    return takeScene(session, {
      ...scene,
      sources: scene.sources.map((source, i) => ({ ...source, ...described[i] })),
    });
  }
  const { scene, windows, saveWindow, passedOver } = await readVisitSession(path, bytes, describeAll);
  takeScene(session, scene);
  for (const [i, { viewId, isActive, activePlotIds, size, sourceId }] of windows.entries()) {
    const window = session.windows.find((open) => open.viewId === viewId) as ScriptWindow;
    Object.assign(window, {
      number: i + 1,
      activePlotIds,
      size: size ?? window.size,
      sourceId: sourceId ?? window.sourceId,
    });
    if (isActive) session.window = window;
  }
  if (Object.keys(saveWindow).length > 0) session.stored.set(SaveWindow.name, saveWindow);
  if (passedOver) session.say(passedOver);
}

export const SESSION_FUNCTIONS: ScriptFunctions = {
  SaveSession: action('Saves the scene as a Farglass session file.', { file: text }, (session, { file }) =>
    writeAtomically(resolve(session.directory, file), formatSession(session.scene)),
  ),
  _script: getter('', {}, 'str', ({ scene, backing, windows }) => {
    const sizes = Object.fromEntries(windows.map(({ viewId, size }) => [viewId, size]));
    return scriptOf(scene, backing.user.config.defaults.value, sizes);
  }),
  RestoreSession: action(
    "Opens a session file, Farglass's or VisIt's.",
    { file: text, inUserFolder: optional(whole, 0) },
    (session, { file, inUserFolder }) => restoreSession(session, file, inUserFolder, []),
  ),
  RestoreSessionWithDifferentSources: action(
    'Opens a session file with other data in place of its sources, in their order.',
    { file: text, inUserFolder: whole, sources: several(text) },
    (session, { file, inUserFolder, sources }) => restoreSession(session, file, inUserFolder, sources),
  ),
};
