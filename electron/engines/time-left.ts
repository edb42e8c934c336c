import { Observable } from '../../shared/observable.ts';

/** The warning comes when a quarter of the time is left, within these bounds. */
const WARNING_MS = { least: 60_000, most: 600_000 };
/** Timers stand still while a laptop sleeps, so the clock is read often. */
const CLOCK_MS = 1000;
/** Slurm gives a job with no limit an end a year away. */
const NO_LIMIT_MS = 360 * 86_400_000;

/** When a job will reach its time limit, and whether to warn of that. */
export class TimeLeft {
  readonly limit = new Observable<{ endsAtMs?: number; endingSoon?: boolean }>({});
  private timers: NodeJS.Timeout[] = [];
  private leadMs = 0;
  private asking = false;

  constructor(
    /** An administrator may change the limit of a running job. */
    private readonly ask: () => Promise<number | undefined>,
    private readonly askEveryMs: number,
  ) {}

  note(leftMs: number | undefined): void {
    this.stop();
    if (leftMs === undefined || leftMs > NO_LIMIT_MS) return;
    this.leadMs ||= Math.min(Math.max(leftMs / 4, WARNING_MS.least), WARNING_MS.most);
    this.look(Date.now() + leftMs);
    this.timers = [
      setInterval(() => this.look(this.limit.value.endsAtMs ?? 0), CLOCK_MS).unref(),
      setInterval(() => void this.refresh(), this.askEveryMs).unref(),
    ];
  }

  stop(): void {
    for (const timer of this.timers.splice(0)) clearInterval(timer);
  }

  private look(endsAtMs: number): void {
    const endingSoon = Date.now() >= endsAtMs - this.leadMs;
    const old = this.limit.value;
    if (endsAtMs !== old.endsAtMs || endingSoon !== old.endingSoon) this.limit.set({ endsAtMs, endingSoon });
  }

  private async refresh(): Promise<void> {
    if (this.asking) return;
    this.asking = true;
    const leftMs = await this.ask().catch(() => undefined);
    this.asking = false;
    if (leftMs !== undefined) this.look(Date.now() + leftMs);
  }
}
