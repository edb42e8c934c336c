import fs, { type FileHandle } from 'node:fs/promises';
import paths from 'node:path';
import { replaceFileOn } from '../shared/replace-file.ts';

export const writeAtomically = (path: string, content: string | Uint8Array, mode?: number): Promise<void> =>
  replaceFileOn<FileHandle>({ fs, paths }, path, (file) => file.writeFile(content), mode);
