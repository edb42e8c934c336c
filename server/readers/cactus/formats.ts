import { basename } from 'node:path';
import { COLUMNS } from '../tables/columns.ts';
import type { FolderFormat, Format } from '../types.ts';
import { DIAGNOSTICS, SHAPE } from './names.ts';

const isShape = (path: string): boolean => SHAPE.test(basename(path));
const reader = (): Promise<typeof import('./open.ts')> => import('./open.ts');

export const CACTUS_RUN: FolderFormat = {
  name: 'Cactus run',
  open: async (path) => (await reader()).openRun(path),
};

/** A plain table, with a word for those who came for the horizon. */
export const HORIZON_TABLE: Format = {
  name: 'AHFinderDirect diagnostics',
  extensions: [],
  recognises: (_head, path) => DIAGNOSTICS.test(basename(path)),
  async open(path, context) {
    const table = await COLUMNS.open(path, context);
    const note = "This is one table of a Cactus run. Open the run's folder for its horizons, masses and spins.";
    return { ...table, notes: [note, ...(table.notes ?? [])] };
  },
};

export const HORIZON_SHAPE: Format = {
  name: 'AHFinderDirect shape',
  extensions: [],
  recognises: (_head, path) => isShape(path),
  open: async (path, context) => (await reader()).openShapes([path], context),
  openSeries: async (paths, context) =>
    paths.every(isShape) ? (await reader()).openShapes(paths, context) : undefined,
};
