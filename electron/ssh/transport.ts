import type { Duplex, Readable, Writable } from 'node:stream';
import type { TransportName } from './target.ts';

/** The one command that is sent. Every login shell can parse it, and the rest goes by standard input. */
export const REMOTE_COMMAND = 'exec /bin/sh';

export interface Ending {
  /** The exit status or signal in words, when the process is known to have ended. */
  exit?: string;
  /** Why the connection went, when it went first. */
  lost?: string;
}

/** One process on a host, and the connection that it runs over. Nothing else is ever run on that connection. */
export interface Transport {
  readonly name: TransportName | 'local';
  readonly stdin: Writable;
  readonly stdout: Readable;
  /** The end of what it has written to standard error. */
  errorText(): string;
  readonly ended: Promise<Ending>;
  /** Opens a TCP connection from the host, where the transport has a way of its own. */
  forward?(address: string, port: number, signal: AbortSignal): Promise<Duplex>;
  close(): Promise<void>;
}

const KEPT_CHARACTERS = 4000;

/** Keeps the end of a stream's text. */
export function keepTail(stream: Readable): () => string {
  let text = '';
  stream.setEncoding('utf8').on('data', (chunk: string) => {
    text = (text + chunk).slice(-KEPT_CHARACTERS);
  });
  return () => text;
}

export function lastLines(text: string, count = 12): string | undefined {
  const lines = text.split(/\r?\n/).filter((line) => line.trim());
  return lines.slice(-count).join('\n') || undefined;
}

export function describeExit(code: number | null, signal?: string | null): string {
  return signal ? `signal ${signal}` : `exit status ${code}`;
}
