import { cancelled } from '../../shared/errors.ts';

/** The time allowed for the current step. It stands still while a person is being asked something. */
export class Deadline {
  private readonly expiry = new AbortController();
  private timer?: NodeJS.Timeout;
  private step?: { seconds: number; failure: () => Error };
  private pauses = 0;
  private readonly cancel = (): void => this.expiry.abort(cancelled());

  constructor(private readonly outer?: AbortSignal) {
    if (outer?.aborted) this.cancel();
    outer?.addEventListener('abort', this.cancel);
  }

  /** Aborted, with the failure as its reason, when time is up or the user cancels. */
  get signal(): AbortSignal {
    return this.expiry.signal;
  }

  allow(seconds: number, failure: () => Error): void {
    this.step = { seconds, failure };
    this.renew();
  }

  /** Starts the current step's time afresh. */
  renew(): void {
    clearTimeout(this.timer);
    const { step } = this;
    if (step && this.pauses === 0) {
      this.timer = setTimeout(() => this.expiry.abort(step.failure()), step.seconds * 1000);
    }
  }

  async paused<Result>(work: () => Promise<Result>): Promise<Result> {
    this.pauses++;
    this.renew();
    try {
      return await work();
    } finally {
      this.pauses--;
      this.renew();
    }
  }

  /** Settles as the work does, unless time is up first. */
  race<Result>(work: Promise<Result>): Promise<Result> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      const onAbort = (): void => reject(signal.reason);
      if (signal.aborted) onAbort();
      signal.addEventListener('abort', onAbort);
      work.then(resolve, reject).finally(() => signal.removeEventListener('abort', onAbort));
    });
  }

  finish(): void {
    this.step = undefined;
    this.renew();
    this.outer?.removeEventListener('abort', this.cancel);
  }
}
