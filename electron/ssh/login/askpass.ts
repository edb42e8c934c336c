import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { quoteWords } from '../../../shared/launch/shell-words.ts';

export interface AskpassRequest {
  prompt: string;
  /** `confirm` wants yes or no, and `none` wants only to be shown. */
  mode?: string;
}

/** The signal aborts when ssh no longer wants the answer. */
type Answerer = (request: AskpassRequest, signal: AbortSignal) => Promise<string>;

const helperScript = (address: string): string => `
const socket = require('node:net').connect(${JSON.stringify(address)});
socket.write(JSON.stringify({ prompt: process.argv.slice(2).join(' '), mode: process.env.SSH_ASKPASS_PROMPT }) + '\\n');
process.exitCode = 1;
socket.on('error', () => {}).on('data', (answer) => {
  process.stdout.write(answer);
  process.exitCode = 0;
});`;

/** Brings ssh's prompts into this process. Answers travel over a socket in an owner-only folder, never through a file. */
export class Askpass {
  /** Rejects when an answer could not be had. The caller must then end ssh, which would send an empty one. */
  readonly failed: Promise<never>;
  private fail!: (error: unknown) => void;
  private readonly server = createServer((socket) => this.serve(socket));
  private readonly sockets = new Set<Socket>();
  private readonly program: string;

  private constructor(
    private readonly folder: string,
    private readonly answer: Answerer,
  ) {
    this.program = join(folder, 'askpass');
    this.failed = new Promise((_, reject) => {
      this.fail = reject;
    });
    this.failed.catch(() => undefined);
  }

  static async start(answer: Answerer): Promise<Askpass> {
    const askpass = new Askpass(await mkdtemp(join(tmpdir(), 'farglass-askpass-')), answer);
    const address = join(askpass.folder, 'socket');
    const helper = join(askpass.folder, 'helper.cjs');
    const launcher = `#!/bin/sh\nELECTRON_RUN_AS_NODE=1 exec ${quoteWords([process.execPath, helper])} "$@"\n`;
    await writeFile(helper, helperScript(address));
    await writeFile(askpass.program, launcher, { mode: 0o700 });
    await once(askpass.server.listen(address), 'listening');
    return askpass;
  }

  /** OpenSSH before 8.4 cannot be forced, and uses the helper only when DISPLAY is set. */
  get environment(): NodeJS.ProcessEnv {
    return { DISPLAY: 'none', ...process.env, SSH_ASKPASS: this.program, SSH_ASKPASS_REQUIRE: 'force' };
  }

  async stop(): Promise<void> {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
    await rm(this.folder, { recursive: true, force: true });
  }

  private serve(socket: Socket): void {
    const gone = new AbortController();
    this.sockets.add(socket);
    socket.on('close', () => gone.abort());
    createInterface(socket)
      .on('error', () => undefined)
      .once('line', async (line) => {
        try {
          socket.end(`${await this.answer(JSON.parse(line), gone.signal)}\n`);
        } catch (error) {
          if (!gone.signal.aborted) this.fail(error);
        }
      });
  }
}
