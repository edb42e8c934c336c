import fs, { type FileHandle } from 'node:fs/promises';
import paths from 'node:path';
import { replaceFileOn } from '../../shared/replace-file.ts';

export const replaceFile = (path: string, write: (file: FileHandle) => Promise<void>): Promise<void> =>
  replaceFileOn<FileHandle>({ fs, paths }, path, write);
