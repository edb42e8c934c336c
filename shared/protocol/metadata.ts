import type { Method } from '../rpc/methods.ts';
import type { FileMethods } from './files.ts';
import type { JobMethods } from './jobs.ts';
import type { HostLogMethods } from './logs.ts';

/** The server prints this line, and frames follow it. Whatever comes before is other programs' chatter. */
export const METADATA_READY_LINE = 'farglass-metadata-server-ready';

/** Names the owner-only folder in which the server keeps what it knows of engines. */
export const STATE_FOLDER_VARIABLE = 'FARGLASS_STATE_FOLDER';
/** Names the site install, when that is what runs the server. */
export const SITE_COMMAND_VARIABLE = 'FARGLASS_SITE_COMMAND';
/** `farglass run-server SCRIPT ARGS...` runs a server bundle with a site install's own Node. */
export const SITE_RUN_SERVER = 'run-server';

/** The server ends after this long without a sign of its client. */
export const PATIENCE_SECONDS = 600;

export interface Greeting {
  user: string;
  home: string;
  loginNode: string;
  pid: number;
  /** The words that run this same server on this host; `engine FOLDER` may follow them. */
  serverCommand: string[];
  /** Owner-only, and on storage that the nodes share. */
  stateFolder: string;
}

interface SessionMethods {
  greet: Method<null, Greeting>;
  /** The server ends unless the next heartbeat comes within this time, since sshd may never notice a lost client. */
  heartbeat: Method<{ patienceSeconds: number }>;
}

/** A TCP connection from the login node, carried over the server's own channel. The client picks the id. */
export interface RelayMethods {
  /** An empty item says that it is connected; the rest are its bytes. Cancelling the call closes it. */
  'relay.open': Method<{ id: number; address: string; port: number }, void, Uint8Array>;
  'relay.write': Method<{ id: number; bytes: Uint8Array }>;
}

export interface MetadataMethods extends SessionMethods, RelayMethods, FileMethods, JobMethods, HostLogMethods {}
