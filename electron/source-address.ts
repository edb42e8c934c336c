import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import type { SourceAddress } from '../shared/protocol/app.ts';
import { LOCAL_HOST } from '../shared/protocol/hosts.ts';
import type { HostService } from './hosts/host-service.ts';

/** VisIt's scripts and sessions name this computer by its host name too. */
export const hostNamed = (hosts: HostService, name: string): string =>
  hosts.canonicalName(name === hostname() || name === '' ? LOCAL_HOST : name);

/** Reads `[HOST:]PATH`. As with scp, a colon after a slash belongs to the path; so does a drive letter's. */
export function parseSourceAddress(
  text: string,
  directory = process.cwd(),
  platform = process.platform,
): SourceAddress {
  const local = (path: string): SourceAddress => ({
    host: LOCAL_HOST,
    path: /^~($|[\\/])/.test(path) ? path : resolve(directory, path),
  });
  const [, host, path] = /^((?:[^:/\\@]+@)?\[[\da-f:.]+\]|[^:/\\]+):(.*)$/is.exec(text) ?? [];
  const isDrive = platform === 'win32' && host?.length === 1;
  if (!host || isDrive || existsSync(resolve(directory, text))) return local(text);
  return host === LOCAL_HOST ? local(path) : { host: host.replace(/\[(.*)\]$/, '$1'), path: path || '~' };
}
