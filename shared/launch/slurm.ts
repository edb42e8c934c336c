import { evenRanksPerNode } from './mpi.ts';
import { jobOutputName, type LaunchPlace } from './place.ts';
import type { EngineRequest } from './request.ts';
import { quoteWithVariables, quoteWords } from './shell-words.ts';

export function sbatchCommand(request: EngineRequest, place: LaunchPlace): string[] {
  return [
    'sbatch',
    '--parsable',
    '--no-requeue',
    OWN_LIMITS,
    ...jobWords(request, place),
    output(place),
    place.scriptPath,
  ];
}

export function srunCommand(request: EngineRequest, place: LaunchPlace): string[] {
  return ['srun', OWN_LIMITS, ...jobWords(request, place), ...STEP_OPTIONS, output(place), ...place.engineCommand];
}

export function sallocCommand(request: EngineRequest, place: LaunchPlace): string[] {
  const step = ['srun', OWN_LIMITS, ...sizeOptions(request), ...STEP_OPTIONS, output(place), ...place.engineCommand];
  return ['salloc', ...jobWords(request, place), ...step];
}

/** Starts the ranks from inside a job script. */
export function srunLine(request: EngineRequest, engine: string[]): string {
  return [
    'srun --export=ALL',
    ...request.sublaunchArgs.map(quoteWithVariables),
    quoteWords([...sizeOptions(request), ...STEP_OPTIONS, ...engine]),
  ].join(' ');
}

/** Otherwise the login node's ulimits follow into the job. */
const OWN_LIMITS = '--propagate=NONE';

const STEP_OPTIONS = ['--kill-on-bad-exit=1'];

/** Ours come after the profile's arguments, because the last one wins and we must find the job and its log. */
function jobWords(request: EngineRequest, place: LaunchPlace): string[] {
  return [...request.launchArgs, ...jobOptions(request, place), ...sizeOptions(request)];
}

const output = ({ logDirectory }: LaunchPlace): string =>
  `--output=${logDirectory.replaceAll('%', '%%')}/${jobOutputName('%j')}`;

function options(values: Record<string, string | number | undefined>): string[] {
  return Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`]));
}

function jobOptions({ partition, bank, qos, timeLimit, memory }: EngineRequest, place: LaunchPlace): string[] {
  return options({
    'job-name': place.jobName,
    partition,
    account: bank,
    qos,
    time: timeLimit?.text,
    mem: memory,
    chdir: place.logDirectory,
  });
}

/** Since Slurm 22.05 an inner srun does not inherit the CPUs per task, so it is given these too. */
function sizeOptions(request: EngineRequest): string[] {
  const { ranks, nodes, threads } = request;
  return options({ ntasks: ranks, nodes, 'ntasks-per-node': evenRanksPerNode(request), 'cpus-per-task': threads });
}
