import { FarglassError } from '../../shared/errors.ts';
import type { Deadline } from './deadline.ts';
import { LineReader } from './line-reader.ts';
import type { Timing } from './target.ts';
import { lastLines, type Transport } from './transport.ts';

/** What every part of one attempt to connect shares. */
export interface Attempt {
  host: string;
  timing: Timing;
  deadline: Deadline;
  onStep(step: string, fraction?: number): void;
}

/** The named steps between login and a running server. Each ends in a line from the host, or in its cause. */
export class Steps {
  private readonly reader: LineReader;
  private current: { name: string; hint?: string } = { name: '' };

  constructor(
    readonly transport: Transport,
    readonly attempt: Attempt,
  ) {
    this.reader = new LineReader(transport.stdout);
  }

  /** The hint is given if this step fails. */
  begin(name: string, hint?: string): void {
    const { deadline, timing, onStep } = this.attempt;
    this.current = { name, hint };
    onStep(name);
    deadline.allow(timing.stepSeconds, () => this.failure(`no answer came within ${timing.stepSeconds} s`, 'timeout'));
  }

  progress(fraction: number): void {
    this.attempt.deadline.renew();
    this.attempt.onStep(this.current.name, fraction);
  }

  expect(marker: string): Promise<{ before: string; rest: string }> {
    const ended = this.transport.ended.then(({ exit, lost }): never => {
      if (exit) throw this.failure(`it ended with ${exit}`, 'start-failed');
      throw new FarglassError(`The connection to ${this.attempt.host} was lost: ${lost}.`, { code: 'link-lost' });
    });
    return this.attempt.deadline.race(Promise.race([this.reader.until(marker), ended]));
  }

  private failure(cause: string, code: string): FarglassError {
    return new FarglassError(`The step "${this.current.name}" failed on ${this.attempt.host}: ${cause}.`, {
      code,
      hint: this.current.hint,
      details: lastLines(`${this.reader.skipped}\n${this.transport.errorText()}`),
    });
  }
}
