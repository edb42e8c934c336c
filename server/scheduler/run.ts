import { spawn } from 'node:child_process';

interface RunOptions {
  env: NodeJS.ProcessEnv;
  timeoutMs?: number;
  input?: string;
  argv0?: string;
}

export interface RunResult {
  ok: boolean;
  stdout: string;
  /** Also says why the program could not be started, or that it took too long. */
  stderr: string;
}

const DEFAULT_TIMEOUT_MS = 20_000;
/** A child that the program left in the background may hold its output open for ever. */
const DRAIN_MS = 500;

/** Runs a program with no shell. Never rejects. */
export function run([program, ...args]: string[], options: RunOptions): Promise<RunResult> {
  const { env, input, argv0, timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  return new Promise((resolve) => {
    const output = { stdout: '', stderr: '' };
    const child = spawn(program, args, { env, argv0 });
    const finish = (ok: boolean, note = ''): void => {
      clearTimeout(timer);
      resolve({ ok, stdout: output.stdout, stderr: (output.stderr + note).trim() });
      child.stdout?.destroy();
      child.stderr?.destroy();
    };
    let timer = setTimeout(() => {
      child.kill('SIGKILL');
      finish(false, `\n${program} gave no answer in ${timeoutMs / 1000} s.`);
    }, timeoutMs);
    child.on('error', (error: NodeJS.ErrnoException) =>
      finish(false, error.code === 'ENOENT' ? `${program} is not on the PATH.` : error.message),
    );
    child.on('exit', (code) => {
      clearTimeout(timer);
      timer = setTimeout(() => setImmediate(() => finish(code === 0)), DRAIN_MS);
    });
    child.on('close', (code) => finish(code === 0));
    for (const name of ['stdout', 'stderr'] as const) {
      child[name]?.setEncoding('utf8').on('data', (text: string) => {
        output[name] += text;
      });
    }
    child.stdin?.on('error', () => undefined).end(input);
  });
}
