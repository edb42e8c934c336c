import { EventEmitter, once } from 'node:events';
import { hasCode } from '../../shared/errors.ts';
import { reachLeader } from './entries.ts';
import { type Link, simulationEnded } from './link.ts';
import type { Announcement, Simulation, StepHeader, Watch } from './wire.ts';

/** The simulation drops a viewer that is silent for 30 s. */
const REPEAT_MS = 5000;
/** Nothing is known of what will be plotted from a first step. Later ones need little but what has been read. */
const FIRST_SPARE_BYTES = 256 * 2 ** 20;
const SPARE_BYTES = 4 * 2 ** 20;
const LOOK = 'Its own output may say why.';

/** One viewer's hold on a simulation, which keeps the viewer's step until it has finished with the next. */
export class Attachment {
  step?: StepHeader;
  /** Why no more steps will come. */
  ending?: 'finished' | Error;
  private readonly followers = new Set<{ every: boolean }>();
  private after = -1;
  private readonly news = new EventEmitter().setMaxListeners(0);
  private readonly repeat = setInterval(() => this.speak(), REPEAT_MS).unref();

  constructor(
    readonly simulation: Simulation,
    private link: Link,
    private readonly clientIsThere: () => boolean,
  ) {
    this.speak();
    void this.listen();
  }

  /** Returns the way to leave. The last follower to leave detaches. */
  join(every: boolean): () => void {
    const follower = { every };
    this.followers.add(follower);
    this.speak();
    return () => {
      this.followers.delete(follower);
      if (this.followers.size === 0) this.end('finished');
      else this.speak();
    };
  }

  done(step: number): void {
    if (!(step > this.after && step <= (this.step?.step ?? -1))) return;
    this.after = step;
    this.speak();
  }

  /** Undefined once the run has finished. */
  async stepAfter(known: number, signal: AbortSignal): Promise<StepHeader | undefined> {
    for (;;) {
      if (this.step && this.step.step > known) return this.step;
      if (this.ending === 'finished') return undefined;
      if (this.ending) throw this.ending;
      await once(this.news, 'change', { signal });
    }
  }

  private speak(): void {
    const watch: Watch = {
      after: this.after,
      every: [...this.followers].some(({ every }) => every) && this.clientIsThere(),
      spareBytes: this.after < 0 ? FIRST_SPARE_BYTES : SPARE_BYTES,
    };
    this.link.send({ ask: 'watch', ...watch });
  }

  private async listen(): Promise<void> {
    const { name } = this.simulation;
    try {
      for (;;) {
        const news = await this.link.receive<Announcement>();
        if ('ending' in news) {
          const failed = simulationEnded(`The simulation ${name} stopped with an error${this.lastSeen()}.`, LOOK);
          return this.end(news.ending === 'finished' ? 'finished' : failed);
        }
        if (news.problem || news.outlines.length > 0) {
          this.step = news;
          this.news.emit('change');
        } else {
          // No rank has a domain in this cycle.
          this.after = news.step;
          this.speak();
        }
      }
    } catch (error) {
      if (this.ending) return;
      if (hasCode(error, 'simulation-ended')) await this.reconnect();
      else this.end(error as Error);
    }
  }

  /** The simulation may be alive, and have dropped a viewer that was silent. It has then forgotten our step. */
  private async reconnect(): Promise<void> {
    try {
      this.link = await reachLeader(this.simulation);
    } catch (error) {
      const died = simulationEnded(
        `The simulation ${this.simulation.name} ended without finishing${this.lastSeen()}.`,
        LOOK,
      );
      return this.end(hasCode(error, 'simulation-ended') ? died : (error as Error));
    }
    if (this.ending) return this.link.close();
    this.after = Math.max(this.after, this.step?.step ?? -1);
    this.speak();
    void this.listen();
  }

  private lastSeen(): string {
    const cycle = this.step?.states.flat()[0]?.cycle;
    return Array.isArray(cycle) ? `; its last cycle seen was ${cycle[0]}` : '';
  }

  private end(ending: 'finished' | Error): void {
    this.ending ??= ending;
    clearInterval(this.repeat);
    this.link.close();
    this.news.emit('change');
  }
}
