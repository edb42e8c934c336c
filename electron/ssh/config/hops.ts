import { existsSync } from 'node:fs';
import { homedir, hostname } from 'node:os';
import { join } from 'node:path';
import { FarglassError } from '../../../shared/errors.ts';
import { expandHome } from '../../paths.ts';
import { runProgram } from '../programs.ts';
import type { HostTarget } from '../target.ts';
import { computeConfig, configArguments, localAccount, sshFolder } from './config-file.ts';

/** A host as the user or a `ProxyJump` names it. */
interface Destination {
  host: string;
  user?: string;
  port?: number;
}

const MAX_HOPS = 8;
const DEFAULT_IDENTITIES = ['id_rsa', 'id_ecdsa', 'id_ecdsa_sk', 'id_ed25519', 'id_ed25519_sk'];

/** One host on the way, with what the ssh config says of it. */
export class Hop {
  /** As the user knows it. */
  readonly name: string;
  readonly hostName: string;
  readonly port: number;
  user: string;
  private readonly options = new Map<string, string[]>();

  /** `lines` are as `ssh -G` prints them. */
  constructor(
    { host, user, port }: Destination,
    lines: string[],
    readonly isGateway = false,
  ) {
    for (const line of lines) {
      const [, key, value] = /^(\S+) (.*)/.exec(line) ?? [];
      if (key) this.options.set(key, [...this.all(key), value]);
    }
    this.name = host;
    this.hostName = (this.option('hostname') ?? host).replaceAll('%h', host);
    this.port = port ?? Number(this.option('port') ?? 22);
    this.user = user ?? this.option('user') ?? localAccount().username;
  }

  /** For the middle of a sentence. */
  get label(): string {
    return this.isGateway ? `the gateway ${this.name}` : this.name;
  }

  /** The name under which known_hosts files it. */
  get keyName(): string {
    const name = this.hostName.toLowerCase();
    return this.option('hostkeyalias') ?? (this.port === 22 ? name : `[${name}]:${this.port}`);
  }

  all(key: string): string[] {
    return this.options.get(key) ?? [];
  }

  /** Undefined also for `none`. */
  option(key: string): string | undefined {
    const [value] = this.all(key);
    return value?.toLowerCase() === 'none' ? undefined : value;
  }

  flag(key: string, unset = false): boolean {
    const value = this.option(key);
    return value === undefined ? unset : !/^(no|false|off)$/i.test(value);
  }

  /** Fills in the config's `%` tokens. */
  expand(text: string): string {
    const tokens: Record<string, string | number> = {
      '%': '%',
      d: homedir(),
      h: this.hostName,
      i: process.getuid?.() ?? '',
      k: this.option('hostkeyalias') ?? this.name,
      L: hostname().split('.')[0],
      l: hostname(),
      n: this.name,
      p: this.port,
      r: this.user,
      u: localAccount().username,
    };
    return text.replace(/%(.)/g, (token, letter: string) => String(tokens[letter] ?? token));
  }

  path(text: string): string {
    return this.expand(expandHome(text)).replace(/\$\{(\w+)\}/g, (_, name: string) => process.env[name] ?? '');
  }

  get namesIdentities(): boolean {
    const files = this.all('identityfile');
    return files.length > 0 && !DEFAULT_IDENTITIES.slice(0, 2).every((name) => files.includes(`~/.ssh/${name}`));
  }

  get identityFiles(): string[] {
    const named = this.all('identityfile').map((file) => this.path(file));
    return this.namesIdentities ? named : DEFAULT_IDENTITIES.map((name) => join(sshFolder(), name));
  }

  /** A new key is added to the first. */
  get userKnownHosts(): string[] {
    const files = this.fileList('userknownhostsfile', '~/.ssh/known_hosts ~/.ssh/known_hosts2');
    const accountFolder = join(localAccount().homedir, '.ssh');
    return files.map((file) =>
      file.startsWith(accountFolder) ? sshFolder() + file.slice(accountFolder.length) : file,
    );
  }

  get globalKnownHosts(): string[] {
    return this.fileList('globalknownhostsfile', '/etc/ssh/ssh_known_hosts');
  }

  /** ssh prints these lists unquoted, so a blank parts two files only where a path begins. */
  private fileList(key: string, unset: string): string[] {
    const list = this.options.has(key) ? this.option(key) : unset;
    return list?.split(/ (?=[/~%]|[A-Za-z]:[\\/]|__PROGRAMDATA__)/).map((file) => this.path(file)) ?? [];
  }
}

/** Reads `[ssh://][user@]host[:port]`, with brackets round an IPv6 address that has a port. */
export function parseDestination(text: string): Destination {
  const [, user, place] = /^(?:ssh:\/\/)?(?:(.*)@)?(.*)$/s.exec(text.trim()) ?? [];
  const [, host = place, port] = /^\[(.*)\](?::(\d+))?$/.exec(place) ?? /^([^:]*):(\d+)$/.exec(place) ?? [];
  return { host, user: user || undefined, port: port ? Number(port) : undefined };
}

/** Names reach ssh's arguments and, through `ProxyCommand`, a shell. */
export function checkDestination({ host, user, port }: Destination): void {
  const refuse = (what: string): FarglassError => new FarglassError(`${what}.`, { code: 'bad-host' });
  if (!/^[\p{L}\p{N}_:.][\p{L}\p{N}_:.%+/=-]*$/u.test(host)) throw refuse(`"${host}" is not a valid host name`);
  if (user !== undefined && !/^[\p{L}\p{N}_.][\p{L}\p{N}_.@+:#=\\-]*$/u.test(user)) {
    throw refuse(`"${user}" is not a valid user name`);
  }
  if (port !== undefined && !(Number.isInteger(port) && port > 0 && port < 65536)) {
    throw refuse(`${port} is not a valid port`);
  }
}

export function destinationArguments({ user, port }: Destination): string[] {
  return [...(user ? ['-l', user] : []), ...(port ? ['-p', String(port)] : [])];
}

async function resolveHop(destination: Destination, isGateway: boolean, sshConfig?: string): Promise<Hop> {
  checkDestination(destination);
  const words = ['-G', '-T', ...configArguments(sshConfig), ...destinationArguments(destination), destination.host];
  const result = await runProgram('ssh', words);
  if (result?.stderr.includes('Bad owner or permissions')) {
    throw new FarglassError('ssh refuses a config that other users can change.', {
      code: 'bad-ssh-config',
      details: result.stderr.trim(),
      hint: 'Make it writable by you alone: chmod 600 FILE',
    });
  }
  // A config that ssh cannot parse, perhaps for its byte order mark, may still be plain to the built-in client.
  const lines = result?.ok ? result.stdout.split(/\r?\n/) : await computeConfig(destination.host, sshConfig);
  return new Hop(destination, lines, isGateway);
}

/** Every host on the way to the target, in order and with the target last. */
export async function resolveHops(target: HostTarget, sshConfig?: string): Promise<Hop[]> {
  if (sshConfig && !existsSync(sshConfig)) {
    throw new FarglassError(`The ssh config ${sshConfig} does not exist.`, { code: 'bad-ssh-config' });
  }
  const hops = [await resolveHop(target, false, sshConfig)];
  // As in OpenSSH, only the first of a list of jumps may have jumps of its own.
  for (let jumps = target.gateway || hops[0].option('proxyjump'); jumps; jumps = hops[0].option('proxyjump')) {
    const gateways = jumps.split(',').map((jump) => resolveHop(parseDestination(jump), true, sshConfig));
    hops.unshift(...(await Promise.all(gateways)));
    if (hops.length > MAX_HOPS) {
      throw new FarglassError(`The ProxyJump settings for ${target.host} lead round in a circle.`, {
        code: 'bad-ssh-config',
      });
    }
  }
  return hops;
}
