import type { NumericArray } from '../../../shared/values.ts';
import { type Instance, instantiate, layOut, onDemand, reserve, tableIn } from './module.ts';

type Exports = Record<'countWords' | 'listWords' | 'parseIntegers' | 'parseDecimals', (...given: number[]) => number>;

/** Text is copied into the module's memory in pieces that stay in the processor's cache. */
const PIECE_BYTES = 32 * 1024;
const SPACE = 32;
const POWERS_BYTES = 8192;
const [, TEXT_AT, LIST_AT, VALUES_AT, END] = layOut(
  0,
  POWERS_BYTES,
  PIECE_BYTES + 64,
  4 * PIECE_BYTES,
  4 * PIECE_BYTES,
);

function limitsOf(target: NumericArray): [least: number, most: number] {
  const signed = target instanceof Int8Array || target instanceof Int16Array || target instanceof Int32Array;
  const span = 2 ** (8 * target.BYTES_PER_ELEMENT - Number(signed));
  return [signed ? -span : 0, Math.min(span, 2 ** 31) - 1];
}

/** Counts and parses the words of a text, a piece at a time. */
export class TextKernel {
  private readonly kernel: Instance<Exports>;
  private readonly buffer: ArrayBuffer;
  private readonly bytes: Uint8Array;
  private readonly list: Uint32Array;
  private length = 0;

  constructor(module: WebAssembly.Module) {
    this.kernel = instantiate(module);
    this.buffer = reserve(this.kernel.memory, END);
    this.bytes = new Uint8Array(this.buffer);
    this.list = new Uint32Array(this.buffer, LIST_AT);
    this.bytes.set(tableIn(module, 'powers'));
  }

  /** Takes a piece of whole words from the start of the text, and returns its length: 0 if the first word is huge. */
  load(text: Uint8Array): number {
    let length = Math.min(text.length, PIECE_BYTES);
    while (length > 0 && length < text.length && text[length] > SPACE) length--;
    this.bytes.set(text.subarray(0, length), TEXT_AT);
    this.bytes.fill(SPACE, TEXT_AT + length, TEXT_AT + length + 64);
    this.length = length;
    return length;
  }

  countWords(): number {
    return this.kernel.countWords(TEXT_AT, TEXT_AT + this.length);
  }

  /** Counts them too. What follows is about the words so listed. */
  listWords(): number {
    return this.kernel.listWords(TEXT_AT, TEXT_AT + this.length, LIST_AT);
  }

  startOf(word: number): number {
    return this.list[2 * word] - TEXT_AT;
  }

  endOf(word: number): number {
    return this.list[2 * word + 1] - TEXT_AT;
  }

  /** Parses words into the target until one is unusual or does not fit, and returns how many it did. */
  parse(first: number, count: number, target: NumericArray, at: number): number {
    const { kernel, buffer } = this;
    const decimal = target instanceof Float32Array || target instanceof Float64Array;
    const done = decimal
      ? kernel.parseDecimals(LIST_AT + 8 * first, count, 0, VALUES_AT)
      : kernel.parseIntegers(LIST_AT + 8 * first, count, ...limitsOf(target), VALUES_AT);
    const Values = decimal ? Float64Array : target instanceof Uint32Array ? Uint32Array : Int32Array;
    if (done > 0) target.set(new Values(buffer, VALUES_AT, done), at);
    return done;
  }
}

export const builtTextKernel = onDemand((module) => new TextKernel(module));
