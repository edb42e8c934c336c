import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { SYSTEM_PYTHON } from '../../../e2e/support/needs.ts';

const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));

export const MODULE_FOLDER = here('..');

/** Open MPI on this machine alone, with more ranks than cores. */
export const MPIRUN = [
  ...['mpirun', '--allow-run-as-root', '--oversubscribe', '--bind-to', 'none'],
  ...['--mca', 'pml', 'ob1', '--mca', 'btl', 'self,vader', '--mca', 'oob_tcp_if_include', 'lo'],
];

/** A Python simulation that does what it is told. */
export class Puppet {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<number | null>;
  errors = '';
  private readonly lines: AsyncIterator<string>;

  constructor(env: Record<string, string>, { ranks = 0, cwd = env.HOME } = {}) {
    const python = [SYSTEM_PYTHON, '-B', here('puppet.py')];
    const [program, ...args] = ranks > 0 ? [...MPIRUN, '-n', `${ranks}`, ...python, '--mpi'] : python;
    this.child = spawn(program, args, { cwd, env: { ...env, PYTHONPATH: MODULE_FOLDER, OPENBLAS_NUM_THREADS: '1' } });
    this.child.stderr.on('data', (text) => {
      this.errors += text;
    });
    this.child.stdin.on('error', () => {});
    this.ended = new Promise((resolve) => this.child.on('close', resolve));
    this.lines = createInterface(this.child.stdout)[Symbol.asyncIterator]();
  }

  /** Resolves with what the code leaves in `answer`. */
  async run(code: string): Promise<any> {
    this.child.stdin.write(`${JSON.stringify(code)}\n`);
    const { value, done } = await this.lines.next();
    if (done) throw new Error(`The simulation ended: ${this.errors}`);
    return JSON.parse(value);
  }

  /** Runs the code again and again, as cycles, until something has come of it. */
  async until<Result>(code: string, wanted: Promise<Result>): Promise<Result> {
    let settled = false;
    const settle = () => {
      settled = true;
    };
    wanted.then(settle, settle);
    while (!settled) await this.run(`${code}\ntime.sleep(0.005)`);
    return wanted;
  }

  finish(): Promise<number | null> {
    this.child.stdin.end();
    return this.ended;
  }
}
