import { FarglassError } from '../../shared/errors.ts';
import { MAX_SMALL_FILE_BYTES } from '../../shared/protocol/files.ts';
import { type ActionsFile, mayHoldActions } from '../../shared/protocol/following.ts';
import { decodeText } from '../../shared/text.ts';
import type { HostService } from '../hosts/host-service.ts';
import { type AscentActions, readActions } from './actions.ts';

type Hosts = Pick<HostService, 'files'>;

async function contentOf(hosts: Hosts, file: ActionsFile): Promise<{ name: string; bytes: Uint8Array }> {
  if ('bytes' in file) return file;
  return { name: file.path, bytes: await hosts.files(file.host).call('readStart', { path: file.path }) };
}

/** Blueprint meshes come as JSON and YAML too. */
export const holdsActions = (bytes: Uint8Array): boolean =>
  /(^|[\s{,"'-])action["']?\s*:/.test(decodeText(bytes.subarray(0, MAX_SMALL_FILE_BYTES)));

export async function findActions(hosts: Hosts, file: ActionsFile): Promise<AscentActions | undefined> {
  if (!mayHoldActions('bytes' in file ? file.name : file.path)) return undefined;
  const content = await contentOf(hosts, file).catch(() => undefined);
  return content && holdsActions(content.bytes) ? readActions(content.name, content.bytes) : undefined;
}

export async function loadActions(hosts: Hosts, file: ActionsFile): Promise<AscentActions> {
  const { name, bytes } = await contentOf(hosts, file);
  return readActions(name, bytes);
}

/** Refuses a file that would draw nothing, and names what it holds instead. */
export function requireScenes({ file, scenes }: AscentActions, ignored: string): void {
  if (scenes.some(({ renders }) => renders.length > 0)) return;
  throw new FarglassError(`${file} has no scene that Farglass can draw.`, { details: ignored || undefined });
}
