import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import ssh2, { type BaseAgent, type ParsedKey } from 'ssh2';
import type { Hop } from '../config/hops.ts';
import { runProgram } from '../programs.ts';
import { NeedsOpenSsh } from './failures.ts';
import { keyType } from './known-hosts.ts';

/** A key that a login may offer. */
export type Identity =
  | { kind: 'agent'; publicKey: ParsedKey; agent: BaseAgent }
  /** An old encrypted file with no `.pub` beside it keeps even its public key secret. */
  | { kind: 'file'; publicKey?: ParsedKey; path: string; content: Buffer };

const AGENT_PATIENCE_MS = 5000;
const OPENSSH_MAGIC = 'openssh-key-v1\0';

function agentAddress(hop: Hop): string | undefined {
  const [named = 'SSH_AUTH_SOCK'] = hop.all('identityagent');
  if (named === 'none') return undefined;
  const variable = /^(?:\$|(?=SSH_AUTH_SOCK$))(\w+)$/.exec(named)?.[1];
  const address = variable ? process.env[variable] : hop.path(named);
  return address || (process.platform === 'win32' ? '\\\\.\\pipe\\openssh-ssh-agent' : undefined);
}

/** Each key of the agent as a line of a `.pub` file, those that ssh2 would drop in silence too. */
export async function agentKeyLines(hop: Hop): Promise<string[]> {
  const address = agentAddress(hop);
  const listed = address ? await runProgram('ssh-add', ['-L'], { env: { SSH_AUTH_SOCK: address } }) : undefined;
  return listed?.ok ? listed.stdout.split('\n').filter(Boolean) : [];
}

export function certificateFiles(hop: Hop): string[] {
  const named = hop.all('certificatefile').map((file) => hop.path(file));
  const beside = hop.identityFiles.map((file) => (file.endsWith('-cert.pub') ? file : `${file}-cert.pub`));
  return [...named, ...beside].filter((file) => existsSync(file));
}

export function parseKey(content: Buffer | string, passphrase?: string): ParsedKey | Error {
  const parsed = ssh2.utils.parseKey(content, passphrase);
  return Array.isArray(parsed) ? parsed[0] : parsed;
}

export const isEncrypted = (parsed: ParsedKey | Error): boolean =>
  parsed instanceof Error && /no passphrase given/.test(parsed.message);

/** OpenSSH's own format keeps the public key in the clear, after three strings and a count. */
function embeddedPublicKey(content: Buffer): Buffer | undefined {
  const body = /BEGIN OPENSSH PRIVATE KEY-+([^-]*)/.exec(content.toString('latin1'))?.[1];
  if (!body) return undefined;
  const data = Buffer.from(body, 'base64');
  try {
    let at = OPENSSH_MAGIC.length;
    for (let field = 0; field < 3; field++) at += 4 + data.readUInt32BE(at);
    return data.subarray(at + 8, at + 8 + data.readUInt32BE(at + 4));
  } catch {
    return undefined;
  }
}

function agentIdentities(hop: Hop): Promise<Identity[]> {
  const address = agentAddress(hop);
  if (!address) return Promise.resolve([]);
  const agent = ssh2.createAgent(address) as BaseAgent<ParsedKey>;
  return new Promise((resolve) => {
    setTimeout(() => resolve([]), AGENT_PATIENCE_MS).unref();
    agent.getIdentities((_error, keys = []) =>
      resolve((keys as ParsedKey[]).map((publicKey) => ({ kind: 'agent', publicKey, agent }))),
    );
  });
}

async function fileIdentity(hop: Hop, path: string, inAgent: Identity[]): Promise<Identity | undefined> {
  const [content, beside] = await Promise.all(
    [path, `${path}.pub`].map((file) => readFile(file).catch(() => undefined)),
  );
  const embedded = content && embeddedPublicKey(content);
  if (embedded && keyType(embedded).startsWith('sk-')) throw new NeedsOpenSsh(hop, `${path} is on a security key`);

  const parsed = content && parseKey(content);
  const publicKey = [parsed, embedded && parseKey(embedded), beside && parseKey(beside)].find(
    (key): key is ParsedKey => key !== undefined && !(key instanceof Error),
  );
  const held = inAgent.find(
    (identity) => publicKey && identity.publicKey?.getPublicSSH().equals(publicKey.getPublicSSH()),
  );
  if (held || !content || !parsed) return held;
  if (!(parsed instanceof Error)) return parsed.isPrivateKey() ? { kind: 'file', publicKey, path, content } : undefined;
  if (!isEncrypted(parsed)) throw new NeedsOpenSsh(hop, `only it may be able to read the key ${path}`);
  if (process.platform === 'darwin') throw new NeedsOpenSsh(hop, `the passphrase of ${path} may be in the keychain`);
  return { kind: 'file', publicKey, path, content };
}

/** In the order in which to offer them. Throws `NeedsOpenSsh` rather than leave out a key that ssh would offer. */
export async function loadIdentities(hop: Hop): Promise<Identity[]> {
  if (!hop.flag('pubkeyauthentication', true)) return [];
  if (certificateFiles(hop).length > 0) throw new NeedsOpenSsh(hop, 'your key has a certificate');
  const [inAgent, lines] = await Promise.all([agentIdentities(hop), agentKeyLines(hop)]);
  if (lines.some((line) => /^(sk-|\S+-cert-)/.test(line))) {
    throw new NeedsOpenSsh(hop, 'ssh-agent holds a certificate or a security key');
  }
  const loaded = await Promise.all(hop.identityFiles.map((path) => fileIdentity(hop, path, inAgent)));
  const files = loaded.filter((identity) => identity !== undefined);
  if (hop.flag('identitiesonly')) return files;
  return [...new Set(hop.namesIdentities ? [...files, ...inAgent] : [...inAgent, ...files])];
}
