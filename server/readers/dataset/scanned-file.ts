import { LRUCache } from 'lru-cache';
import { asNarrowText, type ByteSource, type InputFile, withFile } from '../io/input-file.ts';

interface Scan<T> {
  header: T;
  headerBytes: number;
}

const SCANS_KEPT = 512;

/** Scans each file once, and again whenever it has changed on disk. */
export class ScanCache<T> {
  private readonly scans = new LRUCache<string, Scan<T> & { stamp: string }>({ max: SCANS_KEPT });

  constructor(
    private readonly scan: (file: ByteSource, path: string) => Promise<T>,
    private readonly prepare: (file: InputFile) => Promise<ByteSource> = asNarrowText,
  ) {}

  /** Calls `use` with the open file and a scan of that very file. */
  with<R>(path: string, use: (scan: Scan<T>, file: ByteSource) => Promise<R> | R, signal?: AbortSignal): Promise<R> {
    return withFile(
      path,
      async (file) => {
        const source = await this.prepare(file);
        let known = this.scans.get(path);
        if (known?.stamp !== file.stamp) {
          known = { header: await this.scan(source, path), headerBytes: file.bytesRead, stamp: file.stamp };
          this.scans.set(path, known);
        }
        return use(known, source);
      },
      signal,
    );
  }
}
