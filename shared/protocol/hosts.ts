import type { Failure } from '../errors.ts';
import type { Method } from '../rpc/methods.ts';
import type { EngineInfo } from './engine.ts';
import type { JobSummary, Site } from './jobs.ts';

export const LOCAL_HOST = 'localhost';

/** What the engine chooser or the command line lays over a launch profile. */
export interface EngineChoice {
  launchProfile?: string;
  bank?: string;
  partition?: string;
  qos?: string;
  timeLimit?: string;
  nodes?: number;
  ranks?: number;
  threads?: number;
}

export type ConnectionStatus =
  | { state: 'disconnected'; failure?: Failure }
  | { state: 'connecting' | 'reconnecting'; step: string; fraction?: number; failure?: Failure }
  | { state: 'connected'; user: string; loginNode: string; home: string };

export interface EngineStart {
  state: 'starting';
  step: string;
  jobId?: string;
  /** Why the job waits. */
  reason?: string;
  /** Waiting will not help. */
  stuck?: boolean;
  estimatedStartMs?: number;
}

export type EngineStatus =
  /** `wanted`: a request is waiting for the user to choose an engine. */
  | { state: 'none'; wanted: boolean }
  | EngineStart
  /** `detached`: the link is down and the job is believed to run on. `endingSoon`: time to warn of the limit. */
  | {
      state: 'running' | 'detached';
      info: EngineInfo;
      choice: EngineChoice;
      endsAtMs?: number;
      endingSoon?: boolean;
      /** A resubmitted job that will take over from this one. */
      successor?: EngineStart;
    }
  /** The failure's code is one of `EndCode` when a job ended. */
  | { state: 'ended'; failure: Failure; choice: EngineChoice; jobId?: string };

export type EndCode =
  | 'job-refused'
  | 'job-time-limit'
  | 'job-out-of-memory'
  | 'job-node-failure'
  | 'job-preempted'
  | 'job-cancelled'
  | 'engine-idle'
  | 'engine-abandoned'
  | 'engine-stopped'
  | 'engine-unreachable'
  | 'engine-died';

export interface HostStatus {
  /** A profile's nickname, a name that ssh knows, or `localhost`. */
  host: string;
  connection: ConnectionStatus;
  engine: EngineStatus;
}

export interface LaunchOption {
  name: string;
  /** What the profile asks for, under what the user chose with it last time. A placeholder bank is left out. */
  choice: EngineChoice;
  /** False where bank, partition, QOS and time limit have no effect. */
  scheduled: boolean;
  bankRequired: boolean;
  /** Why it cannot launch, whatever is chosen. */
  unusable?: string;
  maxNodes?: number;
  maxRanks?: number;
  /** If present, the only sizes allowed. */
  sizes?: { nodes: number; ranks: number }[];
}

export interface EngineOptions {
  launchProfiles: LaunchOption[];
  /** The name to preselect: the last used, or else the profile's default. */
  selected: string;
  /** The host has no launch profiles, so these were made from what Slurm reports. */
  proposed: boolean;
  site: Site;
}

export interface ChoiceProblem {
  /** The field to correct, if it is one. */
  field?: keyof EngineChoice;
  message: string;
}

export interface EnginePreview {
  runsOn: 'this-computer' | 'login-node' | 'job';
  /** Where it will run and how large it is, as a sentence. */
  summary: string;
  /** Absent when a problem leaves nothing to show. */
  command?: string;
  script?: string;
  /** Any of these prevents the launch. */
  problems: ChoiceProblem[];
  warnings: string[];
}

/** `attached`: this app is using it. */
export type ListedJob = JobSummary & { attached: boolean };

/** Sent when a step begins, and again under the same name when it is settled. */
export interface DoctorStep {
  name: string;
  state: 'running' | 'passed' | 'warning' | 'failed' | 'skipped';
  /** What was found. */
  text?: string;
  /** What to change. */
  hint?: string;
  details?: string;
}

/** What the window can ask about hosts and their engines. */
export interface HostMethods {
  'hosts.watch': Method<null, void, HostStatus[]>;
  /** While reconnecting, this tries again at once. */
  'hosts.connect': Method<{ host: string }>;
  /** Ends the engine too. Also cancels a connection that is being made. */
  'hosts.disconnect': Method<{ host: string }>;
  /** With `launch`, goes on to start a real engine and end it. Returns the settled steps. */
  'hosts.doctor': Method<{ host: string; choice?: EngineChoice; launch?: boolean }, DoctorStep[], DoctorStep>;
  'engine.options': Method<{ host: string }, EngineOptions>;
  /** Cheap enough to call after each edit: it starts nothing. */
  'engine.preview': Method<{ host: string; choice: EngineChoice }, EnginePreview>;
  /** Replaces the host's engine, if any. Resolves once the new one answers; `engine.stop` cancels it. */
  'engine.start': Method<{ host: string; choice: EngineChoice }, EngineInfo>;
  /** Starts again with the last choice. An engine that is still running serves until the new one answers. */
  'engine.resubmit': Method<{ host: string }, EngineInfo>;
  /** Also fails the requests that wait for an engine to be chosen. */
  'engine.stop': Method<{ host: string }>;
  'jobs.list': Method<{ host: string }, ListedJob[]>;
  /** `id` is a listed job's `id` or its `jobId`. */
  'jobs.attach': Method<{ host: string; id: string }, EngineInfo>;
  'jobs.cancel': Method<{ host: string; id: string }>;
}
