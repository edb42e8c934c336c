import { randomBytes } from 'node:crypto';
import type { Steps } from '../ssh/steps.ts';
import BOOTSTRAP from './bootstrap.sh';

export interface Outcome {
  ok: boolean;
  /** Standard output and error together. */
  output: string;
}

const PIECE_BYTES = 64 * 1024;
const STARTUP_HINT =
  'A shell start-up file, such as ~/.bashrc, may be ending or blocking non-interactive logins. ' +
  'Check that "ssh HOST sh -c date" prints the date.';

/** A plain `sh` on the host that has the functions of bootstrap.sh. */
export class RemoteShell {
  private readonly mark = `farglass-${randomBytes(8).toString('hex')}`;

  private constructor(private readonly steps: Steps) {}

  static async open(steps: Steps): Promise<RemoteShell> {
    const shell = new RemoteShell(steps);
    steps.begin('Starting a shell', STARTUP_HINT.replace('HOST', steps.attempt.host));
    // Any shell understands this line, in case a start-up file has switched to another. The quotes keep an echo of the
    // line from passing for its answer.
    shell.send(`exec /bin/sh -c 'echo; echo ${shell.mark}"" 0; exec /bin/sh'`);
    await shell.outcome();
    shell.send(`mark=${shell.mark}\n${BOOTSTRAP.replaceAll('\r', '')}`);
    return shell;
  }

  send(line: string): void {
    this.steps.transport.stdin.write(`${line}\n`);
  }

  run(command: string): Promise<Outcome> {
    this.send(`{ ${command}\n} 2>&1; reply $?`);
    return this.outcome();
  }

  /** Runs a command that replies once when it is ready for the bytes, and again when it has dealt with them. */
  async feed(command: string, bytes: Uint8Array): Promise<Outcome> {
    const ready = await this.run(command);
    if (!ready.ok) return ready;
    let settled = false;
    const write = (start: number): void => {
      if (settled || start >= bytes.length) return;
      this.steps.progress(start / bytes.length);
      const piece = bytes.subarray(start, start + PIECE_BYTES);
      this.steps.transport.stdin.write(piece, (error) => error || setImmediate(write, start + PIECE_BYTES));
    };
    write(0);
    return this.outcome().finally(() => {
      settled = true;
    });
  }

  private async outcome(): Promise<Outcome> {
    const { before, rest } = await this.steps.expect(`${this.mark} `);
    return { ok: rest.trim() === '0', output: before.trim() };
  }
}

/** A value that the script reported with `fact`. */
export function fact({ output }: Outcome, name: string): string {
  return new RegExp(`^${name}=(.*)$`, 'm').exec(output)?.[1] ?? '';
}
