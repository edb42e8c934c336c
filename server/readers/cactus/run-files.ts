import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { toFailure } from '../../../shared/errors.ts';
import { compareNames } from '../../../shared/series.ts';
import { noteFile } from '../../file-stamps.ts';
import { readFolder } from '../../metadata/folder.ts';
import { inFile } from '../io/failures.ts';
import { CHECKPOINT, isSignOfRun, RESTART, SHAPE } from './names.ts';

/** One horizon's shape files in one folder. Only numbers are kept, since there may be hundreds of thousands. */
export interface ShapeFiles {
  folder: string;
  horizon: number;
  /** Rising. */
  iterations: number[];
  /** The width to which the names pad them. */
  digits: number;
}

interface Listing {
  folders: string[];
  names: string[];
  shapes: ShapeFiles[];
}

export interface RunFiles {
  /** The paths of each file name, in the order of the restarts. Shapes are not among them. */
  paths: Map<string, string[]>;
  shapes: ShapeFiles[];
  notes: string[];
}

const MAX_DEPTH = 4;
const MAX_FOLDERS = 2000;
/** Some file systems keep times to the second or two, so a younger folder may change without its time changing. */
const SETTLED_MS = 3000;
const PASSED_OVER = /^\.|^SIMFACTORY$|^cactus-source$|^output-\d+-active$/;
const WANTED = /^(?!\.).*(?:\.(?:par|asc|gp|h5)|BHspin\.mon)$/;
/** AHFinderDirect writes other functions on the surface under names like a shape's. */
const ON_SURFACE = /\.t\d+\.ah\d+\./;

/** A finished restart is listed once, however often the one that is running changes. */
const listings = new LRUCache<string, Listing>({ max: MAX_FOLDERS });

export function shapeFiles(folder: string, names: string[]): ShapeFiles[] {
  const byHorizon = new Map<number, ShapeFiles>();
  for (const name of names) {
    const found = SHAPE.exec(name);
    if (!found) continue;
    const horizon = Number(found[2]);
    const files = byHorizon.get(horizon) ?? { folder, horizon, iterations: [], digits: Infinity };
    byHorizon.set(horizon, files);
    files.iterations.push(Number(found[1]));
    files.digits = Math.min(files.digits, found[1].length);
  }
  for (const { iterations } of byHorizon.values()) iterations.sort((a, b) => a - b);
  return [...byHorizon.values()];
}

export const shapePath = ({ folder, horizon, digits }: ShapeFiles, iteration: number): string =>
  join(folder, `h.t${String(iteration).padStart(digits, '0')}.ah${horizon}.gp`);

async function list(folder: string): Promise<Listing> {
  noteFile(folder);
  const { ino, ctimeMs } = await stat(folder);
  const key = `${ino} ${ctimeMs} ${folder}`;
  const known = listings.get(key);
  if (known) return known;
  const { directories, files } = await readFolder(folder, new AbortController().signal);
  const listing = {
    folders: directories.filter((name) => !PASSED_OVER.test(name)).sort(compareNames),
    names: files
      .filter((name) => !ON_SURFACE.test(name) && WANTED.test(name) && !CHECKPOINT.test(name))
      .sort(compareNames),
    shapes: shapeFiles(folder, files),
  };
  if (Date.now() - ctimeMs > SETTLED_MS) listings.set(key, listing);
  return listing;
}

const hasSign = ({ folders, names, shapes }: Listing): boolean =>
  shapes.length > 0 || names.some(isSignOfRun) || folders.some((name) => RESTART.test(name));

/** A run shows at its top, or in subfolders that differ only by number. So a home folder is never searched. */
export async function looksLikeRun(root: string): Promise<boolean> {
  const top = await list(root);
  if (hasSign(top)) return true;
  if (new Set(top.folders.map((name) => name.replace(/\d+/g, ''))).size !== 1) return false;
  return list(join(root, top.folders[0])).then(hasSign, () => false);
}

/** Lists folders, and looks at no file. */
export async function findRunFiles(root: string, maxDepth = MAX_DEPTH): Promise<RunFiles> {
  const run: RunFiles = { paths: new Map(), shapes: [], notes: [] };
  let visited = 0;
  const visit = async (folder: string, depth: number): Promise<void> => {
    if (++visited > MAX_FOLDERS) return;
    const { folders, names, shapes } = await list(folder);
    // Restarts further down are another run's.
    if (depth > 0 && folders.some((name) => RESTART.test(name))) return;
    for (const name of names) run.paths.set(name, [...(run.paths.get(name) ?? []), join(folder, name)]);
    run.shapes.push(...shapes);
    for (const name of depth < maxDepth ? folders : []) {
      await visit(join(folder, name), depth + 1).catch(leftOut(run.notes, join(folder, name)));
    }
  };
  await visit(root, 0);
  if (visited > MAX_FOLDERS) run.notes.push(`Only the first ${MAX_FOLDERS} folders of ${root} were searched.`);
  return run;
}

/** One bad file does not cost the rest of a run. */
export const leftOut =
  (notes: string[], path: string) =>
  (error: unknown): undefined => {
    notes.push(`${toFailure(inFile(path, error)).message} It is left out.`);
  };
