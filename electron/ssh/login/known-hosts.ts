import { createHash, createHmac, randomBytes } from 'node:crypto';
import { appendFile, mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { matchesGlob } from '../../../shared/series.ts';
import { decodeText } from '../../../shared/text.ts';

export interface KnownKey {
  marker?: '@cert-authority' | '@revoked';
  /** In SSH's wire format. */
  key: Buffer;
  file: string;
  line: number;
}

type Verdict = { kind: 'known' | 'new' } | { kind: 'changed' | 'revoked'; entry: KnownKey };

export function keyType(key: Buffer): string {
  return key.length < 4 ? '' : key.toString('latin1', 4, 4 + key.readUInt32BE(0));
}

export function fingerprint(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

const hashName = (name: string, salt: Buffer): string => createHmac('sha1', salt).update(name).digest('base64');

function namesHost(list: string, name: string): boolean {
  const [, salt, hash] = /^\|1\|(.*)\|(.*)$/.exec(list) ?? [];
  if (salt) return hashName(name, Buffer.from(salt, 'base64')) === hash;
  const matching = list
    .split(',')
    .filter((pattern) => matchesGlob(pattern.replace(/^!/, '').toLowerCase(), name.toLowerCase()));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

/** The entries for one host. Lines and files that cannot be read are passed over, as OpenSSH does. */
export async function readKnownKeys(files: string[], name: string): Promise<KnownKey[]> {
  const entries: KnownKey[] = [];
  for (const file of files) {
    const text = await readFile(file).then(decodeText, () => '');
    for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
      const [, marker, hosts, type, encoded] =
        /^\s*(?:(@cert-authority|@revoked)\s+)?([^\s#@]\S*)\s+(\S+)\s+(\S+)/.exec(line) ?? [];
      if (!hosts || !namesHost(hosts, name)) continue;
      const key = Buffer.from(encoded, 'base64');
      if (keyType(key) === type) entries.push({ marker: marker as KnownKey['marker'], key, file, line: index + 1 });
    }
  }
  return entries;
}

/** A key of another type than those on file counts as changed, since the types on file are asked for first. */
export function judgeKey(entries: KnownKey[], key: Buffer): Verdict {
  const revoked = entries.find((entry) => entry.marker === '@revoked' && entry.key.equals(key));
  if (revoked) return { kind: 'revoked', entry: revoked };
  const plain = entries.filter((entry) => !entry.marker);
  if (plain.some((entry) => entry.key.equals(key))) return { kind: 'known' };
  const entry = plain.find((other) => keyType(other.key) === keyType(key)) ?? plain[0];
  return entry ? { kind: 'changed', entry } : { kind: 'new' };
}

export async function rememberKey(file: string, name: string, key: Buffer, hashed: boolean): Promise<void> {
  const salt = randomBytes(20);
  const hosts = hashed ? `|1|${salt.toString('base64')}|${hashName(name, salt)}` : name;
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  const endsInMidLine = /[^\n]$/.test(await readFile(file, 'latin1').catch(() => ''));
  await appendFile(file, `${endsInMidLine ? '\n' : ''}${hosts} ${keyType(key)} ${key.toString('base64')}\n`);
}
