import type { Outlook, Site } from '../../shared/protocol/jobs.ts';

export interface JobAddress {
  jobId: string;
  /** Set when the job went to another cluster than the login node's own. */
  cluster?: string;
}

export interface QueueEntry extends JobAddress {
  /** A paused job has its nodes. One that is clearing has ended, and still holds them. */
  phase: 'waiting' | 'paused' | 'running' | 'clearing' | 'over';
  /** The scheduler's own word, such as `PENDING` or `TIMEOUT`. */
  state: string;
  /** Why it waits or is paused. */
  wait?: { reason: string; outlook: Outlook };
  /** It is over, and may be only the record of a refusal. */
  neverRan?: boolean;
  startsAtMs?: number;
  endsAtMs?: number;
  nodes: string;
}

/** What a scheduler knows of a job's end. */
export interface LastWord {
  /** Such as `Slurm says FAILED`. */
  remark?: string;
  /** Set where the scheduler ended the job. */
  cause?: 'time-limit' | 'out-of-memory' | 'node-failure' | 'preempted' | 'cancelled';
  /** Such as `by root`. */
  cancelledHow?: string;
}

/** A batch system, as the login node sees it. A question that it does not answer fails as `scheduler-unavailable`. */
export interface Scheduler {
  name: string;
  /** Its programs that submit. A site has this scheduler if one of them is on the PATH. */
  launchers: string[];
  /** Fills in the banks, partitions and limits that it will tell. */
  describe(site: Site): Promise<void>;
  /** What could be the job's number in a submit command's output, the likeliest first. */
  printedJobs(stdout: string): JobAddress[];
  /** The job that carries this name. The candidates are only places to look. */
  find(jobName: string, candidates: JobAddress[]): Promise<QueueEntry | undefined>;
  /** A job that was found before. Undefined once the scheduler has forgotten it. */
  look(jobName: string, job: JobAddress): Promise<QueueEntry | undefined>;
  cancel(job: JobAddress): Promise<void>;
  /** For a job that is accepted only after it was stopped, when no server may be there to ask. */
  cancelCommand(jobName: string): string[];
  /** `output` is the end of what the launcher and the job printed. */
  lastWord(output: string, job?: JobAddress, entry?: QueueEntry): Promise<LastWord>;
  /** What the user can change, given the words of a refusal. */
  refusalHint(output: string): string | undefined;
}

/** That of a login shell, after the host profile's set-up lines. */
export type Environment = () => Promise<NodeJS.ProcessEnv>;
