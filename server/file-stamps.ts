import { AsyncLocalStorage } from 'node:async_hooks';
import { statSync } from 'node:fs';

const recording = new AsyncLocalStorage<FileStamps>();

/** Readers call this before they read a file or list a folder, so that the engine's caches notice a change. */
export function noteFile(path: string): void {
  recording.getStore()?.note(path);
}

/** The files that some work has read, each as it was at the time. */
export class FileStamps {
  private readonly stamps = new Map<string, string>();

  record<Result>(work: () => Result): Result {
    return recording.run(this, work);
  }

  note(path: string): void {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
  }

  get paths(): string[] {
    return [...this.stamps.keys()];
  }

  /** With `last`, looks only at that many of the files, those noted last. */
  changed(last = Number.POSITIVE_INFINITY): boolean {
    for (const [path, stamp] of [...this.stamps].slice(-last)) if (stampOf(path) !== stamp) return true;
    return false;
  }
}

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'absent';
  }
}
