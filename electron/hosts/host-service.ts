import type { Observable } from '../../shared/observable.ts';
import type { EngineInfo, EngineMethods } from '../../shared/protocol/engine.ts';
import type { FileMethods } from '../../shared/protocol/files.ts';
import type { EngineChoice, HostStatus } from '../../shared/protocol/hosts.ts';
import type { Caller } from '../../shared/rpc/methods.ts';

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
  startEngine(host: string, choice: EngineChoice): Promise<EngineInfo>;
  /** Ends every job and connection. */
  close(): Promise<void>;
}
