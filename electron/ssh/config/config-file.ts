import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { homedir, userInfo } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import SSHConfig from 'ssh-config';
import { splitWords } from '../../../shared/launch/shell-words.ts';
import { matchesGlob } from '../../../shared/series.ts';
import { decodeText } from '../../../shared/text.ts';
import { expandHome } from '../../paths.ts';

const INCLUDE_DEPTH = 16;

export const sshFolder = (): string => join(homedir(), '.ssh');

/** OpenSSH takes the home folder from the account, whatever HOME says. */
export function localAccount(): { username: string; homedir: string } {
  try {
    return userInfo();
  } catch {
    return { username: process.env.USER ?? '', homedir: homedir() };
  }
}

/** The options that make ssh read the right config: the one asked for, or else the one under HOME. */
export function configArguments(sshConfig?: string): string[] {
  if (sshConfig) return ['-F', resolve(sshConfig)];
  if (localAccount().homedir === homedir()) return [];
  const own = join(sshFolder(), 'config');
  return ['-F', existsSync(own) ? own : 'none'];
}

/** The config's text, with each `Include` replaced by the files that it names. */
async function readConfig(path: string, depth = 0): Promise<string> {
  const bytes = depth > INCLUDE_DEPTH ? undefined : await readFile(path).catch(() => undefined);
  const lines: string[] = [];
  for (const line of bytes ? decodeText(bytes).split(/\r\n?|\n/) : []) {
    const included = /^\s*include[\s=]+(.*)/i.exec(line)?.[1];
    if (included === undefined) lines.push(line);
    for (const pattern of splitWords(included?.replace(/\s#.*/, '') ?? '', path)) {
      const full = resolve(sshFolder(), expandHome(pattern));
      const names = (await readdir(dirname(full)).catch(() => [])).filter((name) => matchesGlob(basename(full), name));
      for (const name of names.sort()) lines.push(await readConfig(join(dirname(full), name), depth + 1));
    }
  }
  return lines.join('\n');
}

const readUserConfig = (sshConfig?: string): Promise<string> => readConfig(sshConfig ?? join(sshFolder(), 'config'));

/** The names that the ssh config gives to single hosts, for a menu. A config that cannot be read gives none. */
export async function listConfigHosts(sshConfig?: string): Promise<string[]> {
  const text = await readUserConfig(sshConfig).catch(() => '');
  const names = [...text.matchAll(/^[ \t]*host[ \t=]+([^#\n]*)/gim)].flatMap(([, list]) => list.split(/[\s"]+/));
  return [...new Set(names.filter((name) => name && !/[*?!]/.test(name)))];
}

/** Stands in for `ssh -G`, line for line, on a computer without OpenSSH. */
export async function computeConfig(host: string, sshConfig?: string): Promise<string[]> {
  const options = SSHConfig.parse(await readUserConfig(sshConfig)).compute(host, { ignoreCase: true });
  return Object.entries(options).flatMap(([key, value]) => {
    const values = [value].flat();
    return key === 'identityfile' ? values.map((file) => `${key} ${file}`) : [`${key} ${values.join(' ')}`];
  });
}
