import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { readColorTableFile, writeColorTableFile } from '../../shared/attribute-files/color-table-file.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import type { UserMethods } from '../../shared/protocol/app.ts';
import type { UserFolders } from '../paths.ts';
import { readSettingsFile } from '../read-user-file.ts';
import { userFolder } from '../settings/user-folder.ts';
import { writeAtomically } from '../write-atomically.ts';

/** Our files win over VisIt's of the same name, and those over the tables in `config`. */
export async function listColorTables({
  home,
  visitHome,
}: UserFolders): Promise<UserMethods['colorTables.list']['result']> {
  const tables = new Map<string, Attributes>(Object.entries((await userFolder()).config.colorTables));
  const problems: string[] = [];
  for (const folder of [visitHome, home]) {
    const files = (await readdir(folder).catch(() => [])).filter((file) => /^[^.].*\.ct$/i.test(file));
    for (const path of files.sort().map((file) => join(folder, file))) {
      try {
        const { name, table } = readColorTableFile(await readSettingsFile(path), path);
        tables.set(name, table);
      } catch (error) {
        problems.push(toFailure(error).message);
      }
    }
  }
  return { tables: Object.fromEntries(tables), problems };
}

export async function saveColorTable({ home }: UserFolders, name: string, table: Attributes): Promise<void> {
  if (!/^[^.\\/:*?"<>|\p{Cc}][^\\/:*?"<>|\p{Cc}]*$/u.test(name)) {
    const hint = 'The name is also that of its file, so leave out \\ / : * ? " < > | and a leading dot.';
    throw new FarglassError(`A colour table cannot be saved as "${name}".`, { hint });
  }
  await writeAtomically(join(home, `${name}.ct`), writeColorTableFile(table));
}
