import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { toFailure } from '../../shared/errors.ts';
import { type ProfileLayer, profileFileName, readProfileLayers } from '../../shared/profiles/profile-xml.ts';
import type { ProfileOrigin } from '../../shared/protocol/profiles.ts';
import { readSettingsFile } from '../read-user-file.ts';
import { startup } from '../settings/startup.ts';

export type ProfileFolders = Record<ProfileOrigin, string>;

export interface FoundLayer {
  name: string;
  origin: ProfileOrigin;
  path: string;
  layer: ProfileLayer;
}

export const layerName = ({ fields }: ProfileLayer): string => fields.hostNickname || fields.host || 'localhost';

/** `-noconfig` leaves out the user's profiles, but for those that this very run saves. */
const isWithheld = async (path: string): Promise<boolean> =>
  startup.noconfig && (await stat(path)).mtimeMs < performance.timeOrigin;

/** In the order in which they are laid over each other. */
export async function readFolders(folders: ProfileFolders): Promise<{ layers: FoundLayer[]; problems: string[] }> {
  const layers: FoundLayer[] = [];
  const problems: string[] = [];
  for (const origin of ['shipped', 'visit', 'home'] as const) {
    if (!folders[origin]) continue;
    const names = await readdir(folders[origin]).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') problems.push(`Could not list ${folders[origin]}: ${error.message}`);
      return [];
    });
    // People switch a profile off in VisIt by renaming its file.
    const pattern = origin === 'visit' ? /^host_.*\.xml$/i : /^[^.].*\.xml$/i;
    for (const fileName of names.filter((name) => pattern.test(name)).sort()) {
      const path = join(folders[origin], fileName);
      try {
        if (origin !== 'shipped' && (await isWithheld(path))) continue;
        const found = readProfileLayers(await readSettingsFile(path, (warning) => problems.push(warning)), path);
        layers.push(...found.map((layer) => ({ name: layerName(layer), origin, path, layer })));
      } catch (error) {
        problems.push(toFailure(error).message);
      }
    }
  }
  return { layers, problems };
}

/** VisIt's name for the profile's file, numbered if another file has it. */
export async function freePath(folder: string, name: string): Promise<string> {
  const taken = new Set((await readdir(folder).catch(() => [])).map((file) => file.toLowerCase()));
  const plain = profileFileName(name);
  let fileName = plain;
  for (let number = 2; taken.has(fileName); number++) fileName = plain.replace(/\.xml$/, `_${number}.xml`);
  return join(folder, fileName);
}
