import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { CLI, userEnvironment } from '../support/cli.ts';
import { SYSTEM_PYTHON } from '../support/needs.ts';
import * as inputs from './inputs.ts';
import { AREA, agree, type Case, megabytes, type Row, script, seconds } from './measure.ts';

const RUNS = 7;

interface Run {
  wall: number;
  peak: number;
  output: string;
}

/** Both sides are started, timed and weighed by the same small parent. */
async function run(command: string[], env: Record<string, string>): Promise<Run> {
  const { stdout } = await promisify(execFile)(SYSTEM_PYTHON, [script('run_measured.py'), ...command], { env });
  return JSON.parse(stdout);
}

export const wholeProcess: Case = async () => {
  const path = await inputs.gyroid();
  const env = userEnvironment();
  const operator = 'Isosurface:contourMethod=Value,contourValue=0';
  const query = [process.execPath, CLI, 'query', path, AREA, '--var', 'f', '--operator', operator, '--json'];
  // Any option of a launch takes the way that a cluster's data does.
  const commands = [[SYSTEM_PYTHON, script('whole_process.py'), path], query, [...query, '--np', '1']];
  const runs: Run[][] = commands.map(() => []);
  for (let round = 0; round < RUNS; round++) {
    for (const [at, command] of commands.entries()) runs[at].push(await run(command, env));
  }
  const [theirs, ours, launched] = runs.map((all) => all.sort((a, b) => a.wall - b.wall)[0]);
  const areas = [ours, launched].map(({ output }) => JSON.parse(output).value);
  agree('The whole process', areas, [Number(theirs.output), areas[0]], 1e-3);
  const timeRow = (name: string, { wall }: Run): Row => ({
    ...{ name, ours: seconds(wall), other: `a VTK script, ${seconds(theirs.wall)}` },
    ...{ outcome: `${(theirs.wall / wall).toFixed(1)}x`, target: '2x', met: theirs.wall / wall >= 2 },
  });
  return [
    timeRow('Whole process, `farglass query`: open the gyroid, isosurface, area', ours),
    {
      ...{ name: 'Its peak memory', ours: megabytes(ours.peak), other: megabytes(theirs.peak) },
      ...{
        outcome: `${(ours.peak / theirs.peak).toFixed(2)} of it`,
        target: '1 or less',
        met: ours.peak <= theirs.peak,
      },
    },
    timeRow('The same through a launched engine (`--np 1`), in three processes', launched),
  ];
};
