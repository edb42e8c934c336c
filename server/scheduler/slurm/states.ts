// Slurm's words for how a job stands, and what they mean here.
import type { LastWord, QueueEntry } from '../types.ts';
import { explainWait } from './queue-reasons.ts';

const WAITING = /^(PENDING|REQUEUE|RESV_DEL_HOLD|SPECIAL_EXIT)/;
const LIVE = /^(RUNNING|RESIZING|SIGNALING)/;
const PAUSED: Record<string, string> = {
  CONFIGURING: 'Its nodes are being started.',
  SUSPENDED: 'The scheduler has suspended it for now.',
  STOPPED: 'It has been sent a stop signal.',
};

export function phaseOf(state: string): QueueEntry['phase'] {
  if (WAITING.test(state)) return 'waiting';
  if (state in PAUSED) return 'paused';
  if (LIVE.test(state)) return 'running';
  return state === 'COMPLETING' ? 'clearing' : 'over';
}

export function waitOf(state: string, reason: string): QueueEntry['wait'] {
  if (state in PAUSED) return { outlook: 'waiting', reason: PAUSED[state] };
  return WAITING.test(state) ? explainWait(reason) : undefined;
}

/** `states` are those of the job and then of its steps. Without accounts, only the output tells. */
export function causeOfEnd(states: string[], output: string): LastWord['cause'] {
  const [state = ''] = states;
  if (/^(TIMEOUT|DEADLINE)/.test(state) || output.includes('DUE TO TIME LIMIT')) return 'time-limit';
  if (states.includes('OUT_OF_MEMORY')) return 'out-of-memory';
  if (/^(NODE|BOOT)_FAIL/.test(state) || output.includes('DUE TO NODE FAILURE')) return 'node-failure';
  if (state === 'PREEMPTED' || output.includes('DUE TO PREEMPTION')) return 'preempted';
  return state.startsWith('CANCELLED') || /JOB \d+ ON .* CANCELLED AT/.test(output) ? 'cancelled' : undefined;
}

const REFUSAL_HINTS: [RegExp, string][] = [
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

export const refusalHint = (output: string): string | undefined =>
  REFUSAL_HINTS.find(([pattern]) => pattern.test(output))?.[1];
