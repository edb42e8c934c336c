import { spawn } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import { childExit, endChild } from '../child.ts';
import type { Hop } from '../config/hops.ts';
import { joinStreams } from '../join-streams.ts';
import { runProgram } from '../programs.ts';

/** A master connection, through which tunnels open without another login. */
interface Sharing {
  /** For the ssh that logs in. */
  options: string[];
  forward(address: string, port: number, signal: AbortSignal): Promise<Duplex>;
  release(): Promise<void>;
}

/** `ssh -v` prints this once a master has opened a channel for it. */
export const SHARED_CHANNEL_OPEN = /master session id/;

const controlPath = (path: string): string[] => ['-S', path.replaceAll('%', '%%')];

/**
 * Uses the user's master if it is alive or would outlive us. Otherwise ours is private, so that closing Farglass
 * never ends the user's terminals. Windows has no masters.
 */
export async function shareConnection(hop: Hop): Promise<Sharing | undefined> {
  if (process.platform === 'win32') return undefined;
  const configured = hop.option('controlpath');
  if (configured) {
    const check = await runProgram('ssh', ['-F', 'none', ...controlPath(configured), '-O', 'check', hop.name]);
    if (check?.ok) return sharing(configured, ['-o', 'ControlMaster=no']);
    if (hop.flag('controlmaster') && hop.flag('controlpersist')) return sharing(configured, []);
  }
  const folder = await mkdtemp(join(tmpdir(), 'farglass-'));
  const options = ['-o', 'ControlMaster=yes', '-o', 'ControlPersist=no'];
  return { ...sharing(join(folder, 'm'), options), release: () => rm(folder, { recursive: true, force: true }) };
}

function sharing(path: string, options: string[]): Sharing {
  return {
    options: [...controlPath(path), ...options],
    forward: (address, port, signal) => forwardThroughMaster(path, address, port, signal),
    release: async () => undefined,
  };
}

function forwardThroughMaster(path: string, address: string, port: number, signal: AbortSignal): Promise<Duplex> {
  // With the master gone or refusing, ssh would log in afresh; this ProxyCommand makes it fail instead.
  const words = ['-v', '-F', 'none', ...controlPath(path), '-o', 'ProxyCommand=false', '-W', `[${address}]:${port}`];
  const child = spawn('ssh', [...words, 'master'], { detached: true });
  const exited = childExit(child);
  const release = (): void => void endChild(child, exited, 0);
  signal.addEventListener('abort', release);
  return new Promise<Duplex>((resolve, reject) => {
    const stream = joinStreams(child.stdout, child.stdin, release);
    createInterface(child.stderr).on('line', (line) => SHARED_CHANNEL_OPEN.test(line) && resolve(stream));
    void exited.then(() => reject(new Error('The master did not forward the connection.')));
  }).finally(() => signal.removeEventListener('abort', release));
}
