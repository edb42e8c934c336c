import type { Failure } from '../errors.ts';
import type { LaunchPlace } from '../launch/place.ts';
import type { LaunchPlan } from '../launch/plan.ts';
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

/** One of which only the name is known. */
export const plainBank = (name: string): Bank => ({ name, isDefault: false, qos: [] });

export interface Qos {
  name: string;
  /** It lifts a partition's limits on time or nodes. */
  overridesPartition: boolean;
  maxMinutes?: number;
}

/** What the scheduler says that this user may ask for. An empty list means that the site will not say. */
export interface Site {
  /** Absent where there is no Slurm, or it will not say. */
  slurmVersion?: string;
  /** Which of `sbatch`, `srun`, `salloc`, `mpirun` and `mpiexec` are on the PATH. */
  launchers: string[];
  banks: Bank[];
  partitions: Partition[];
  qos: Qos[];
  /** Whether Slurm refuses a bank or QOS that is not listed, and holds jobs to their limits. */
  enforces: { banks: boolean; qos: boolean; limits: boolean };
  /** Why a list is empty. */
  notes: string[];
}

export function emptySite(): Site {
  const enforces = { banks: false, qos: false, limits: false };
  return { launchers: [], banks: [], partitions: [], qos: [], enforces, notes: [] };
}

export interface LaunchRequest {
  /** Made by the client. However often a request is repeated, one id starts one job. */
  id: string;
  /** Names the app or command that asked, so that it can find its engine again. */
  owner: string;
  choice: EngineChoice;
  plan: Pick<LaunchPlan, 'kind' | 'scheduler' | 'command' | 'jobScript'>;
  scriptPath: string;
  settings: Omit<EngineSettings, 'version' | 'secret'>;
}

/** Whether a queued job will start in its turn, only once somebody acts, or never. */
export type Outlook = 'waiting' | 'blocked' | 'impossible';

export type JobState =
  | { state: 'submitting' }
  | { state: 'queued'; jobId?: string; reason: string; outlook: Outlook; startsInMs?: number }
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
  /** Another release of Farglass started it, so it can be cancelled but not attached to. */
  otherRelease: boolean;
};

export interface JobConfiguration {
  /** Shell lines from the host profile, run before the scheduler's commands are looked up. */
  setup: string[];
  /** Replaces the home folder as the place for job logs. */
  logDirectory?: string;
}

/** What the metadata server does about engines. All that it knows is on shared storage, so any login node can. */
export interface JobMethods {
  /** Comes first on each connection. */
  'jobs.configure': Method<JobConfiguration>;
  /** `bankCommand` is a shell line that prints the user's banks, in place of Slurm's accounts. */
  'jobs.site': Method<{ bankCommand?: string }, Site>;
  'jobs.places': Method<{ id: string; scheduled: boolean }, LaunchPlace>;
  'jobs.launch': Method<LaunchRequest>;
  /** Streams each change of state, and returns at `running` or `ended`. */
  'jobs.follow': Method<{ id: string }, JobState, JobState>;
  /** For an engine that has stopped answering: waits a little for its job to end, and says how things stand. */
  'jobs.explain': Method<{ id: string }, JobState>;
  'jobs.access': Method<{ id: string }, { address: EngineAddress; secret: string }>;
  /** Asks the engine to connect to the login node. Returns a loopback port there that leads to it, once. */
  'jobs.callback': Method<{ id: string }, { port: number }>;
  /** Those that have not ended, oldest first. */
  'jobs.list': Method<null, JobSummary[]>;
  /** Returns once the job is cancelled and its processes on this node are gone. */
  'jobs.stop': Method<{ id: string }, { log?: string }>;
}
