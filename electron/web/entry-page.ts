import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

interface EntryPage {
  url: string;
  folder: string;
  remove(): Promise<void>;
}

/** An owner-only page that leads to the address, since a browser's arguments would show the secret to everyone. */
export async function writeEntryPage(address: string, parent: string): Promise<EntryPage> {
  await mkdir(parent, { recursive: true });
  const folder = await mkdtemp(join(parent, 'farglass-page-'));
  const file = join(folder, 'open.html');
  const page = `<!doctype html><title>Farglass</title><meta http-equiv="refresh" content="0;url=${address}">`;
  await writeFile(file, page, { mode: 0o600 });
  return {
    url: pathToFileURL(file).href,
    folder,
    remove: () => rm(folder, { recursive: true, force: true, maxRetries: 10 }),
  };
}
