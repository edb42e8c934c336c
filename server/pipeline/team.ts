import { deserialize, serialize } from 'node:v8';
import type { Team } from './types.ts';

/** One message of one collective step. */
export interface Letter {
  round: number;
  from: number;
  to: number;
  bytes: Uint8Array;
}

/** One member's letters for one request, which may arrive in any order. */
export class Mailbox {
  private readonly rounds = new Map<number, Letter[]>();
  private wake?: () => void;

  deliver(letter: Letter): void {
    const letters = this.rounds.get(letter.round) ?? [];
    this.rounds.set(letter.round, letters);
    letters.push(letter);
    this.wake?.();
  }

  /** The letters of a round, in the order of their senders. */
  async collect(round: number, count: number, signal: AbortSignal): Promise<Letter[]> {
    const onAbort = (): void => this.wake?.();
    signal.addEventListener('abort', onAbort);
    try {
      for (signal.throwIfAborted(); (this.rounds.get(round)?.length ?? 0) < count; signal.throwIfAborted()) {
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      }
    } finally {
      signal.removeEventListener('abort', onAbort);
    }
    const letters = this.rounds.get(round) ?? [];
    this.rounds.delete(round);
    return letters.sort((a, b) => a.from - b.from);
  }
}

const BRANCHES = 8;

/** Collectives over a tree, so that no member talks to more than nine others except in `exchange`. */
export class TreeTeam implements Team {
  readonly index: number;
  readonly size: number;
  private readonly children: number[];
  private rounds = 0;
  private busy = false;

  constructor(
    { index, size }: { index: number; size: number },
    private readonly mailbox: Mailbox,
    private readonly post: (letter: Letter) => Promise<void>,
    private readonly signal: AbortSignal,
  ) {
    this.index = index;
    this.size = size;
    this.children = Array.from({ length: BRANCHES }, (_, at) => index * BRANCHES + at + 1).filter((at) => at < size);
  }

  allReduce<Value, Result = Value>(
    value: Value,
    merge: (a: Value, b: Value) => Value,
    finish?: (total: Value) => Result,
  ): Promise<Result> {
    return this.alone(() => this.reduce(value, merge, finish));
  }

  async allGather<Value>(value: Value): Promise<Value[]> {
    const entries = await this.allReduce([{ index: this.index, value }], (a, b) => a.concat(b));
    return entries.sort((a, b) => a.index - b.index).map((entry) => entry.value);
  }

  exchange<Value>(outgoing: (Value | null)[]): Promise<(Value | null)[]> {
    return this.alone(async () => {
      const targets = outgoing.flatMap((value, to) => (value == null || to === this.index ? [] : [to]));
      const counts = new Uint32Array(this.size);
      for (const to of targets) counts[to] = 1;
      const expected = await this.reduce(counts, (a, b) => a.map((count, at) => count + b[at]));
      const round = this.rounds++;
      await Promise.all(targets.map((to) => this.send(round, to, serialize(outgoing[to]))));
      const incoming = new Array<Value | null>(this.size).fill(null);
      incoming[this.index] = outgoing[this.index] ?? null;
      for (const { from, bytes } of await this.mailbox.collect(round, expected[this.index], this.signal)) {
        incoming[from] = deserialize(bytes);
      }
      return incoming;
    });
  }

  private async reduce<Value, Result = Value>(
    value: Value,
    merge: (a: Value, b: Value) => Value,
    finish = (total: Value): Result => total as unknown as Result,
  ): Promise<Result> {
    const [up, down] = [this.rounds++, this.rounds++];
    const below = await this.mailbox.collect(up, this.children.length, this.signal);
    const total = below.reduce((sum, { bytes }) => merge(sum, deserialize(bytes)), value);
    if (this.size === 1) return finish(total);
    if (this.index > 0) await this.send(up, Math.floor((this.index - 1) / BRANCHES), serialize(total));
    const bytes =
      this.index > 0 ? (await this.mailbox.collect(down, 1, this.signal))[0].bytes : serialize(finish(total));
    await Promise.all(this.children.map((child) => this.send(down, child, bytes)));
    return deserialize(bytes);
  }

  private send(round: number, to: number, bytes: Uint8Array): Promise<void> {
    return this.post({ round, from: this.index, to, bytes });
  }

  /** Overlapping collectives would pair up differently from member to member, and hang. */
  private async alone<Result>(collective: () => Promise<Result>): Promise<Result> {
    if (this.busy) throw new Error('A collective call began before the last one ended.');
    this.busy = true;
    try {
      return await collective();
    } finally {
      this.busy = false;
    }
  }
}
