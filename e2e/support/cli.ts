import { type ChildProcess, spawn } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../electron/paths.ts';

export const CLI = packagePath('dist/cli.mjs');

/** Makes the folder that holds every `scratchFolder` of this process and its workers. Returns what removes it. */
export function makeScratchRoot(): () => void {
  const root = mkdtempSync(join(tmpdir(), 'farglass-test-'));
  // The test cluster's users look into folders below it.
  chmodSync(root, 0o755);
  process.env.FARGLASS_TEST_SCRATCH = root;
  return () => rmSync(root, { recursive: true, force: true, maxRetries: 3 });
}

/** A new folder, removed when the tests end. */
export function scratchFolder(): string {
  if (!process.env.FARGLASS_TEST_SCRATCH) process.on('exit', makeScratchRoot());
  return mkdtempSync(join(process.env.FARGLASS_TEST_SCRATCH!, 'f'));
}

/** The environment of a user whose home is this folder, so that nothing of the developer's is read or written. */
export function userEnvironment(home = scratchFolder()): Record<string, string> {
  const { SSH_AUTH_SOCK: _agent, ...inherited } = process.env as Record<string, string>;
  return { ...inherited, HOME: home, FARGLASS_HOME: join(home, '.farglass'), VISITUSERHOME: join(home, '.visit') };
}

interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

interface CliOptions {
  env?: Record<string, string>;
  cwd?: string;
  /** It gets a Node from npm, and so keeps this machine's extra certificates. They cost each start of Node 40 ms. */
  usesNpm?: boolean;
}

export function spawnCli(args: string[], { env: given = userEnvironment(), cwd, usesNpm }: CliOptions = {}) {
  const env = usesNpm ? given : { ...given, NODE_EXTRA_CA_CERTS: undefined };
  const child: ChildProcess = spawn(process.execPath, [CLI, ...args], { env, cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name]!.setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const done = new Promise<Outcome>((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  return { child, output, done };
}

export function farglass(args: string[], options?: CliOptions): Promise<Outcome> {
  return spawnCli(args, options).done;
}

/** Runs a command with `--json`, and throws its message if it fails. */
export async function farglassJson(args: string[], options?: CliOptions): Promise<any> {
  const { status, stdout, stderr } = await farglass([...args, '--json'], options);
  if (status !== 0) throw new Error(`farglass ${args.join(' ')} ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
