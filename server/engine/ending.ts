import { hostname } from 'node:os';
import { toFailure } from '../../shared/errors.ts';
import type { Ending } from './folder.ts';

interface Lifetime {
  /** The first cause stands. */
  end(ending: Ending): void;
  ended: Promise<Ending>;
}

/** A rank's life, which signals and stray errors end too. */
export function lifetime(rank: number): Lifetime {
  let end!: (ending: Ending) => void;
  const ended = new Promise<Ending>((resolve) => {
    end = resolve;
  });
  const who = rank === 0 ? 'The engine' : `Rank ${rank} on ${hostname()}`;
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP', 'SIGXCPU'] as const) {
    process.on(signal, () => end({ reason: 'signal', message: `${who} was stopped by ${signal}.` }));
  }
  process.on('uncaughtException', (error) =>
    end({ reason: 'failed', message: `${who} failed: ${toFailure(error).message}` }),
  );
  return { end, ended };
}

const TICKS = 12;

/** Calls `expire` after a stretch without `reset`. It counts ticks, so a pause of this process is not held against the other. */
export class Silence {
  private ticks = 0;
  private readonly timer: NodeJS.Timeout;

  constructor(seconds: number, expire: () => void, onTick?: () => void) {
    this.timer = setInterval(() => (++this.ticks > TICKS ? expire() : onTick?.()), (seconds * 1000) / TICKS);
  }

  readonly reset = (): void => {
    this.ticks = 0;
  };

  stop(): void {
    clearInterval(this.timer);
  }
}
