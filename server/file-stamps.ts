import { AsyncLocalStorage } from 'node:async_hooks';
import { type Stats, statSync } from 'node:fs';
import { LRUCache } from 'lru-cache';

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
    if (!this.stamps.has(path)) this.stamps.set(path, stampAt(path));
  }

  adopt(other: FileStamps): void {
    for (const [path, stamp] of other.stamps) if (!this.stamps.has(path)) this.stamps.set(path, stamp);
  }

  get paths(): string[] {
    return [...this.stamps.keys()];
  }

  /** With `last`, looks only at that many of the files, those noted last. */
  changed(last = Number.POSITIVE_INFINITY): boolean {
    for (const [path, stamp] of [...this.stamps].slice(-last)) if (stampAt(path) !== stamp) return true;
    return false;
  }
}

/** Results that are worked out again only once a file that they came from has changed. */
export class FileResults<Result> {
  private readonly kept: LRUCache<string, { stamps: FileStamps; result: Result }>;

  constructor(max: number) {
    this.kept = new LRUCache({ max });
  }

  async get(key: string, work: () => Promise<Result>): Promise<Result> {
    const known = this.kept.get(key);
    const fresh = known && !known.stamps.changed() ? known : undefined;
    const stamps = fresh?.stamps ?? new FileStamps();
    try {
      const result = fresh ? fresh.result : await stamps.record(work);
      this.kept.set(key, { stamps, result });
      return result;
    } finally {
      recording.getStore()?.adopt(stamps);
    }
  }
}

function stampAt(path: string): string {
  try {
    return stampOf(statSync(path));
  } catch {
    return 'absent';
  }
}

/** Differs once the file has been changed or replaced. */
export function stampOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino}:${size}:${mtimeMs}:${ctimeMs}`;
}
