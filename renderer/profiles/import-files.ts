import { encodingWarning } from '../../shared/xml/encoding.ts';
import type { UserFile } from '../common/user-files.ts';
import { app } from '../connection.ts';
import { notify, reportFailure } from '../state/notices.ts';

/** Imports each file that can be read and reports each that cannot. Resolves with the names of the profiles. */
export async function importProfileFiles(files: readonly UserFile[]): Promise<string[]> {
  const imported: string[] = [];
  for (const { name, bytes } of files) {
    const result = await app.call('profiles.import', { fileName: name, bytes }).catch(reportFailure);
    const warning = result && encodingWarning(bytes, name);
    if (warning) notify(warning, { tone: 'warning' });
    imported.push(...(result?.names ?? []));
  }
  if (imported.length > 0)
    notify(`Imported ${imported.length > 3 ? `${imported.length} hosts` : imported.join(', ')}.`);
  return imported;
}
