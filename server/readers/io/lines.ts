import type { NumericArray } from '../../../shared/values.ts';
import { type ArrayType, allocate } from './binary.ts';
import type { ByteSource } from './input-file.ts';
import { NumberScanner } from './number-scanner.ts';
import { lineEnd, TextCursor, textOf } from './text-cursor.ts';

/** The line being visited. Scanning it moves `position` towards `end`. */
export class Line extends NumberScanner {
  /** Counted from 1. */
  number = 0;
  /** Where `bytes` starts in the file. */
  base = 0;

  get text(): string {
    return textOf(this.bytes, this.position, this.end).trim();
  }

  /** The next byte that is not white space, or undefined at the end. */
  peek(): number | undefined {
    while (this.position < this.end && this.bytes[this.position] <= 32) this.position++;
    return this.position < this.end ? this.bytes[this.position] : undefined;
  }

  word(): string {
    this.peek();
    const start = this.position;
    while (this.position < this.end && this.bytes[this.position] > 32) this.position++;
    return this.bytes.toString('latin1', start, this.position);
  }
}

/** Visits the lines that are not blank, until `visit` returns false. Its errors get the line's number. */
export async function forEachLine(file: ByteSource, visit: (line: Line) => unknown, firstNumber = 1): Promise<void> {
  const cursor = new TextCursor(file);
  let number = firstNumber;
  let afterReturn = false;
  while (!cursor.atEnd) {
    const base = cursor.position;
    const bytes = await cursor.lines();
    const line = new Line(bytes);
    line.base = base;
    try {
      for (let start = 0, end = 0; start < bytes.length; start = end + 1) {
        end = lineEnd(bytes, start);
        line.position = start;
        line.end = end;
        line.number = number;
        if (!(afterReturn && end === start && bytes[end] === 10)) number++;
        afterReturn = bytes[end] === 13;
        if (end > start && bytes[start] === 0) throw new Error('there is binary data where text should be');
        if (line.peek() !== undefined) {
          line.position = start;
          if (visit(line) === false) return;
        }
      }
    } catch (error) {
      throw new Error(`${(error as Error).message}, on line ${line.number}`);
    }
  }
}

/** A typed array for values whose number is not known beforehand. */
export class GrowingArray<T extends NumericArray> {
  length = 0;
  private storage: T;

  constructor(private readonly type: ArrayType<T>) {
    this.storage = new type(256);
  }

  push(value: number): void {
    if (this.length === this.storage.length) {
      const larger = allocate(this.type, 2 * this.length);
      larger.set(this.storage);
      this.storage = larger;
    }
    this.storage[this.length++] = value;
  }

  finish(): T {
    return this.storage.slice(0, this.length) as T;
  }
}
