import { execFile } from 'node:child_process';

interface ProgramResult {
  ok: boolean;
  stdout: string;
  stderr: string;
}

const PATIENCE_MS = 20_000;

/** Runs one of this computer's helper programs. Resolves with undefined where it is not installed. */
export function runProgram(
  program: string,
  words: string[],
  { env, input }: { env?: NodeJS.ProcessEnv; input?: string } = {},
): Promise<ProgramResult | undefined> {
  return new Promise((resolve) => {
    const options = { env: { ...process.env, ...env }, timeout: PATIENCE_MS, windowsHide: true };
    const child = execFile(program, words, options, (error, stdout, stderr) =>
      resolve(error?.code === 'ENOENT' ? undefined : { ok: !error, stdout, stderr }),
    );
    child.stdin?.on('error', () => undefined).end(input);
  });
}
