import type { Observable } from '../../shared/observable.ts';
import type { EngineInfo, EngineMethods } from '../../shared/protocol/engine.ts';
import type { FileMethods } from '../../shared/protocol/files.ts';
import type {
  DoctorStep,
  EngineChoice,
  EngineOptions,
  EnginePreview,
  HostStatus,
  ListedJob,
} from '../../shared/protocol/hosts.ts';
import type { Caller } from '../../shared/rpc/methods.ts';
import type { DoctorOptions } from './doctor.ts';

/** The hosts in use, each with at most one connection and one engine. */
export interface HostService {
  readonly status: Observable<HostStatus[]>;
  /** The name under which a nickname, host or alias appears in `status` and in a scene. */
  canonicalName(host: string): string;
  /** Calls connect first if need be, and are repeated after a reconnection. */
  files(host: string): Caller<FileMethods>;
  /**
   * Calls wait for an engine and are repeated after a reconnection. They fail with the cause when the engine
   * ends or its launch fails or is cancelled. Only localhost starts an engine unasked.
   */
  engine(host: string): Caller<EngineMethods>;
  /** While reconnecting, tries again at once. */
  connect(host: string): Promise<void>;
  /** Ends the engine too. */
  disconnect(host: string): Promise<void>;
  engineOptions(host: string, signal?: AbortSignal): Promise<EngineOptions>;
  previewEngine(host: string, choice: EngineChoice, signal?: AbortSignal): Promise<EnginePreview>;
  /** Replaces the host's engine, if it has one. The app remembers the choice; a command does not. */
  startEngine(host: string, choice: EngineChoice): Promise<EngineInfo>;
  resubmit(host: string): Promise<EngineInfo>;
  stopEngine(host: string): Promise<void>;
  /** Takes up the running or queued job that this owner left on the host. Says whether there is one. */
  resume(host: string): Promise<boolean>;
  jobs(host: string): Promise<ListedJob[]>;
  /** `id` is a listed job's `id` or its `jobId`. */
  attach(host: string, id: string): Promise<EngineInfo>;
  cancelJob(host: string, id: string): Promise<ListedJob>;
  doctor(host: string, options: DoctorOptions): Promise<DoctorStep[]>;
  /** Ends every job and connection. */
  close(): Promise<void>;
}
