import { decodeText } from '../../../shared/text.ts';
import type { NumericArray } from '../../../shared/values.ts';
import { type ArrayType, allocate } from './binary.ts';
import { truncated } from './failures.ts';
import type { ByteSource } from './input-file.ts';
import { NumberScanner } from './number-scanner.ts';

const FIRST_WINDOW_BYTES = 16 * 1024;
const MAX_WINDOW_BYTES = 2 ** 20;
const LINE_FEED = 10;
const RETURN = 13;

/** Moves through text of any size, which may have binary stretches, holding one window of it. */
export class TextCursor {
  private window: Buffer = Buffer.alloc(0);
  private storage: Buffer = this.window;
  private windowStart = 0;

  constructor(
    readonly source: ByteSource,
    public position = 0,
  ) {}

  get atEnd(): boolean {
    return this.position >= this.source.size;
  }

  /**
   * The bytes from here on, up to the last one in the window that `isBreak` accepts or the end of the source.
   * They are valid until the next call.
   */
  async ahead(isBreak: (byte: number) => boolean): Promise<Buffer> {
    for (;;) {
      const offset = this.position - this.windowStart;
      const inside = offset >= 0 && offset <= this.window.length;
      if (inside) {
        if (this.windowStart + this.window.length >= this.source.size) return this.window.subarray(offset);
        let end = this.window.length;
        while (end > offset && !isBreak(this.window[end - 1])) end--;
        if (end > offset) return this.window.subarray(offset, end);
        if (end === 0 && this.window.length >= MAX_WINDOW_BYTES) {
          throw new Error(`a word, line or tag at byte ${this.position} is longer than the limit of 1 MB`);
        }
      }
      // Windows grow while reading is sequential, so that a header costs little and an array few calls.
      await this.load(Math.min(MAX_WINDOW_BYTES, Math.max(FIRST_WINDOW_BYTES, inside ? this.window.length * 4 : 0)));
    }
  }

  private async load(wanted: number): Promise<void> {
    this.windowStart = Math.min(this.position, this.source.size);
    this.position = this.windowStart;
    const length = Math.min(wanted, this.source.size - this.windowStart);
    if (this.storage.length < length) this.storage = Buffer.allocUnsafeSlow(length);
    this.window = this.storage.subarray(0, length);
    await this.source.readInto(this.window, this.windowStart);
  }

  /** Whole lines from here on, which are then behind the cursor. */
  async lines(): Promise<Buffer> {
    const bytes = await this.ahead(isLineEnd);
    this.position += bytes.length;
    return bytes;
  }

  /** The rest of the line, trimmed. A lone carriage return ends it too. */
  async line(): Promise<string> {
    const bytes = await this.ahead(isLineEnd);
    const end = lineEnd(bytes, 0);
    const text = textOf(bytes, 0, end).trim();
    this.position += Math.min(end + 1, bytes.length);
    if (bytes[end] === RETURN && (await this.ahead(() => true))[0] === LINE_FEED) this.position++;
    return text;
  }

  /** Stops at the next byte that is not white space; false if there is none. */
  async skipSpace(): Promise<boolean> {
    while (!this.atEnd) {
      const bytes = await this.ahead(() => true);
      const found = bytes.findIndex((byte) => byte > 32 || byte === 0);
      this.position += found < 0 ? bytes.length : found;
      if (found >= 0) return true;
    }
    return false;
  }

  /** Stops at the next such byte; false if there is none. */
  async skipTo(byte: number): Promise<boolean> {
    while (!this.atEnd) {
      const bytes = await this.ahead(() => true);
      const found = bytes.indexOf(byte);
      this.position += found < 0 ? bytes.length : found;
      if (found >= 0) return true;
    }
    return false;
  }

  /** Passes over up to `count` words and returns how many there were. */
  skipWords(count: number): Promise<number> {
    return this.scan(count, (scanner, done) => done + scanner.skip(count - done));
  }

  async numbers<T extends NumericArray>(type: ArrayType<T>, count: number): Promise<T> {
    if (2 * count - 1 > this.source.size - this.position) throw truncated(`there is no room for ${count} values`);
    const values = allocate(type, count);
    const found = await this.scan(count, (scanner, done) => scanner.fill(values, done));
    if (found < count) throw truncated(`${found} of ${count} values are there`);
    return values;
  }

  private async scan(count: number, step: (scanner: NumberScanner, done: number) => number): Promise<number> {
    let done = 0;
    while (done < count && !this.atEnd) {
      const scanner = new NumberScanner(await this.ahead((byte) => byte <= 32));
      done = step(scanner, done);
      this.position += scanner.position;
    }
    return done;
  }
}

function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}

export function lineEnd(bytes: Buffer, from: number): number {
  let end = from;
  while (end < bytes.length && !isLineEnd(bytes[end])) end++;
  return end;
}

/** UTF-8, or else Windows-1252. */
export function textOf(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end);
  return text.includes('\ufffd') ? decodeText(bytes.subarray(start, end)) : text;
}
