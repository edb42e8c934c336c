import type { Method } from '../rpc/methods.ts';

export interface LogOptions {
  /** 1 to 5. */
  level: number;
  buffered: boolean;
  /** Put the process id in the file's name. */
  pid: boolean;
  /** The user's home on the host, if absent. */
  folder?: string;
}

export interface LogListing {
  folder: string;
  /** Newest run first. */
  files: { name: string; bytes: number; modifiedMs: number }[];
}

export interface LogText {
  text: string;
  /** How much comes before the text. */
  skippedBytes: number;
}

/** What the metadata server does about the logs on its host. */
export interface HostLogMethods {
  /** Also for the engines that it launches from now on. */
  'logs.start': Method<LogOptions>;
  'logs.list': Method<{ folder?: string }, LogListing>;
  'logs.read': Method<{ folder?: string; name: string }, LogText>;
}
