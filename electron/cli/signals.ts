import { say } from './terminal.ts';

/** The first signal to end begins an orderly end. A second Ctrl-C leaves at once. */
export function onEndSignal(end: (signal: NodeJS.Signals) => void): void {
  let firstAt: number | undefined;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      if (firstAt === undefined) {
        firstAt = Date.now();
        end(signal);
        // npm and the terminal each pass one Ctrl-C on, which is not the user asking twice.
      } else if (signal === 'SIGINT' && Date.now() - firstAt > 500) {
        say('Leaving without waiting. A job that is left ends itself after its grace period; see `farglass jobs`.');
        process.exit(130);
      }
    });
  }
}
