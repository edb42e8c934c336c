import type { ChildProcess } from 'node:child_process';

const CLOSE_MS = 1500;
export const LAST_OUTPUT_MS = 250;

export interface ChildExit {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** Why it could not be started. */
  error?: NodeJS.ErrnoException;
}

/** Resolves after the child's last output, without waiting on pipes that its own children keep open. */
export function childExit(child: ChildProcess): Promise<ChildExit> {
  child.stdin?.on('error', () => undefined);
  return new Promise((resolve) => {
    child.on('error', (error) => resolve({ code: null, signal: null, error }));
    child.on('close', (code, signal) => resolve({ code, signal }));
    child.on('exit', (code, signal) => setTimeout(() => resolve({ code, signal }), LAST_OUTPUT_MS).unref());
  });
}

/** Closes the child's input, and kills it if that is not enough. */
export async function endChild(child: ChildProcess, exited: Promise<unknown>, patienceMs = CLOSE_MS): Promise<void> {
  child.stdin?.end();
  child.stdout?.resume();
  const timers = [
    setTimeout(() => child.kill(), patienceMs),
    setTimeout(() => child.kill('SIGKILL'), patienceMs + CLOSE_MS),
  ];
  await exited;
  for (const timer of timers) clearTimeout(timer);
  child.stdout?.destroy();
  child.stderr?.destroy();
}

/** Ends a detached child that is still running, together with what it started. */
export function killGroup(child: ChildProcess): void {
  if (!child.pid || child.exitCode !== null || child.signalCode) return;
  try {
    process.kill(-child.pid, 'SIGKILL');
  } catch {
    // Windows has no process groups, and elsewhere the group may have just gone.
    child.kill('SIGKILL');
  }
}
