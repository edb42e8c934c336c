import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { EngineSettings } from '../../shared/protocol/engine-files.ts';
import type { Pipeline, Stage } from '../../shared/protocol/pipeline.ts';
import { scratchFolder } from '../support/cli.ts';
import { type EngineClient, TestEngine } from '../support/engine.ts';
import { SYSTEM_PYTHON } from '../support/needs.ts';

export interface Timing {
  wall: number;
  cpu: number;
}

export interface Row {
  name: string;
  ours: string;
  /** The peer, or whatever else we are compared with. */
  other: string;
  outcome: string;
  target: string;
  met: boolean;
}

export type Case = () => Promise<Row[]>;

export const AREA = '3D surface area';
export const seconds = (time: number): string => `${time.toPrecision(time < 1 ? 2 : 3)} s`;
export const shownTiming = ({ wall, cpu }: Timing): string => `${seconds(wall)} (CPU ${seconds(cpu)})`;
export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;
export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export function agree(what: string, ours: number[], theirs: number[], tolerance: number): void {
  const close = ours.every((value, at) => Math.abs(value - theirs[at]) <= tolerance * Math.abs(theirs[at]));
  if (!close || ours.length !== theirs.length) throw new Error(`${what}: the results differ: ${ours} and ${theirs}.`);
}

const inputs = process.env.FARGLASS_BENCH_INPUTS ?? scratchFolder();

/** An input file, written on first use. */
export async function input(name: string, write: (path: string) => Promise<unknown>): Promise<string> {
  const path = join(inputs, name);
  if (!existsSync(path)) await write(path);
  return path;
}

export const script = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

class PeerProcess {
  private readonly child = spawn(SYSTEM_PYTHON, [script('peer.py')], { stdio: ['pipe', 'pipe', 'inherit'] });
  private readonly lines = createInterface(this.child.stdout)[Symbol.asyncIterator]();

  /** With `runs`, the answer is the best time of so many, and a description of the result. */
  async ask(name: string, args: unknown[] = [], runs?: number): Promise<any> {
    this.child.stdin.write(`${JSON.stringify({ name, args, runs })}\n`);
    const { value, done } = await this.lines.next();
    if (done) throw new Error(`VTK failed in ${name}.`);
    return JSON.parse(value);
  }

  close(): void {
    this.child.stdin.end();
  }
}

export const peer = new PeerProcess();

const tasksOf = (pid: number): string[] => readdirSync(`/proc/${pid}/task`).map((task) => `/proc/${pid}/task/${task}`);
const taskSeconds = (task: string): number => Number.parseInt(readFileSync(`${task}/schedstat`, 'utf8'), 10) / 1e9;

/** `VmHWM` is the peak, `VmRSS` the present. */
export function memoryOf(pid: number, key: 'VmHWM' | 'VmRSS'): number {
  return Number(readFileSync(`/proc/${pid}/status`, 'utf8').match(new RegExp(`${key}:\\s+(\\d+)`))![1]) * 1024;
}

export const mainThreadSeconds = (pid: number): number => taskSeconds(`/proc/${pid}/task/${pid}`);

export const pipeline = (path: string, variable: string, ...operators: Stage[]): Pipeline => ({
  path,
  state: 0,
  variable,
  expressions: [],
  operators,
});

export const isosurface = (contourValue = [0], variable = 'default'): Stage => ({
  type: 'Isosurface',
  attributes: { contourMethod: 'Value', contourValue, variable },
});

export class Subject {
  constructor(
    readonly engine: TestEngine,
    readonly client: EngineClient,
  ) {}

  get pids(): number[] {
    return this.engine.processes.map(({ child }) => child.pid!);
  }

  cpu(): number {
    return this.pids.flatMap(tasksOf).reduce((total, task) => total + taskSeconds(task), 0);
  }

  async ask(name: string, asked: Pipeline): Promise<number[]> {
    return [(await this.client.call('query', { pipeline: asked, name, args: {} })).value as number].flat();
  }

  /** The best of some runs. The engine keeps what it has read, and no result. */
  async time(runs: number, work: () => Promise<unknown>, before?: () => unknown): Promise<Timing> {
    const best = { wall: Infinity, cpu: Infinity };
    for (let run = 0; run < runs; run++) {
      await before?.();
      const [cpu, start] = [this.cpu(), performance.now()];
      await work();
      best.wall = Math.min(best.wall, (performance.now() - start) / 1000);
      best.cpu = Math.min(best.cpu, this.cpu() - cpu);
    }
    return best;
  }
}

export const CORES = availableParallelism();

export async function withEngine<Result>(
  settings: Partial<EngineSettings>,
  work: (subject: Subject) => Promise<Result>,
  env: Record<string, string> = {},
): Promise<Result> {
  const engine = new TestEngine({ threads: CORES, forkRanks: false, ...settings });
  const { ranks } = engine.settings;
  for (let rank = 0; rank < ranks; rank++) engine.start({ ...env, PMI_RANK: `${rank}`, PMI_SIZE: `${ranks}` });
  try {
    return await work(new Subject(engine, await engine.connect()));
  } finally {
    await engine.stop();
  }
}
