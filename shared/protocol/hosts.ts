import type { Failure } from '../errors.ts';
import type { Method } from '../rpc/methods.ts';
import type { EngineInfo } from './engine.ts';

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

export type EngineStatus =
  /** `wanted`: a request is waiting for the user to choose an engine. */
  | { state: 'none'; wanted: boolean }
  | { state: 'starting'; step: string; jobId?: string; reason?: string; estimatedStartMs?: number }
  | { state: 'running' | 'detached'; info: EngineInfo; choice: EngineChoice; endsAtMs?: number }
  | { state: 'ended'; failure: Failure; choice: EngineChoice; jobId?: string };

export interface HostStatus {
  /** A profile's nickname, a name that ssh knows, or `localhost`. */
  host: string;
  connection: ConnectionStatus;
  engine: EngineStatus;
}

/** What the window can ask about hosts and their engines. */
export interface HostMethods {
  'hosts.watch': Method<null, void, HostStatus[]>;
  'hosts.connect': Method<{ host: string }>;
  'hosts.disconnect': Method<{ host: string }>;
  /** Resolves once the engine answers; `engine.stop` cancels it. */
  'engine.start': Method<{ host: string; choice: EngineChoice }, EngineInfo>;
  'engine.stop': Method<{ host: string }>;
}
