import type { Failure } from '../errors.ts';
import type { Method } from '../rpc/methods.ts';
import type { EngineAddress, EngineSettings } from './engine-files.ts';
import type { EngineChoice } from './hosts.ts';

/** Limits are absent where there is none. */
export interface Partition {
  name: string;
  isDefault: boolean;
  /** `UP`, `DOWN`, `DRAIN` or `INACTIVE`. */
  state: string;
  nodes: number;
  /** Of its largest node. */
  cpusPerNode: number;
  maxNodes?: number;
  maxMinutes?: number;
  defaultMinutes?: number;
  allowedBanks?: string[];
  deniedBanks?: string[];
}

export interface Bank {
  name: string;
  isDefault: boolean;
  /** The QOS names that it may use; empty where the site will not say. */
  qos: string[];
  maxMinutes?: number;
}

export interface Qos {
  name: string;
  maxMinutes?: number;
}

/** What the scheduler says that this user may ask for. An empty list means that the site will not say. */
export interface Site {
  /** Absent where there is no Slurm. */
  slurmVersion?: string;
  /** Which of `sbatch`, `srun`, `salloc`, `mpirun` and `mpiexec` are on the PATH. */
  launchers: string[];
  banks: Bank[];
  partitions: Partition[];
  qos: Qos[];
  /** Why a list is empty. */
  notes: string[];
}

/** Where one launch keeps its files. */
export interface LaunchPlaces {
  /** Unique, so that a job is recognised whatever its submit command printed. */
  jobName: string;
  /** The words that start one rank. */
  engineCommand: string[];
  scriptPath: string;
  /** Holds `farglass-remote-JOBID.out`. */
  outputFolder: string;
}

export interface LaunchCommand {
  /** `batch` returns once the job is queued; `allocation` waits for a job and runs in it; `direct` has no job. */
  kind: 'batch' | 'allocation' | 'direct';
  words: string[];
  /** What `scriptPath` must hold. */
  script?: string;
}

export interface LaunchRequest {
  /** Made by the client. However often a request is repeated, one id starts one job. */
  id: string;
  /** Names the app or command that asked, so that it can find its engine again. */
  owner: string;
  choice: EngineChoice;
  command: LaunchCommand;
  scriptPath: string;
  settings: Omit<EngineSettings, 'version' | 'secret'>;
}

export type JobState =
  | { state: 'submitting' }
  /** `stuck`: the reason will not clear by waiting. */
  | { state: 'queued'; jobId: string; reason: string; stuck: boolean; startsInMs?: number }
  /** It has its nodes, and the engine does not listen yet. */
  | { state: 'starting'; jobId?: string }
  | { state: 'running'; jobId?: string; endsInMs?: number }
  | { state: 'ended'; jobId?: string; failure: Failure };

/** One of this user's engines on a host. */
export type JobSummary = JobState & {
  id: string;
  owner: string;
  choice: EngineChoice;
  submittedAtMs: number;
};

/** Shell lines from the host profile, run before the scheduler's commands are looked up. */
interface WithSetup {
  setup: string[];
}

/** What the metadata server does about engines. All that it knows is on shared storage, so any login node can. */
export interface JobMethods {
  /** Comes first on each connection. `outputFolder` replaces the home folder as the place for job logs. */
  'jobs.configure': Method<WithSetup & { outputFolder?: string }>;
  /** `bankCommand` is a shell line that prints the user's banks, in place of Slurm's accounts. */
  'jobs.site': Method<{ bankCommand?: string }, Site>;
  'jobs.places': Method<{ id: string }, LaunchPlaces>;
  /** Asks Slurm whether it would take this job, without submitting it. `words` include `--test-only`. */
  'jobs.test': Method<{ id: string; words: string[]; script: string; scriptPath: string }, { failure?: Failure }>;
  'jobs.launch': Method<LaunchRequest>;
  /** Streams each change of state, and returns at `running` or `ended`. */
  'jobs.follow': Method<{ id: string }, JobState, JobState>;
  /** For an engine that has stopped answering: waits a little for its job to end, and says how things stand. */
  'jobs.explain': Method<{ id: string }, JobState>;
  'jobs.access': Method<{ id: string }, { address: EngineAddress; secret: string }>;
  /** Those that have not ended, oldest first. */
  'jobs.list': Method<null, JobSummary[]>;
  /** Returns once the job is cancelled and its processes on this node are gone. */
  'jobs.stop': Method<{ id: string }>;
}
