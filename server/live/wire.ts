/*
 * What farglass_live.py writes and sends. Simulations keep old copies of it, so version 1 must be read for ever;
 * docs/live.md describes it. The same holds for the handshake of shared/rpc/handshake.ts, which it speaks.
 */
export const WIRE_VERSION = 1;

/** Its type as NumPy spells it, such as `<f8`, or else words that say what it is. */
export type RemoteArray = [type: string, length: number, id: number, shape?: number[]];
export type WireNode = string | number[] | RemoteArray | { [name: string]: WireNode };

type StateValue = WireNode | null;

export interface StepHeader {
  /** How many calls of `publish` came before it. */
  step: number;
  /** For each rank, for each of its domains. */
  states: { cycle: StateValue; time: StateValue; domain_id: StateValue }[][];
  /** One domain of each layout. */
  outlines: WireNode[];
  problem: string | null;
}

export interface RankAddress {
  /** Names for one machine. */
  hosts: string[];
  port: number;
}

/** The owner-only file by which a simulation is found. */
export interface Entry {
  version: typeof WIRE_VERSION;
  secret: string;
  ranks: RankAddress[];
  first: StepHeader;
  /** Where it runs. */
  folder: string;
}

export interface Simulation {
  /** Of its entry. */
  path: string;
  name: string;
  entry: Entry;
}

export interface Questions {
  steps: [request: object, reply: { steps: StepHeader[] }];
  tree: [request: { step: number; domain: number }, reply: { tree: WireNode }];
  /** The values follow the reply. */
  read: [request: { step: number; array: number; first: number; count: number }, reply: { bytes: number }];
}
export type Refusal = { error: 'gone' | 'not-kept' };

/** Sent again at will. It is answered by an announcement whenever there is one. */
export interface Watch {
  /** The viewer has finished with this step, and wants a later one. */
  after: number;
  /** The simulation is to wait in each cycle until the viewer has finished with it. */
  every: boolean;
  /** How much of the fields that nobody has read each rank may copy. */
  spareBytes: number;
}
export type Announcement = StepHeader | { ending: 'finished' | 'failed' };
