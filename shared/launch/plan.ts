import { isMpiLauncher, type MpiLauncher } from './methods.ts';
import type { EngineRequest } from './request.ts';
import { quoteWithVariables, quoteWord, quoteWords } from './shell-words.ts';

/** What only the host can say. Paths are absolute. */
export interface LaunchPlace {
  /** From `jobName`. */
  jobName: string;
  /** Where the caller will write `jobScript`. */
  scriptPath: string;
  /** Starts one rank. */
  engineCommand: string[];
  /** The job's working folder, which receives its output. */
  logDirectory: string;
  /** The login node's PATH, for a job that does not inherit it. */
  searchPath?: string;
}

export interface LaunchPlan {
  /**
   * `batch`: the command prints the job's id and ends.
   * `allocation`: it stays in the foreground while the job lasts, and the job is found by its name.
   * `direct`: it stays in the foreground, there is no job, and the engine's output is the command's.
   */
  kind: 'batch' | 'allocation' | 'direct';
  /** To spawn on the login node, without a shell. It runs the set-up lines, then `submitCommand`. */
  command: string[];
  /** As shell text, to show. */
  submitCommand: string;
  /** For `batch` only. */
  jobScript?: string;
  /** No launcher starts the ranks, so the one process must. */
  forkRanks: boolean;
}

export const JOB_NAME_PREFIX = 'farglass-';

export function jobName(unique: string = crypto.randomUUID().replaceAll('-', '').slice(0, 12)): string {
  return JOB_NAME_PREFIX + unique;
}

export function jobOutputName(jobId: string): string {
  return `farglass-remote-${jobId}.out`;
}

export function planLaunch(request: EngineRequest, place: LaunchPlace): LaunchPlan {
  const { method } = request;
  const lines = submitLines(request, place);
  const setup = setupScript(request.setupLines);
  const body = [...setup, ...lines.slice(0, -1), `exec ${lines.at(-1)}`];
  return {
    kind: method.outer === 'sbatch' ? 'batch' : request.scheduled ? 'allocation' : 'direct',
    command: [setup.length > 0 ? 'bash' : 'sh', '-c', body.join('\n')],
    submitCommand: lines.join('\n'),
    jobScript: method.outer === 'sbatch' ? jobScript(request, method.inner, place) : undefined,
    forkRanks: method.outer === 'none' && request.ranks > 1,
  };
}

/** The plan with stand-ins for what only the host can say, to show before connecting. */
export function previewLaunch(request: EngineRequest): LaunchPlan {
  return planLaunch(request, {
    jobName: jobName('ID'),
    scriptPath: 'JOB_SCRIPT',
    engineCommand: ['NODE', 'server.mjs', 'engine', 'ENGINE_FOLDER'],
    logDirectory: 'LOG_FOLDER',
  });
}

/** Commands such as `module` are shell functions, which a shell that is not a login shell lacks. */
const LOAD_SITE_FUNCTIONS =
  'command -v module >/dev/null || for f in /etc/profile.d/*.sh; do [ -r "$f" ] && . "$f"; done >/dev/null 2>&1';

/** Lines for bash that run a profile's set-up lines and keep standard input and output clear of them. */
export function setupScript(setupLines: readonly string[]): string[] {
  return setupLines.length > 0 ? [LOAD_SITE_FUNCTIONS, '{ :', ...setupLines, '} </dev/null >&2'] : [];
}

function submitLines(request: EngineRequest, place: LaunchPlace): string[] {
  const { outer } = request.method;
  const { launchArgs } = request;
  const engine = place.engineCommand;
  if (outer === 'none') return [quoteWords(engine)];
  if (isMpiLauncher(outer)) return mpiLines(outer, launchArgs, request, engine);
  // Ours come after the profile's arguments, because the last one wins and we must find the job and its log.
  const job = [...launchArgs, ...jobOptions(request, place), ...sizeOptions(request)];
  const output = `--output=${place.logDirectory.replaceAll('%', '%%')}/${jobOutputName('%j')}`;
  const commands = {
    sbatch: ['sbatch', '--parsable', '--no-requeue', OWN_LIMITS, ...job, output, place.scriptPath],
    srun: ['srun', OWN_LIMITS, ...job, ...STEP_OPTIONS, output, ...engine],
    salloc: ['salloc', ...job, 'srun', OWN_LIMITS, ...sizeOptions(request), ...STEP_OPTIONS, output, ...engine],
  };
  return [quoteWords(wrap(commands[outer], request))];
}

/** Otherwise the login node's ulimits follow into the job. */
const OWN_LIMITS = '--propagate=NONE';
const STEP_OPTIONS = ['--kill-on-bad-exit=1'];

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

/** An uneven split is left to Slurm: rounding up would ask for more than the job holds. */
function evenRanksPerNode({ ranks, nodes }: EngineRequest): number | undefined {
  return nodes && ranks % nodes === 0 ? ranks / nodes : undefined;
}

function wrap(command: string[], { wrapper, bank = '' }: EngineRequest): string[] {
  const words = wrapper.map((word) => word.replace(/%[bc]/g, (mark) => (mark === '%b' ? bank : quoteWords(command))));
  const assignsVariable = /^\w+=/.test(wrapper[0] ?? '');
  const holdsCommand = wrapper.some((word) => word.includes('%c'));
  return [...(assignsVariable ? ['env'] : []), ...words, ...(holdsCommand ? [] : command)];
}

/** Open MPI and the MPICH family spell their options differently, and only the host knows which it has. */
function mpiLines(launcher: MpiLauncher, extra: string[], request: EngineRequest, engine: string[]): string[] {
  const { ranks, nodes, machinefile, scheduled } = request;
  const given = (pattern: RegExp): boolean => extra.some((word) => pattern.test(word));
  const hasHosts = scheduled || machinefile || given(/^--?(H|hosts?|hostfile|machinefile|f)$/);
  const spread = scheduled ? evenRanksPerNode(request) : nodes && Math.ceil(ranks / nodes);
  const perNode = hasHosts && !given(/^--?(map-by|npernode|ppn|N$)/) && spread;
  // Left alone, Open MPI pins each rank, with all its threads, to one core.
  const unbound = !given(/^--?bind-to/);
  const flags = (...words: (string | false | 0 | undefined)[]): string => words.filter(Boolean).join(' ');
  const openMpi = flags(
    unbound && '--bind-to none',
    perNode && `-npernode ${perNode}`,
    !scheduled && '--oversubscribe',
  );
  const mpich = flags(unbound && '-bind-to none', perNode && `-ppn ${perNode}`);
  return [
    `case $(${launcher} --version 2>&1) in`,
    `  *"Open MPI"* | *OpenRTE*) placement='${openMpi}' ;;`,
    `  *) placement='${mpich}' ;;`,
    'esac',
    flags(
      launcher,
      ...extra.map(quoteWithVariables),
      `${launcher === 'mpirun' ? '-np' : '-n'} ${ranks} $placement`,
      machinefile && `-machinefile ${quoteWithVariables(machinefile)}`,
      quoteWords(engine),
    ),
  ];
}

function jobScript(request: EngineRequest, inner: 'srun' | MpiLauncher, place: LaunchPlace): string {
  const { setupLines, preCommand, postCommand, sublaunchArgs } = request;
  const srun = [
    'srun --export=ALL',
    ...sublaunchArgs.map(quoteWithVariables),
    quoteWords([...sizeOptions(request), ...STEP_OPTIONS, ...place.engineCommand]),
  ];
  const hasUserLines = setupLines.length > 0 || preCommand || postCommand;
  const lines = [
    ...(hasUserLines ? ['#!/bin/bash', LOAD_SITE_FUNCTIONS] : ['#!/bin/sh']),
    'ulimit -c 0',
    place.searchPath && `export PATH="$PATH":${quoteWord(place.searchPath)}`,
    ...setupLines,
    preCommand,
    ...(inner === 'srun' ? [srun.join(' ')] : mpiLines(inner, sublaunchArgs, request, place.engineCommand)),
    ...(postCommand ? ['engine_status=$?', postCommand, 'exit "$engine_status"'] : []),
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}
