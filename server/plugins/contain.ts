import { AsyncLocalStorage } from 'node:async_hooks';

/** Set in everything that a plugin starts, timers and promises included. */
const failures = new AsyncLocalStorage<(error: unknown) => void>();
let guarding = false;

/** Runs a plugin's code so that `process.exit`, or an error that nothing catches, fails this call and not the server. */
export function contained<Result>(work: () => Promise<Result>): Promise<Result> {
  if (!guarding) guard();
  return new Promise((resolve, reject) => failures.run(reject, () => void work().then(resolve, reject)));
}

function guard(): void {
  guarding = true;
  const exit = process.exit.bind(process);
  process.exit = (status): never => {
    if (failures.getStore()) throw new Error('it tried to end the process');
    return exit(status);
  };
  const onStray = (error: unknown): void => {
    const fail = failures.getStore();
    if (fail) fail(error);
    else {
      // It is our own, and must end the thread as it would have.
      process.off('uncaughtException', onStray).off('unhandledRejection', onStray);
      process.nextTick(() => {
        throw error;
      });
    }
  };
  process.on('uncaughtException', onStray).on('unhandledRejection', onStray);
}
