import type { Failure } from '../../shared/errors.ts';
import type { EngineExit } from '../../shared/protocol/engine-files.ts';
import type { EndCode } from '../../shared/protocol/hosts.ts';

/** What an engine leaves behind. */
export interface Remains {
  jobId?: string;
  /** Slurm's last word on the job, then on its steps. */
  states: string[];
  nodes?: string;
  /** Set when it was somebody else than the user. */
  cancelledBy?: string;
  exit?: EngineExit;
  /** Whether the engine ever listened. */
  listened: boolean;
  /** Of the submit command or launcher. */
  status?: number;
  launcherOutput: string;
  logPath?: string;
  /** Undefined if there is no such file. */
  log?: string;
}

type Cause = Failure & { code: EndCode };

export function endCause(remains: Remains): Failure {
  const { log, logPath, launcherOutput } = remains;
  const details = [launcherOutput, log && `The end of ${logPath}:\n${log}`].filter(Boolean).join('\n');
  return { ...(schedulerCause(remains, details) ?? engineCause(remains)), details: details || undefined };
}

export function refusal(output: string, status: number | undefined): Failure {
  const lines = output.split('\n').map((line) => line.replace(/^\w+: (error|fatal): /, '').trim());
  const said = lines.findLast((line) => /fail|invalid|denied|not /i.test(line)) ?? lines.at(-1);
  const silence =
    status === undefined ? 'the submit command was interrupted' : `exit status ${status}, with no message`;
  return {
    code: 'job-refused' satisfies EndCode,
    message: `The job was not accepted: ${(said || silence).replace(/\.$/, '')}.`,
    details: lines.length > 1 ? output : undefined,
    hint: REFUSAL_HINTS.find(([pattern]) => pattern.test(output))?.[1],
  };
}

export function launcherLost(jobId: string, output: string): Failure {
  return {
    code: 'engine-died' satisfies EndCode,
    message: `The command that waited for job ${jobId} on the login node was killed, so the job was cancelled.`,
    details: output || undefined,
    hint: 'A launch profile that uses sbatch does not depend on the login node.',
  };
}

const REFUSAL_HINTS: [RegExp, string][] = [
  [
    /: not found|command not found/,
    'If the site has it in a module, load that in the set-up lines of the host profile.',
  ],
  [/time limit is invalid|MaxWall/i, 'Ask for a shorter time limit (--time-limit).'],
  [/Grp\w*Minutes|GrpWall/, 'The bank has too little of its allocation left. Choose another (--bank).'],
  [/invalid account/i, 'Choose a bank (--bank) that may use this partition (--partition).'],
  [/invalid qos/i, 'Choose a QOS that the bank may use.'],
  [/invalid partition/i, 'Choose another partition (--partition).'],
  [
    /configuration is not available|more processors|node count|memory spec/i,
    'Ask for fewer nodes, ranks or threads, or less memory.',
  ],
  [/unable to contact slurm|timed out/i, 'The scheduler is not answering. Try again later.'],
];

function schedulerCause({ jobId, states, nodes, cancelledBy, exit }: Remains, output: string): Cause | undefined {
  const job = jobId ? `Job ${jobId}` : 'The engine';
  const [state = ''] = states;
  if (/^(TIMEOUT|DEADLINE)/.test(state) || output.includes('DUE TO TIME LIMIT')) {
    return {
      code: 'job-time-limit',
      message: `${job} reached its time limit.`,
      hint: 'Resubmit to carry on, with a longer time limit if you need one.',
    };
  }
  if (
    states.includes('OUT_OF_MEMORY') ||
    exit?.message.endsWith('ran out of memory.') ||
    /oom[-_]kill|: out of memory|(heap|fatal .*) out of memory|javascript oom|exceeded .*memory limit/i.test(output)
  ) {
    return {
      code: 'job-out-of-memory',
      message: `${job} ran out of memory.`,
      hint: 'Choose a launch profile with more memory, or more nodes.',
    };
  }
  if (/^(NODE|BOOT)_FAIL/.test(state) || output.includes('DUE TO NODE FAILURE')) {
    return {
      code: 'job-node-failure',
      message: `${job} was ended by the failure of a node${nodes ? ` (it ran on ${nodes})` : ''}.`,
      hint: 'Resubmit to carry on.',
    };
  }
  if (state === 'PREEMPTED' || output.includes('DUE TO PREEMPTION')) {
    return {
      code: 'job-preempted',
      message: `${job} was preempted by a job of higher priority.`,
      hint: 'Resubmit, in a partition that is not preempted if you have one.',
    };
  }
  if (state.startsWith('CANCELLED') || /JOB \d+ ON .* CANCELLED AT/.test(output)) {
    return {
      code: 'job-cancelled',
      message: `${job} was cancelled ${cancelledBy ? `by ${cancelledBy}` : 'with scancel'}.`,
    };
  }
  return undefined;
}

function engineCause({ jobId, states, nodes, exit, listened, status, log, logPath, launcherOutput }: Remains): Cause {
  const engine = jobId ? `The engine in job ${jobId}` : 'The engine';
  if (exit?.reason === 'idle') return { code: 'engine-idle', message: `${engine} ended itself. ${exit.message}` };
  if (exit?.reason === 'abandoned') {
    return { code: 'engine-abandoned', message: `${engine} ended itself. ${exit.message}` };
  }
  if (exit?.reason === 'closed') return { code: 'engine-stopped', message: `${engine} was stopped.` };
  const ending = states[0] ? ` (Slurm says ${states[0]})` : status ? ` (${describeStatus(status)})` : '';
  if (exit) return { code: 'engine-died', message: `${engine} died${ending}. ${exit.message}` };
  if (listened) return { code: 'engine-died', message: `${engine} died${ending}.` };
  if (logPath && log === undefined && nodes !== '' && !/not found/.test(launcherOutput)) {
    return {
      code: 'engine-died',
      message: `${engine} could not start${ending}, and ${logPath} was not written. The compute nodes may not see that folder.`,
      hint: 'In the host profile, set the install folder and the log folder to storage that login and compute nodes share.',
    };
  }
  return { code: 'engine-died', message: `${engine} could not start${ending}.` };
}

function describeStatus(status: number): string {
  if (status === 137) return 'it was killed, as the system does to a process that takes too much memory or CPU time';
  return status > 128 && status < 160 ? `signal ${status - 128}` : `exit status ${status}`;
}
