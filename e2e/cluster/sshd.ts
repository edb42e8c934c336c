import { appendFile, readFile, writeFile } from 'node:fs/promises';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { Link } from './link.ts';
import { ADDRESSES, CLUSTER_NODE, firstLine, type MachineName, type Machines } from './machines.ts';
import { type Site, waitFor } from './site.ts';

export interface SshdOptions {
  /** The name under which the client's ssh config knows it; made up unless given. */
  alias?: string;
  /** `login1` unless given. */
  on?: MachineName;
  /** The `User` of the alias; `astro` unless given. */
  user?: string;
  /** Lines of sshd_config. They win over the defaults, which allow keys and passwords. */
  server?: string[];
  /** Lines of the alias in the client's ssh config. They win over the defaults. */
  client?: string[];
  /** The first lines of its PAM service, in place of the password check. */
  pam?: string[];
  /** Leaves its host key out of known_hosts. */
  unknown?: boolean;
}

export interface Sshd {
  alias: string;
  /** On 127.0.0.1. */
  port: number;
  link: Link;
  /** Where other machines of the cluster reach it. */
  inside: { host: MachineName; port: number };
  /** Opens a connection to it. Set another link's `dial` to this to send that link's clients here. */
  dial(): Socket;
  log(): Promise<string>;
  /** How many logins it has accepted. */
  logins(): Promise<number>;
}

const SERVER_DEFAULTS = [
  'UsePAM yes',
  'StrictModes no',
  'PermitRootLogin no',
  'PasswordAuthentication yes',
  'KbdInteractiveAuthentication no',
  'LoginGraceTime 0',
  'MaxStartups 100',
  'LogLevel VERBOSE',
  'PidFile none',
];

/** Runs on the switch, and joins each connection to a Unix socket with the machine and port of its first line. */
const DOOR = `const net = require('net');
net.createServer({ allowHalfOpen: true }, (near) => near.on('error', () => {}).once('readable', () => {
  const [host, port] = String(near.read(32)).trim().split(' ');
  if (!port) return near.destroy();
  const far = net.connect({ host, port, noDelay: true, allowHalfOpen: true }).on('error', () => near.destroy());
  near.on('close', () => far.destroy()).pipe(far).pipe(near);
})).listen(process.argv[1], () => console.log('listening'));`;

/** The cluster's SSH servers, which share one host key, and the client's files for them. */
export class SshServers {
  readonly sshConfig: string;
  readonly knownHosts: string;
  readonly hostKey: string;
  private readonly door: string;
  private readonly links: Link[] = [];
  private nextPort = 22;

  constructor(private readonly site: Site) {
    this.sshConfig = join(site.folder, 'client', 'config');
    this.knownHosts = join(site.folder, 'client', 'known_hosts');
    this.hostKey = join(site.folder, 'sshd', 'host_key');
    this.door = join(site.folder, 'client', 'door');
  }

  async prepare(machines: Machines): Promise<void> {
    await this.site.run(`mkdir -m 700 ${this.site.folder}/client ${this.site.folder}/sshd
ssh-keygen -q -t ed25519 -N '' -C client -f ${this.site.identityFile}
ssh-keygen -q -t ed25519 -N '' -C host -f ${this.hostKey}`);
    const common = [`UserKnownHostsFile ${this.knownHosts}`, 'GlobalKnownHostsFile /dev/null', 'IdentityAgent none'];
    // The aliases come first, since the first value of an option wins.
    await writeFile(
      this.sshConfig,
      `Include ${this.sshConfig}.aliases\n${hostBlock('127.0.0.1', [`IdentityFile ${this.site.identityFile}`])}` +
        hostBlock('*', [...common, 'UpdateHostKeys no']),
    );
    await firstLine(machines.spawn('switch', [CLUSTER_NODE, '-e', DOOR, this.door]));
  }

  async start(options: SshdOptions): Promise<Sshd> {
    const inside = { host: options.on ?? 'login1', port: this.nextPort++ };
    // sshd takes its PAM service from the name under which it is started.
    const program = join(this.site.folder, 'sshd', `sshd-${inside.port}`);
    const auth = options.pam ?? ['auth required pam_unix.so nodelay'];
    const pam = [...auth, 'account required pam_unix.so', 'password required pam_unix.so sha512'];
    const server = options.server ?? [];
    const hostKey = server.some((line) => line.startsWith('HostKey ')) ? [] : [`HostKey ${this.hostKey}`];
    await writeFile(`${program}.conf`, [`Port ${inside.port}`, ...hostKey, ...server, ...SERVER_DEFAULTS].join('\n'));
    await this.site.run(
      `cat >/etc/pam.d/sshd-${inside.port}; ln -s /usr/sbin/sshd ${program}
${program} -f ${program}.conf -E ${program}.log || { cat ${program}.log; exit 1; }`,
      { on: inside.host, input: [...pam, 'session required pam_limits.so', ''].join('\n') },
    );
    const log = (): Promise<string> => readFile(`${program}.log`, 'utf8');
    await waitFor('sshd to listen', async () => (await log()).includes('Server listening on 0.0.0.0'));

    const dial = (): Socket => this.dial(inside.host, inside.port);
    const link = await Link.open(dial);
    this.links.push(link);
    const alias = options.alias ?? `cluster-${inside.port}`;
    const client = options.client ?? [];
    const identity = client.some((line) => line.startsWith('IdentityFile ')) ? [] : [this.site.identityFile];
    await this.addAlias(alias, [
      ...client,
      ...identity.map((file) => `IdentityFile ${file}`),
      'HostName 127.0.0.1',
      `Port ${link.port}`,
      `User ${options.user ?? 'astro'}`,
    ]);
    if (!options.unknown) {
      const innerName = inside.port === 22 ? inside.host : `[${inside.host}]:${inside.port}`;
      const key = await readFile(`${this.hostKey}.pub`, 'utf8');
      await appendFile(this.knownHosts, `[127.0.0.1]:${link.port},${innerName} ${key}`);
    }
    const logins = async (): Promise<number> => (await log()).match(/^Accepted \S+ for /gm)?.length ?? 0;
    return { alias, port: link.port, link, inside, dial, log, logins };
  }

  dial(machine: MachineName, port: number): Socket {
    const socket = connect({ path: this.door, allowHalfOpen: true });
    socket.write(`${ADDRESSES[machine]} ${port}`.padEnd(32));
    return socket;
  }

  addAlias(alias: string, lines: string[]): Promise<void> {
    return appendFile(`${this.sshConfig}.aliases`, hostBlock(alias, lines), { mode: 0o600 });
  }

  close(): void {
    for (const link of this.links) link.close();
  }
}

function hostBlock(alias: string, lines: string[]): string {
  return `Host ${alias}\n${lines.map((line) => `  ${line}\n`).join('')}`;
}
