import type { Ask } from '../../shared/protocol/questions.ts';

/** How to reach a host and start the server there. What is left out comes from the user's ssh config. */
export interface HostTarget {
  /** A host name, an address or an alias in the ssh config. */
  host: string;
  user?: string;
  port?: number;
  /** As for `ssh -J`: `[user@]host[:port]`, several apart by commas. */
  gateway?: string;
  /** A program and its leading arguments, run in place of `ssh`. */
  sshCommand?: string[];
  /** May hold a site install, `bin/farglass`. */
  siteDirectory?: string;
  /** Holds the server and its state, in place of `~/.farglass`. `~` and `$NAME` are expanded on the host. */
  installDirectory?: string;
  /** Bourne shell lines that run in a login shell before Node is looked for. */
  setupLines?: string[];
}

export interface Timing {
  /** For the host to answer at all. */
  connectSeconds: number;
  /** For the host's reply during login, which may wait for a phone approval. */
  loginSeconds: number;
  /** For each later step, and between two pieces of an upload. */
  stepSeconds: number;
  /** A link that is silent for this long is dead. */
  silenceSeconds: number;
}

export const DEFAULT_TIMING: Timing = {
  connectSeconds: 20,
  loginSeconds: 120,
  stepSeconds: 60,
  silenceSeconds: 30,
};

export type TransportName = 'ssh2' | 'openssh';

export interface ConnectOptions {
  ask: Ask;
  /** Names each step as it begins; an upload also gives the fraction done. */
  onStep?: (step: string, fraction?: number) => void;
  /** Cancels connecting. It has no effect on a link that is already up. */
  signal?: AbortSignal;
  /** Read in place of the user's ssh config. */
  sshConfig?: string;
  /** Chosen by itself when absent. */
  transport?: TransportName;
  timing?: Partial<Timing>;
}
