import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface UserFolders {
  /** Ours, with VisIt's layout. */
  home: string;
  /** Read for hosts and colour tables, and written only when the user exports there. */
  visitHome: string;
}

export function userFolders(env = process.env, platform = process.platform): UserFolders {
  const standard = (name: string): string =>
    platform === 'win32' ? join(homedir(), 'Documents', name) : join(homedir(), `.${name.toLowerCase()}`);
  return { home: env.FARGLASS_HOME || standard('Farglass'), visitHome: env.VISITUSERHOME || standard('VisIt') };
}

/** A file of the installed package. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return join(folder, ...parts);
}

/** A file that another process must read, which an installer therefore keeps outside its archive. */
export function unpackedPath(...parts: string[]): string {
  return packagePath(...parts).replace(/\bapp\.asar(?=[\\/])/, 'app.asar.unpacked');
}

export const expandHome = (path: string): string => path.replace(/^~(?=$|[\\/])/, () => homedir());
