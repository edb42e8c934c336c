import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, join, relative } from 'node:path';
import { finished } from 'node:stream/promises';
import { FarglassError } from '../../../shared/errors.ts';
import { SceneHistory } from '../../app/scene-history.ts';
import { writeAtomically } from '../../write-atomically.ts';
import { startPython } from '../process/python-process.ts';
import { type Backing, Session } from '../session/session.ts';
import { Cases, caseFile, runFolder } from './cases.ts';
import { writeReport } from './html-report.ts';
import {
  CODES,
  labelOf,
  type Results,
  type ScriptResult,
  statusOf,
  type TestOptions,
  type TestScript,
} from './results.ts';

const TEST_WINDOW = { width: 300, height: 300 };
const EMPTIED = ['_run', 'current', 'diff', 'json', 'html'];
const KEPT_OUTPUT = 2000;

interface TestRun {
  backing: Backing;
  options: TestOptions;
  signal: AbortSignal;
  onOutput(text: string): void;
  onResult(result: ScriptResult): void;
}

/** Deletes only what an earlier run wrote. */
async function emptyOutput(scripts: TestScript[], { output_dir, baseline_dir, data_dir }: TestOptions): Promise<void> {
  const folders = EMPTIED.map((name) => join(output_dir, name));
  const foreign = existsSync(join(output_dir, '_run')) ? undefined : folders.find(existsSync);
  const inputs = [baseline_dir, data_dir, ...scripts.map(({ path }) => path)];
  const holding = folders.find((folder) =>
    inputs.some((input) => !/^(\.\.([\\/]|$)|\w:)/.test(relative(folder, input))),
  );
  if (foreign || holding) {
    const why = holding ? 'holds the baselines, data or scripts' : 'is not from a test run';
    throw new FarglassError(`A run empties ${holding ?? foreign}, which ${why}.`, {
      hint: 'Choose another output folder.',
    });
  }
  for (const path of [...folders, join(output_dir, 'results.json')]) await rm(path, { recursive: true, force: true });
}

async function runScript(
  script: TestScript,
  index: number,
  { backing, options, signal, onOutput }: TestRun,
): Promise<ScriptResult> {
  const startedAt = performance.now();
  const directory = runFolder(options, script);
  for (const folder of [directory, caseFile(options, script, 'current', '')]) await mkdir(folder, { recursive: true });
  const cases = new Cases(script, options);
  const session = new Session(backing, new SceneHistory(), { windowSize: TEST_WINDOW });
  const task = { mode: 'test' as const, startupFiles: [], script: script.path };
  const { child, ended } = startPython(session, {
    task,
    functions: cases.functions,
    stdio: ['ignore', 'pipe', 'pipe'],
    directory,
  });

  const log = createWriteStream(join(directory, 'log.txt'));
  let errors = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text: string) => {
      if (!log.writableEnded) log.write(text);
      if (stream === child.stderr) errors = (errors + text).slice(-KEPT_OUTPUT);
      onOutput(text);
    });
  }
  const late = AbortSignal.timeout(Math.ceil(options.limit * 1000));
  const kill = (): void => void child.kill('SIGKILL');
  for (const cause of [signal, late]) cause.addEventListener('abort', kill);
  const end = await ended.finally(() => {
    for (const cause of [signal, late]) cause.removeEventListener('abort', kill);
    return finished(log.end());
  });

  const { exitCode, sections } = cases;
  let code = exitCode === undefined ? 1 : exitCode || cases.code;
  let problem = exitCode && statusOf(exitCode) === 'failed' ? `It called Exit(${exitCode}).` : undefined;
  if (exitCode === undefined) problem = `It ended without reaching Exit().\n${end === 0 ? '' : errors}`.trim();
  if (end === 'SIGKILL' && late.aborted)
    [code, problem] = [CODES.killed, `It ran past the limit of ${options.limit} s.`];
  const { category, base, path } = script;
  const engines = backing.hosts.status.value.flatMap(({ engine }) => ('info' in engine ? engine.info.ranks : []));
  return {
    index,
    category,
    base,
    file: basename(path),
    return_code: code,
    num_cores: Math.max(1, ...engines),
    runtime: Math.round(performance.now() - startedAt) / 1000,
    status: statusOf(code),
    details: { result_code: code, sections },
    problem,
  };
}

/** Each script has its own Python and scene. They share the engines and the browser. */
export async function runTests(scripts: TestScript[], run: TestRun): Promise<Results> {
  const { options, signal } = run;
  const write = (path: string, value: unknown): Promise<void> =>
    writeAtomically(join(options.output_dir, path), `${JSON.stringify(value, null, 2)}\n`);
  await emptyOutput(scripts, options);
  const start = new Date();
  const results: ScriptResult[] = [];
  for (const [index, script] of scripts.entries()) {
    const result = await runScript(script, index, run);
    signal.throwIfAborted();
    results.push(result);
    await write(join('json', `${labelOf(script)}.json`), result.details);
    run.onResult(result);
  }
  const end = new Date();
  const info = {
    start_timestamp: start.toISOString(),
    end_timestamp: end.toISOString(),
    host: hostname(),
    runtime: (end.getTime() - start.getTime()) / 1000,
  };
  const all = { info, options, tests: scripts.map(({ path }) => path), results };
  await writeReport(all);
  await write('results.json', all);
  return all;
}
