import type { LogOptions } from './logs.ts';

/*
 * An engine has an owner-only folder on storage that login and compute nodes share, and every rank is
 * started as `server.mjs engine FOLDER`. These are the files in it. Each is renamed into place whole.
 */

/** Written by the metadata server before the launch. */
export const ENGINE_SETTINGS_FILE = 'settings.json';
export interface EngineSettings {
  version: 1;
  secret: string;
  ranks: number;
  /** Per rank. */
  threads: number;
  /** The one process starts the other ranks itself, on this machine, because no launcher does. */
  forkRanks: boolean;
  /** Listen on loopback only. */
  loopback: boolean;
  /** End after this long without a request; `hello` is none. 0 means never. */
  idleSeconds: number;
  /** End after this long without a client. */
  graceSeconds: number;
  /** End when a rank has not arrived, or has been silent, for this long. 120 if absent. */
  rankSeconds?: number;
  /** It serves a request or two, so it need not keep what is quick to read again. */
  brief?: boolean;
  /** Each rank writes a debug log. */
  log?: LogOptions;
}

/** Written by rank 0 once it listens. */
export const ENGINE_ADDRESS_FILE = 'address.json';
export interface EngineAddress {
  version: 1;
  hostname: string;
  addresses: string[];
  port: number;
  pid: number;
}

/** Written by rank 0 when it ends of its own accord. */
export const ENGINE_EXIT_FILE = 'exit.json';
export interface EngineExit {
  version: 1;
  reason: 'closed' | 'idle' | 'abandoned' | 'rank-lost' | 'signal' | 'failed';
  message: string;
}

/** Written by the metadata server when it cannot reach rank 0. Rank 0 removes it and connects to these addresses. */
export const ENGINE_CALLBACK_FILE = 'callback.json';
export interface EngineCallback {
  version: 1;
  addresses: string[];
  port: number;
}
