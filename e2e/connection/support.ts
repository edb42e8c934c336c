import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, vi } from 'vitest';
import { connectHost } from '../../electron/ssh/connect.ts';
import type { HostLink } from '../../electron/ssh/link/host-link.ts';
import type { ConnectOptions, HostTarget } from '../../electron/ssh/target.ts';
import { type Failure, toFailure } from '../../shared/errors.ts';
import type { Answer, Ask, Question } from '../../shared/protocol/questions.ts';
import { Cluster } from '../cluster/cluster.ts';
import { CLUSTER_NODE, firstLine } from '../cluster/machines.ts';

export const TRANSPORTS = ['ssh2', 'openssh'] as const;
export const YES: Answer = { kind: 'accepted' };

type Reply = string | Answer | (() => Promise<string>);

/** Gives these replies in turn, and keeps the questions. */
export function person(...replies: Reply[]): { ask: Ask; asked: any[] } {
  const asked: Question[] = [];
  const ask: Ask = async (question, signal) => {
    asked.push(question);
    if (question.kind === 'notice') return once(signal!, 'abort').then(() => YES);
    const next = replies.shift();
    if (next === undefined) throw new Error(`Nobody expected the question ${JSON.stringify(question)}`);
    const reply = typeof next === 'function' ? await next() : next;
    return typeof reply === 'string' ? { kind: 'accepted', values: [reply] } : reply;
  };
  return { ask, asked };
}

/** A cluster without Slurm for one file of tests. Links and changed variables last for one test. */
export class Rig {
  cluster!: Cluster;
  private readonly links: HostLink[] = [];
  private readonly cleanups: (() => unknown)[] = [];
  private count = 0;

  constructor() {
    const home = mkdtempSync(join(tmpdir(), 'farglass-home-'));
    process.env.FARGLASS_HOME = home;
    process.env.KRB5CCNAME = `FILE:${home}/no-ticket`;
    delete process.env.SSH_AUTH_SOCK;
    beforeAll(async () => {
      this.cluster = await Cluster.start({ slurm: false });
    });
    afterEach(async () => {
      await Promise.all(this.links.splice(0).map((link) => link.close()));
      for (const cleanup of this.cleanups.splice(0)) await cleanup();
      vi.unstubAllEnvs();
    });
    afterAll(async () => {
      await this.cluster?.stop();
      rmSync(home, { recursive: true, force: true });
    });
  }

  async connect(target: string | HostTarget, options: Partial<ConnectOptions> = {}): Promise<HostLink> {
    const link = await connectHost(typeof target === 'string' ? { host: target } : target, {
      ask: person().ask,
      sshConfig: this.cluster.sshConfig,
      ...options,
    });
    this.links.push(link);
    return link;
  }

  failure(target: string | HostTarget, options: Partial<ConnectOptions> = {}): Promise<Failure> {
    return this.connect(target, options).then(() => expect.unreachable('It connected.'), toFailure);
  }

  afterThisTest(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
  }

  /** A path on the client that nothing has yet. */
  file(name: string): string {
    return join(this.cluster.folder, 'client', `${name}-${++this.count}`);
  }

  newUser(options: { shell?: string; node?: boolean } = {}): Promise<string> {
    return this.cluster.addUser({ name: `user${++this.count}`, ...options });
  }

  /** Makes a key with these options of ssh-keygen, and lets it log in as the user, if one is given. */
  async newKey(options = "-t ed25519 -N ''", user?: string): Promise<string> {
    const key = this.file('key');
    const authorize = user ? `cat ${key}.pub >>${this.cluster.home(user)}/.ssh/authorized_keys` : '';
    await this.cluster.run(`ssh-keygen -q ${options} -f ${key}\n${authorize}`);
    return key;
  }

  /** Returns the socket of a new ssh-agent that holds these keys. */
  async newAgent(keys: string[]): Promise<string> {
    const socket = this.file('agent');
    await this.cluster.run(`eval "$(ssh-agent -s -a ${socket})"; ssh-add -q ${keys.join(' ')}`);
    return socket;
  }

  /** Returns the port of a server on `node1` that sends back whatever it gets. */
  async echoServer(): Promise<number> {
    const script = `const server = require("net").createServer((s) => s.on("error", () => {}).pipe(s))
      .listen(0, () => console.log(String(server.address().port)))`;
    return Number(await firstLine(this.cluster.spawn(`exec ${CLUSTER_NODE} -e '${script}'`, { on: 'node1' })));
  }
}

/** Sends the bytes through a tunnel to an echo server, and returns what comes back. */
export async function echo(link: HostLink, port: number, bytes: Buffer): Promise<Buffer> {
  const tunnel = await link.openTunnel('node1', port);
  tunnel.write(bytes);
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of tunnel) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= bytes.length) break;
  }
  return Buffer.concat(chunks);
}
