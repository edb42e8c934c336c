import type { Failure } from '../errors.ts';

export type Message =
  | { type: 'call'; id: number; method: string; params: unknown }
  | { type: 'cancel'; id: number }
  | { type: 'credit'; id: number; bytes: number }
  | { type: 'item'; id: number; item: unknown; bytes: number }
  | { type: 'result'; id: number; result: unknown }
  | { type: 'failure'; id: number; failure: Failure };

export type Listener = (link: object, direction: 'sent' | 'received', message: Message) => void;

/** Hears every message of every peer in this thread. It is empty unless a debug log is being written. */
export const tap: { listener?: Listener } = {};
