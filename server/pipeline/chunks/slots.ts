import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Span } from '../../mesh/ghosts.ts';
import { sequence } from '../../mesh/lists.ts';
import { freeGarbage } from '../garbage.ts';
import type { TeamContext } from '../types.ts';

interface Letter<Value> {
  from: number;
  to: number;
  value: Value;
}

export type Addressed<Value> = [to: number, value: Value][];

const inOrder = <Value>(letters: Letter<Value>[]): Value[] =>
  letters.sort((a, b) => a.from - b.from).map(({ value }) => value);

/**
 * Numbered places for work, dealt among the members of a team, which write to each other by number. What they
 * work out does not depend on how they are dealt. Callbacks and results go by the place of a slot among `own`.
 */
export class Slots {
  readonly own: number[];

  /** `shift` lets several domains begin on different members. */
  constructor(
    readonly count: number,
    readonly context: TeamContext,
    private readonly shift = 0,
  ) {
    this.own = sequence(count).filter((slot) => this.memberOf(slot) === context.team.index);
  }

  /** Where members outnumber the slots, these are spread out, so that they do not all go to the first rank. */
  private memberOf(slot: number): number {
    const { size } = this.context.team;
    return (this.shift + Math.floor(slot * Math.max(1, size / this.count))) % size;
  }

  /** Not collective. With progress and cancel. */
  async map<Result>(label: string, work: (at: number, slot: number) => Result | Promise<Result>): Promise<Result[]> {
    const results: Result[] = [];
    for (const [at, slot] of this.own.entries()) {
      await this.begin(label, at);
      results.push(await work(at, slot));
    }
    this.context.progress(label, this.own.length, this.own.length);
    return results;
  }

  /** Collective. Gives each slot what was written to it, in the order of the writers. Each writes in so many batches. */
  async post<Value>(
    label: string,
    write: (at: number, batch: number) => Addressed<Value>,
    batches = 1,
  ): Promise<Value[][]> {
    const inboxes = this.own.map((): Letter<Value>[] => []);
    await this.inRounds(label, async (at) => {
      for (let batch = 0; batch < batches; batch++) {
        const letters = await this.deliver(at < this.own.length ? this.signed(at, write(at, batch)) : []);
        for (const letter of letters) inboxes[this.own.indexOf(letter.to)].push(letter);
        if (batch + 1 < batches) await this.begin(label, at);
      }
    });
    return inboxes.map(inOrder);
  }

  /** Collective. Each slot puts questions to others, and uses their answers in the order of those slots. */
  async ask<Question, Answer, Result>(
    label: string,
    questions: (at: number) => Addressed<Question>,
    answer: (at: number, question: Question) => Answer,
    use: (at: number, answers: Answer[]) => Result,
  ): Promise<Result[]> {
    const results: Result[] = [];
    await this.inRounds(label, async (at) => {
      const asking = at < this.own.length;
      const asked = await this.deliver(asking ? this.signed(at, questions(at)) : []);
      const answers = await this.deliver(
        asked.map(({ from, to, value }) => ({ from: to, to: from, value: answer(this.own.indexOf(to), value) })),
      );
      if (asking) results.push(use(at, inOrder(answers)));
    });
    return results;
  }

  /** Collective. */
  any(mine: boolean): Promise<boolean> {
    return this.context.team.allReduce(mine, (a, b) => a || b);
  }

  /** Only one slot of each member writes at a time, which bounds what is on its way. */
  private async inRounds(label: string, round: (at: number) => Promise<void>): Promise<void> {
    for (let at = 0; at < this.count / this.context.team.size; at++) {
      await this.begin(label, at);
      await round(at);
    }
    this.context.progress(label, this.own.length, this.own.length);
  }

  private async begin(label: string, at: number): Promise<void> {
    // A team of one never waits for mail, and would keep other requests from this thread.
    await nextTurn();
    this.context.signal.throwIfAborted();
    this.context.progress(label, Math.min(at, this.own.length), this.own.length);
    freeGarbage();
  }

  private signed<Value>(at: number, letters: Addressed<Value>): Letter<Value>[] {
    return letters.map(([to, value]) => ({ from: this.own[at], to, value }));
  }

  private async deliver<Value>(letters: Letter<Value>[]): Promise<Letter<Value>[]> {
    const { team } = this.context;
    const outgoing = new Array<Letter<Value>[] | null>(team.size).fill(null);
    for (const letter of letters) {
      const member = this.memberOf(letter.to);
      outgoing[member] ??= [];
      outgoing[member].push(letter);
    }
    return (await team.exchange(outgoing)).flatMap((sent) => sent ?? []);
  }
}

/** A slot's run of the zones or nodes, where so many slots share them evenly. */
export const runOf = (slot: number, slots: number, total: number): Span =>
  [slot, slot + 1].map((cut) => Math.min(total, Math.round((cut * total) / slots))) as Span;
