import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../../electron/paths.ts';
import type { EngineMethods } from '../../shared/protocol/engine.ts';
import type { EngineAddress, EngineExit, EngineSettings } from '../../shared/protocol/engine-files.ts';
import { streamChannel } from '../../shared/rpc/channel.ts';
import { proveSecret } from '../../shared/rpc/handshake.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { scratchFolder } from './cli.ts';

const SERVER = packagePath('dist/server/server.mjs');
export type EngineClient = Peer<EngineMethods>;

/** The built engine on this machine, started by hand and not through a host. */
export class TestEngine {
  readonly settings: EngineSettings;
  readonly processes: { child: ChildProcess; status: Promise<number | null> }[] = [];
  log = '';

  constructor(
    settings: Partial<EngineSettings> = {},
    readonly folder = scratchFolder(),
  ) {
    const usual = { ranks: 1, threads: 1, forkRanks: true, loopback: true, idleSeconds: 600, graceSeconds: 600 };
    this.settings = { version: 1, secret: randomBytes(32).toString('hex'), ...usual, ...settings };
    writeFileSync(join(folder, 'settings.json'), JSON.stringify(this.settings));
  }

  /** Starts one process, behind a launcher if one is given. */
  start(env: Record<string, string> = {}, launcher: string[] = [], nodeOptions: string[] = []): this {
    const [command, ...args] = [...launcher, process.execPath, ...nodeOptions, SERVER, 'engine', this.folder];
    const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'ignore', 'pipe'] });
    child.stderr.on('data', (text) => {
      this.log += text;
    });
    // Forked ranks share the pipe, so it closes only when they too have ended.
    this.processes.push({ child, status: new Promise((resolve) => child.on('close', resolve)) });
    return this;
  }

  address(): Promise<EngineAddress> {
    return this.file('address.json');
  }

  async socket(): Promise<Socket> {
    return connect({ host: '127.0.0.1', port: (await this.address()).port, noDelay: true });
  }

  async connect(socket?: Socket): Promise<EngineClient> {
    return new Peer<EngineMethods>(
      streamChannel(await proveSecret(socket ?? (await this.socket()), this.settings.secret)),
    );
  }

  /** Waits for every process to end. */
  async ended(): Promise<EngineExit & { statuses: (number | null)[] }> {
    const statuses = await Promise.all(this.processes.map(({ status }) => status));
    return { ...(await this.file<EngineExit>('exit.json')), statuses };
  }

  async stop(): Promise<void> {
    for (const { child } of this.processes) {
      child.kill('SIGCONT');
      child.kill('SIGTERM');
    }
    await Promise.all(this.processes.map(({ status }) => status));
  }

  private async file<Content>(name: string): Promise<Content> {
    const path = join(this.folder, name);
    const running = () => this.processes.some(({ child }) => child.exitCode === null && child.signalCode === null);
    while (!existsSync(path) && running()) await sleep(3);
    if (!existsSync(path)) throw new Error(`The engine ended without ${name}: ${this.log}`);
    return JSON.parse(readFileSync(path, 'utf8'));
  }
}
