import { basename } from 'node:path';
import type { FolderFormat, Format } from '../types.ts';
import { SHAPE } from './names.ts';

const isShape = (path: string): boolean => SHAPE.test(basename(path));
const reader = (): Promise<typeof import('./open.ts')> => import('./open.ts');

export const CACTUS_RUN: FolderFormat = {
  name: 'Cactus run',
  open: async (path) => (await reader()).openRun(path),
};

export const HORIZON_SHAPE: Format = {
  name: 'AHFinderDirect shape',
  extensions: [],
  recognises: (_head, path) => isShape(path),
  open: async (path, context) => (await reader()).openShapes([path], context),
  openSeries: async (paths, context) =>
    paths.every(isShape) ? (await reader()).openShapes(paths, context) : undefined,
};
