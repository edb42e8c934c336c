import { FarglassError, toFailure } from '../../shared/errors.ts';
import { MAX_DROPPED_BYTES, type SourceAddress } from '../../shared/protocol/app.ts';
import { MAX_SMALL_FILE_BYTES } from '../../shared/protocol/files.ts';
import { mayHoldActions } from '../../shared/protocol/following.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { isSessionName } from '../../shared/scene/session-file.ts';
import { readXml } from '../../shared/xml/read.ts';
import { baseName } from '../common/paths.ts';
import { readUserFile, type UserFile } from '../common/user-files.ts';
import { app } from '../connection.ts';
import { loadAttributes } from '../inspector/attribute-files.ts';
import { importProfileFiles } from '../profiles/import-files.ts';
import { notify, reportFailure, withNotice } from '../state/notices.ts';
import { openIfActions } from './ascent-actions.ts';
import { openSession } from './sessions.ts';
import { openSource } from './source-actions.ts';

declare global {
  interface Window {
    farglassDesktop?: { pathOf(file: File): string };
  }
}

const CHUNK_BYTES = 4 * 2 ** 20;

/** Files that name others, which are then not opened by themselves. */
const INDEX = /\.(pvd|visit|vtm|pvt[iprsu]|series|xmf|xdmf|bov|root)$/i;

async function isSettingsFile(file: File): Promise<boolean> {
  if (/\.ct$/i.test(file.name) || isSessionName(file.name)) return true;
  return /\.xml$/i.test(file.name) && !/<(Xdmf|VTKFile)/.test(await file.slice(0, 1024).text());
}

async function actionsIn(dropped: File): Promise<UserFile | undefined> {
  if (!mayHoldActions(dropped.name) || dropped.size > MAX_SMALL_FILE_BYTES) return undefined;
  const file = await readUserFile(dropped);
  // A fault in the actions is reported when they are opened.
  return (await app.call('actions.describe', file).catch(() => true)) ? file : undefined;
}

async function loadSettings(dropped: File): Promise<void> {
  const file = await readUserFile(dropped);
  if (isSessionName(file.name)) return openSession(file);
  const root = readXml(file.bytes, file.name);
  if (/Attributes$|^Color/.test(root.name)) await loadAttributes(root, file.name);
  else await importProfileFiles([file]);
}

async function copy(file: File, batch: string, signal: AbortSignal): Promise<SourceAddress> {
  for (let offset = 0; ; offset += CHUNK_BYTES) {
    const bytes = new Uint8Array(await file.slice(offset, offset + CHUNK_BYTES).arrayBuffer());
    const address = await app.call('dropped.store', { batch, name: file.name, offset, bytes }, { signal });
    if (offset + CHUNK_BYTES >= file.size) return address;
  }
}

/** The desktop app knows where a dropped file lies. A browser never says, so there the engine reads a copy. */
async function locate(files: File[], signal: AbortSignal): Promise<SourceAddress[]> {
  const desktop = window.farglassDesktop;
  if (desktop) return files.map((file) => ({ host: LOCAL_HOST, path: desktop.pathOf(file) }));
  if (files.reduce((total, file) => total + file.size, 0) > MAX_DROPPED_BYTES) {
    throw new FarglassError(`Dropped data is copied, and this is more than ${MAX_DROPPED_BYTES / 2 ** 30} GiB.`, {
      hint: 'Use File > Open, which reads it where it is.',
    });
  }
  const batch = crypto.randomUUID();
  const copies: SourceAddress[] = [];
  for (const file of files) copies.push(await copy(file, batch, signal));
  return copies;
}

/** The folder of the copies means nothing to the user, and holds only what was dropped. */
function aboutOriginal(error: unknown, { path }: SourceAddress): FarglassError {
  const { message, hint, ...rest } = toFailure(error);
  const copies = path.slice(0, -baseName(path).length);
  return new FarglassError(message.replaceAll(copies, ''), {
    ...rest,
    hint: rest.code === 'missing-file' ? 'A browser passes on only the files that are dropped. Use File > Open.' : hint,
  });
}

async function openData(files: File[], signal: AbortSignal): Promise<void> {
  const found = await locate(files, signal);
  const indexes = found.filter(({ path }) => INDEX.test(path));
  const opened = indexes.length > 0 ? indexes : found;
  for (const [index, address] of opened.entries()) {
    await openSource(address, index === 0, signal).catch((error) => {
      throw window.farglassDesktop ? error : aboutOriginal(error, address);
    });
  }
  if (!window.farglassDesktop)
    notify('Farglass reads a copy of what you dropped.', { hint: 'File > Open reads files where they are.' });
}

/** Sessions, host profiles, attribute files, colour tables and Ascent's actions are loaded; anything else is taken for data. */
export async function takeDroppedFiles(files: File[]): Promise<void> {
  const data: File[] = [];
  const actions: UserFile[] = [];
  for (const file of files) {
    const held = await actionsIn(file);
    if (held) actions.push(held);
    else if (await isSettingsFile(file)) await loadSettings(file).catch(reportFailure);
    else data.push(file);
  }
  if (data.length > 0) await withNotice('Opening the dropped files', (signal) => openData(data, signal));
  for (const file of actions) await withNotice(`Opening ${file.name}`, (signal) => openIfActions(file, signal));
}
