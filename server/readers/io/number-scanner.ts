import type { NumericArray } from '../../../shared/values.ts';
import { builtTextKernel, type TextKernel } from '../../mesh/kernels/text.ts';
import { EXACT_POWERS, scaleDecimal } from './decimal.ts';
import { quote } from './failures.ts';

/** Fewer numbers than this, such as one row of a table, are not worth a copy into the kernel. */
const MANY = 256;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const DECIMAL = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[edq]([+-]?\d+))?$/i;
/** Fortran leaves out the letter when an exponent has three digits. */
const BARE_EXPONENT = /^([+-]?\d*\.\d+)([+-]\d{3})$/;

/** One number as C, Fortran or Windows print it, or undefined. */
export function parseNumber(text: string): number | undefined {
  if (text.length > 1100) return undefined;
  const parts = DECIMAL.exec(text) ?? BARE_EXPONENT.exec(text);
  if (parts) return Number(`${parts[1]}e${parts[2] ?? 0}`);
  if (/^[+-]?(?:[qs]?nan[qs]?(?:\(\w*\))?|1\.#(?:ind|[qs]nan)\d*(?:e\+0+)?)$/i.test(text)) return Number.NaN;
  if (/^[+-]?(?:inf(?:inity)?|1\.#inf\d*(?:e\+0+)?)$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  return undefined;
}

export function requireNumber(text: string): number {
  const value = parseNumber(text);
  if (value === undefined) throw new Error(`${quote(text)} stands where a number should`);
  return value;
}

/** Every number in a short text, apart by white space. */
export function parseNumbers(text: string): number[] {
  return text.split(/\s+/).filter(Boolean).map(requireNumber);
}

export function parseCount(text: string | undefined, what: string): number {
  const value = parseNumber(text?.trim() ?? '');
  if (value !== undefined && Number.isSafeInteger(value) && value >= 0) return value;
  throw new Error(text === undefined ? `${what} is missing` : `${what} is ${quote(text)}, which is not a count`);
}

/** Reads numbers apart by white space straight from bytes, correctly rounded and with no string for each. */
export class NumberScanner {
  constructor(
    readonly bytes: Buffer,
    public position = 0,
    public end = bytes.length,
    private readonly kernel: () => TextKernel | undefined = builtTextKernel,
  ) {}

  /** Fills `target` from `first` up to `last` or the end of the text, and returns the index after the last filled. */
  fill(target: NumericArray, first = 0, last = target.length): number {
    const kernel = Math.min(last - first, this.end - this.position) >= MANY ? this.kernel() : undefined;
    let index = first;
    while (kernel && index < last) {
      const start = this.position;
      const length = kernel.load(this.bytes.subarray(start, this.end));
      if (length === 0) break;
      const words = kernel.listWords();
      const wanted = Math.min(words, last - index);
      for (let word = 0; word < wanted; ) {
        const done = kernel.parse(word, wanted - word, target, index);
        [word, index] = [word + done, index + done];
        if (word === wanted) break;
        this.position = start + kernel.startOf(word++);
        index = this.fillPlainly(target, index, index + 1);
      }
      this.position = start + (index === last ? kernel.endOf(wanted - 1) : length);
    }
    return this.fillPlainly(target, index, last);
  }

  private fillPlainly(target: NumericArray, first: number, last: number): number {
    const { bytes, end } = this;
    const whole = !(target instanceof Float32Array || target instanceof Float64Array);
    let at = this.position;
    let index = first;
    for (; index < last; index++) {
      while (at < end && bytes[at] <= SPACE) at++;
      if (at >= end) break;
      const start = at;
      const negative = bytes[at] === MINUS;
      if (negative || bytes[at] === PLUS) at++;
      let head = 0;
      let tail = 0;
      let tailDigits = 0;
      let digits = 0;
      let digitsBeforePoint = -1;
      for (; at < end; at++) {
        const digit = bytes[at] - ZERO;
        if (digit >>> 0 <= 9) {
          digits++;
          if (head < 9e14) head = head * 10 + digit;
          else {
            tail = tail * 10 + digit;
            tailDigits++;
          }
        } else if (digit === POINT - ZERO && digitsBeforePoint < 0) digitsBeforePoint = digits;
        else break;
      }
      let exponent = digitsBeforePoint < 0 ? 0 : digitsBeforePoint - digits;
      // The mask accepts d, D, e and E.
      if (at < end && (bytes[at] | 0x21) === 0x65) {
        const sign = ++at < end ? bytes[at] : 0;
        if (sign === MINUS || sign === PLUS) at++;
        const from = at;
        let power = 0;
        for (; at < end && at < from + 4 && (bytes[at] - ZERO) >>> 0 <= 9; at++) power = power * 10 + bytes[at] - ZERO;
        exponent += sign === MINUS ? -power : power;
        if (at === from) digits = 0;
      }
      let value = Number.NaN;
      if (digits > 0 && tailDigits <= 15 && (at >= end || bytes[at] <= SPACE)) {
        if (tailDigits > 0 || exponent < -22 || exponent > 22) value = scaleDecimal(head, tail, tailDigits, exponent);
        else value = exponent < 0 ? head / EXACT_POWERS[-exponent] : head * EXACT_POWERS[exponent];
        if (negative) value = -value;
      }
      if (Number.isNaN(value)) {
        while (at < end && bytes[at] > SPACE) at++;
        value = requireNumber(bytes.toString('latin1', start, at));
      }
      target[index] = value;
      if (whole && target[index] !== value) throw new Error(`${value} does not fit the array's integer type`);
    }
    this.position = at;
    return index;
  }

  /** Passes over up to `count` words and returns how many there were. */
  skip(count: number): number {
    const { bytes, end } = this;
    const kernel = Math.min(count, end - this.position) >= MANY ? this.kernel() : undefined;
    let at = this.position;
    let found = 0;
    while (kernel) {
      const length = kernel.load(bytes.subarray(at, end));
      const words = kernel.countWords();
      if (length === 0 || found + words >= count) break;
      found += words;
      at += length;
    }
    let previous = 0;
    for (; at < end; at++) {
      const solid = bytes[at] > SPACE ? 1 : 0;
      if (found === count && !(solid && previous)) break;
      found += solid & ~previous;
      previous = solid;
    }
    this.position = at;
    return found;
  }
}
