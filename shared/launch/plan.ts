import { isMpiLauncher, type MpiLauncher, type SchedulerName, schedulerOf } from './methods.ts';
import { mpiLines } from './mpi.ts';
import { jobName, type LaunchPlace } from './place.ts';
import type { EngineRequest } from './request.ts';
import { quoteWord, quoteWords } from './shell-words.ts';
import { sallocCommand, sbatchCommand, srunCommand, srunLine } from './slurm.ts';

export interface LaunchPlan {
  /**
   * `batch`: the command prints the job's id and ends.
   * `allocation`: it stays in the foreground while the job lasts, and the job is found by its name.
   * `direct`: it stays in the foreground, there is no job, and the engine's output is the command's.
   */
  kind: 'batch' | 'allocation' | 'direct';
  scheduler?: SchedulerName;
  /** To spawn on the login node, without a shell. It runs the set-up lines, then `submitCommand`. */
  command: string[];
  /** As shell text, to show. */
  submitCommand: string;
  /** For `batch` only. */
  jobScript?: string;
  /** No launcher starts the ranks, so the one process must. */
  forkRanks: boolean;
}

const SUBMIT_COMMANDS = { sbatch: sbatchCommand, srun: srunCommand, salloc: sallocCommand };

export function planLaunch(request: EngineRequest, place: LaunchPlace): LaunchPlan {
  const { method } = request;
  const lines = submitLines(request, place);
  const setup = setupScript(request.setupLines);
  const body = [...setup, ...lines.slice(0, -1), `exec ${lines.at(-1)}`];
  return {
    kind: 'inner' in method ? 'batch' : request.scheduled ? 'allocation' : 'direct',
    scheduler: schedulerOf(method),
    command: [setup.length > 0 ? 'bash' : 'sh', '-c', body.join('\n')],
    submitCommand: lines.join('\n'),
    jobScript: 'inner' in method ? jobScript(request, method.inner, place) : undefined,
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
  if (outer === 'none') return [quoteWords(place.engineCommand)];
  if (isMpiLauncher(outer)) return mpiLines(outer, request.launchArgs, request, place.engineCommand);
  return [quoteWords(wrap(SUBMIT_COMMANDS[outer](request, place), request))];
}

function wrap(command: string[], { wrapper, bank = '' }: EngineRequest): string[] {
  const words = wrapper.map((word) => word.replace(/%[bc]/g, (mark) => (mark === '%b' ? bank : quoteWords(command))));
  const assignsVariable = /^\w+=/.test(wrapper[0] ?? '');
  const holdsCommand = wrapper.some((word) => word.includes('%c'));
  return [...(assignsVariable ? ['env'] : []), ...words, ...(holdsCommand ? [] : command)];
}

function jobScript(request: EngineRequest, inner: 'srun' | MpiLauncher, place: LaunchPlace): string {
  const { setupLines, preCommand, postCommand, sublaunchArgs } = request;
  const hasUserLines = setupLines.length > 0 || preCommand || postCommand;
  const lines = [
    ...(hasUserLines ? ['#!/bin/bash', LOAD_SITE_FUNCTIONS] : ['#!/bin/sh']),
    'ulimit -c 0',
    place.searchPath && `export PATH="$PATH":${quoteWord(place.searchPath)}`,
    ...setupLines,
    preCommand,
    ...(inner === 'srun'
      ? [srunLine(request, place.engineCommand)]
      : mpiLines(inner, sublaunchArgs, request, place.engineCommand)),
    ...(postCommand ? ['engine_status=$?', postCommand, 'exit "$engine_status"'] : []),
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}
