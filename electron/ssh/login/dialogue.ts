import { cancelled } from '../../../shared/errors.ts';
import type { Ask, Question } from '../../../shared/protocol/questions.ts';
import type { Hop } from '../config/hops.ts';
import type { Attempt } from '../steps.ts';
import { hostKeyDeclined, loginTimedOut, UserChanged, unreachable } from './failures.ts';

type Credentials = Extract<Question, { kind: 'credentials' }>;
export type Prompting = Pick<Credentials, 'prompts'> & Partial<Pick<Credentials, 'title' | 'instructions' | 'retry'>>;

/** What a login says to the user and asks of them, whichever transport carries it. No time runs during a question. */
export class Dialogue {
  constructor(
    private readonly ask: Ask,
    readonly attempt: Attempt,
  ) {}

  connecting(hop: Hop): void {
    const { deadline, timing, onStep } = this.attempt;
    onStep(`Connecting to ${hop.label}`);
    deadline.allow(timing.connectSeconds, () => unreachable(hop, `no answer came within ${timing.connectSeconds} s`));
  }

  loggingIn(hop: Hop): void {
    const { deadline, timing, onStep } = this.attempt;
    onStep(`Logging in to ${hop.label} as ${hop.user}`);
    deadline.allow(timing.loginSeconds, () => loginTimedOut(hop, timing.loginSeconds));
  }

  /** One answer for each prompt. The signal withdraws the question. */
  async credentials(hop: Hop, prompting: Prompting, signal: AbortSignal): Promise<string[]> {
    const answer = await this.put(
      { kind: 'credentials', host: hop.name, user: hop.user, title: '', instructions: '', ...prompting },
      signal,
    );
    if (answer.kind === 'declined') throw cancelled();
    if (answer.kind === 'change-user') throw new UserChanged(hop, answer.user.trim());
    return prompting.prompts.map((_, index) => answer.values?.[index] ?? '');
  }

  async confirmHostKey(hop: Hop, keyType: string, fingerprint: string, signal: AbortSignal): Promise<void> {
    const answer = await this.put({ kind: 'host-key', host: hop.name, keyType, fingerprint }, signal);
    if (answer.kind !== 'accepted') throw hostKeyDeclined(hop);
  }

  /** Shows the text until the signal aborts. Fails only if the user cancels the login from it. */
  async notice(hop: Hop, text: string, signal: AbortSignal): Promise<void> {
    const answer = await this.ask({ kind: 'notice', host: hop.name, text }, signal).catch(() => undefined);
    if (answer?.kind === 'declined' && !signal.aborted) throw cancelled();
  }

  private put(question: Question, signal: AbortSignal): ReturnType<Ask> {
    return this.attempt.deadline.paused(() => this.ask(question, signal));
  }
}
