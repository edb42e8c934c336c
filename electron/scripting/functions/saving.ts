import { existsSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import { FarglassError } from '../../../shared/errors.ts';
import { LOCAL_HOST } from '../../../shared/protocol/hosts.ts';
import type { ImageSize, PageFormat } from '../../../shared/protocol/scripting.ts';
import { sourceOf } from '../../../shared/scene/lookup.ts';
import { formatSession, parseSession } from '../../../shared/scene/session-file.ts';
import { ExportDB, SaveWindow } from '../../../shared/scripting/settings.ts';
import { decodeText } from '../../../shared/text.ts';
import { readSettingsFile } from '../../read-settings-file.ts';
import { writeAtomically } from '../../write-atomically.ts';
import { asBmp, asPpm, asTiff } from '../bitmaps.ts';
import {
  action,
  dictionary,
  getter,
  objectOf,
  optional,
  PythonError,
  type ScriptFunctions,
  several,
  text,
  whole,
} from '../calls.ts';
import { renderWindow, requestOf } from '../drawing.ts';
import { printf } from '../float-format.ts';
import { attributesOf } from '../object-types.ts';
import type { Session } from '../session.ts';
import { adoptTexts } from './annotations.ts';
import { queriedPlot } from './curves.ts';
import { describe, sourceName } from './sources.ts';

type SaveSettings = AttributesOf<typeof SaveWindow.fields>;

interface FileFormat {
  drawnAs: PageFormat;
  /** The first is the one that is added. */
  extensions: string[];
  convert?(png: Uint8Array): Uint8Array;
}

const FORMATS: Partial<Record<SaveSettings['format'], FileFormat>> = {
  PNG: { drawnAs: 'png', extensions: ['.png'] },
  JPEG: { drawnAs: 'jpeg', extensions: ['.jpeg', '.jpg'] },
  TIFF: { drawnAs: 'png', extensions: ['.tif', '.tiff'], convert: asTiff },
  BMP: { drawnAs: 'png', extensions: ['.bmp'], convert: asBmp },
  PPM: { drawnAs: 'png', extensions: ['.ppm'], convert: asPpm },
  CURVE: { drawnAs: 'curve', extensions: ['.curve'] },
  ULTRA: { drawnAs: 'curve', extensions: ['.ultra'] },
  OBJ: { drawnAs: 'obj', extensions: ['.obj'] },
  PLY: { drawnAs: 'ply', extensions: ['.ply'] },
  STL: { drawnAs: 'stl', extensions: ['.stl'] },
  VTK: { drawnAs: 'vtk', extensions: ['.vtk'] },
};

export function imageSize({ screenCapture, resConstraint, width, height }: SaveSettings, window: ImageSize): ImageSize {
  if (screenCapture) return window;
  const proportional = Math.max(1, Math.floor((width * window.height) / window.width));
  return {
    width,
    height: { NoConstraint: height, EqualWidthHeight: width, ScreenProportions: proportional }[resConstraint],
  };
}

function nextFileName(session: Session, settings: SaveSettings, { extensions }: FileFormat): string {
  const { fileName, outputToCurrentDirectory, outputDirectory } = settings;
  const base = outputToCurrentDirectory ? fileName : join(outputDirectory, fileName);
  if (!settings.family)
    return extensions.some((ending) => base.toLowerCase().endsWith(ending)) ? base : base + extensions[0];
  if (session.family.base !== base) session.family = { base, next: 0 };
  for (;;) {
    const name = `${base}${String(session.family.next++).padStart(4, '0')}${extensions[0]}`;
    if (!existsSync(resolve(session.directory, name))) return name;
  }
}

function checkExportType(type: string): void {
  if (!/^VTK(_[\d.]+)?$/i.test(type))
    throw new PythonError('VisItException', `Farglass exports only the type "VTK", not "${type}".`);
}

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
  adoptTexts(session);
}

export const SAVING_FUNCTIONS: ScriptFunctions = {
  SaveWindow: getter(
    'Saves the window as SetSaveWindowAttributes says, and returns the name of the file.',
    {},
    'str',
    async (session) => {
      const settings = session.setting(SaveWindow);
      const format = FORMATS[settings.format];
      if (!format)
        throw new FarglassError(
          `Farglass cannot save ${settings.format}; it saves ${Object.keys(FORMATS).join(', ')}.`,
        );
      const bytes = await renderWindow(session, format.drawnAs, imageSize(settings, session.window.size));
      const name = nextFileName(session, settings, format);
      await writeAtomically(resolve(session.directory, name), format.convert?.(bytes) ?? bytes);
      return name;
    },
  ),
  ExportDatabase: action(
    "Writes the active plot's mesh, after its operators, on the engine's host.",
    { attributes: objectOf(ExportDB), options: optional(dictionary, {}) },
    async (session, { attributes, options }) => {
      const settings = attributesOf(session, attributes) as AttributesOf<typeof ExportDB.fields>;
      checkExportType(settings.db_type || settings.db_type_fullname);
      if (Object.keys(options).length > 0) session.sayOnce("ExportDatabase's options have no effect.");
      const plot = queriedPlot(session);
      const { host, pipeline } = requestOf(session, plot);
      const { dirname, filename, allTimes, timeStateFormat } = settings;
      const base =
        host === LOCAL_HOST
          ? resolve(session.directory, dirname, filename)
          : posix.join(posix.isAbsolute(filename) ? '' : dirname, filename);
      const variables = settings.variables.filter((name) => name !== 'default');
      const { timeSteps } = sourceOf(session.scene, plot.sourceId).info;
      for (const state of allTimes ? Array(timeSteps).keys() : [pipeline.state]) {
        const request = {
          pipeline: { ...pipeline, state },
          path: allTimes ? base + printf(timeStateFormat, state) : base,
          variables,
        };
        const { files } = await session.backing.engine(host).call('export', request, { signal: session.signal });
        session.say(`Exported ${files[0]}.`);
      }
    },
  ),
  GetExportOptions: getter(
    'The options of an export type, of which there are none.',
    { exportType: text },
    'dict[str, Any]',
    (_session, { exportType }) => {
      checkExportType(exportType);
      return {};
    },
  ),
  SaveSession: action('Saves the scene as a Farglass session file.', { file: text }, (session, { file }) =>
    writeAtomically(resolve(session.directory, file), formatSession(session.scene)),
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
