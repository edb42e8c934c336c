import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { UserFolders } from '../../paths.ts';
import { startup } from '../../settings/startup.ts';

/** The user's visitrc: ours, or else VisIt's. */
export function startupFiles({ home, visitHome }: UserFolders): string[] {
  if (startup.noconfig) return [];
  return [home, visitHome]
    .map((folder) => join(folder, 'visitrc'))
    .filter(existsSync)
    .slice(0, 1);
}
