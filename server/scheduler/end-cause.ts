import type { Failure } from '../../shared/errors.ts';
import type { EngineExit } from '../../shared/protocol/engine-files.ts';
import type { EndCode } from '../../shared/protocol/hosts.ts';
import type { LastWord } from './types.ts';

/** What an engine leaves behind. */
interface Remains {
  jobId?: string;
  lastWord: LastWord;
  nodes?: string;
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

export function refusal(output: string, status: number | undefined, hint?: string): Failure {
  const lines = output.split('\n').map((line) => line.replace(/^\w+: (error|fatal): /, '').trim());
  const said = lines.findLast((line) => /fail|invalid|denied|not /i.test(line)) ?? lines.at(-1);
  const silence =
    status === undefined ? 'the submit command was interrupted' : `exit status ${status}, with no message`;
  return {
    code: 'job-refused' satisfies EndCode,
    message: `The job was not accepted: ${(said || silence).replace(/\.$/, '')}.`,
    details: lines.length > 1 ? output : undefined,
    hint: /: not found|command not found/.test(output)
      ? 'If the site has it in a module, load that in the set-up lines of the host profile.'
      : hint,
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

function schedulerCause({ jobId, lastWord, nodes, exit }: Remains, output: string): Cause | undefined {
  const job = jobId ? `Job ${jobId}` : 'The engine';
  const { cause, cancelledHow } = lastWord;
  if (cause === 'time-limit') {
    return {
      code: 'job-time-limit',
      message: `${job} reached its time limit.`,
      hint: 'Resubmit to carry on, with a longer time limit if you need one.',
    };
  }
  if (
    cause === 'out-of-memory' ||
    exit?.message.endsWith('ran out of memory.') ||
    /oom[-_]kill|: out of memory|(heap|fatal .*) out of memory|javascript oom|exceeded .*memory limit/i.test(output)
  ) {
    return {
      code: 'job-out-of-memory',
      message: `${job} ran out of memory.`,
      hint: 'Choose a launch profile with more memory, or more nodes.',
    };
  }
  if (cause === 'node-failure') {
    return {
      code: 'job-node-failure',
      message: `${job} was ended by the failure of a node${nodes ? ` (it ran on ${nodes})` : ''}.`,
      hint: 'Resubmit to carry on.',
    };
  }
  if (cause === 'preempted') {
    return {
      code: 'job-preempted',
      message: `${job} was preempted by a job of higher priority.`,
      hint: 'Resubmit, in a partition that is not preempted if you have one.',
    };
  }
  if (cause === 'cancelled') {
    return {
      code: 'job-cancelled',
      message: `${job} was cancelled${cancelledHow ? ` ${cancelledHow}` : ''}.`,
    };
  }
  return undefined;
}

function engineCause({ jobId, lastWord, nodes, exit, listened, status, log, logPath, launcherOutput }: Remains): Cause {
  const engine = jobId ? `The engine in job ${jobId}` : 'The engine';
  if (exit?.reason === 'idle') return { code: 'engine-idle', message: `${engine} ended itself. ${exit.message}` };
  if (exit?.reason === 'abandoned') {
    return { code: 'engine-abandoned', message: `${engine} ended itself. ${exit.message}` };
  }
  if (exit?.reason === 'closed') return { code: 'engine-stopped', message: `${engine} was stopped.` };
  const remark = lastWord.remark ?? (status ? describeStatus(status) : undefined);
  const ending = remark ? ` (${remark})` : '';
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
