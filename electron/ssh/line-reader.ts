import type { Readable } from 'node:stream';

const KEPT_BYTES = 16 * 1024;

/** Reads a stream up to an expected line, leaving what follows in the stream. */
export class LineReader {
  private pending: Buffer = Buffer.alloc(0);

  constructor(private readonly stream: Readable) {}

  /** What has been passed over since the last expected line. */
  get skipped(): string {
    return this.pending.toString();
  }

  /** Resolves with the rest of the line that holds the marker and the text before it. Waits for ever if none comes. */
  until(marker: string): Promise<{ before: string; rest: string }> {
    return new Promise((resolve) => {
      const onReadable = (): void => {
        for (let chunk: Buffer | null = this.stream.read(); chunk; chunk = this.stream.read()) {
          const text = Buffer.concat([this.pending, chunk]);
          const start = text.indexOf(marker);
          const end = start < 0 ? -1 : text.indexOf('\n', start);
          if (end < 0) {
            this.pending = text.subarray(-KEPT_BYTES);
            continue;
          }
          this.stream.off('readable', onReadable);
          this.pending = Buffer.alloc(0);
          if (end + 1 < text.length) this.stream.unshift(text.subarray(end + 1));
          resolve({ before: text.toString('utf8', 0, start), rest: text.toString('utf8', start + marker.length, end) });
          return;
        }
      };
      this.stream.on('readable', onReadable);
      onReadable();
    });
  }
}
