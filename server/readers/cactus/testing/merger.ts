import { join } from 'node:path';
import { writeWithPython } from '../../hdf5/testing/python.ts';

/** Writes the run that write_run.py describes, and returns its path. */
export function writeMerger(folder: string): string {
  writeWithPython(folder, new URL('write_run.py', import.meta.url));
  return join(folder, 'merger');
}
