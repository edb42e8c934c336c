import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import { FarglassError } from '../../../shared/errors.ts';
import type { Encoding, ImageSize, PageFormat } from '../../../shared/protocol/scripting.ts';
import { SaveWindow } from '../../../shared/scripting/settings.ts';
import { writeAtomically } from '../../write-atomically.ts';
import { getter, type ScriptFunctions } from '../calls.ts';
import { renderSheet, renderWindow } from '../session/drawing.ts';
import type { Session } from '../session/session.ts';
import { arrangedSheet, tiledSheet } from '../session/sheets.ts';
import { asBmp, asPostScript, asPpm, asTiff } from './bitmaps.ts';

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
  POSTSCRIPT: { drawnAs: 'png', extensions: ['.ps', '.eps'], convert: asPostScript },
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

/** The bits of `pixelData`. */
const PIXEL_DATA = { clearBackground: 2, otherImages: 4 | 8 | 16 };

function encodingOf(session: Session, { pixelData, format, quality }: SaveSettings): Encoding {
  const clear = Boolean(pixelData & PIXEL_DATA.clearBackground);
  if (pixelData & PIXEL_DATA.otherImages)
    session.sayOnce("SaveWindowAttributes.pixelData's luminance, value and depth have no effect.");
  if (clear && format !== 'PNG') session.sayOnce('SaveWindowAttributes.pixelData clears the background only of a PNG.');
  return { quality: quality / 100, clear: clear && format === 'PNG' };
}

function render(session: Session, settings: SaveSettings, format: PageFormat): Promise<Uint8Array> {
  const size = imageSize(settings, session.window.size);
  if (format !== 'png' && format !== 'jpeg') return renderWindow(session, format, size);
  const encoding = encodingOf(session, settings);
  const windows = session.windows.filter((window) => session.plotsIn(window).length > 0);
  if (settings.advancedMultiWindowSave) return renderSheet(session, format, arrangedSheet(windows, settings), encoding);
  if (!settings.saveTiled || windows.length === 0) return renderWindow(session, format, size, encoding);
  const alone = { size, panels: [{ ...size, viewId: windows[0].viewId, x: 0, y: 0, opacity: 1 }] };
  return renderSheet(session, format, windows.length > 1 ? tiledSheet(windows, settings) : alone, encoding);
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
      const bytes = await render(session, settings, format.drawnAs);
      const name = nextFileName(session, settings, format);
      await writeAtomically(resolve(session.directory, name), format.convert?.(bytes) ?? bytes);
      return name;
    },
  ),
};
