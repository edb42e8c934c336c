import type { Range } from '../../../shared/values.ts';
import { copyIn, type Instance, instantiate, layOut, onDemand, reserve } from './module.ts';

/** Indices are copied into the module's memory in runs that stay in the processor's cache. */
const RUN = 8 * 1024;
/** Kernels take eight at a time, so a run is filled up with its last. */
const RUN_BYTES = (RUN + 8) * 4;
/** A larger table falls out of the processor's cache, and is then slower than counting bits. */
const MOST_TABLE_BYTES = 2 ** 23;

type Exports = Record<
  | 'greatestIndex'
  | 'leastIndex'
  | 'risesBy'
  | 'markIndices'
  | 'packMarks'
  | 'tabulatePlaces'
  | 'lookUpIndices'
  | 'narrowIndices',
  (...given: number[]) => number
>;

/** Quick passes over the long lists that describe a mesh's cells. */
export class IndexKernel {
  private readonly kernel: Instance<Exports>;
  private run: Uint32Array;

  constructor(module: WebAssembly.Module) {
    this.kernel = instantiate(module);
    this.run = new Uint32Array(this.kernel.memory.buffer);
  }

  allBelow(list: Uint32Array, limit: number): boolean {
    for (let first = 0; first < list.length; first += RUN) {
      if (this.kernel.greatestIndex(this.load(list, first)) >>> 0 >= limit) return false;
    }
    return true;
  }

  range(list: Uint32Array): Range | undefined {
    const range: Range = [Infinity, -Infinity];
    for (let first = 0; first < list.length; first += RUN) {
      const count = this.load(list, first);
      range[0] = Math.min(range[0], this.kernel.leastIndex(count) >>> 0);
      range[1] = Math.max(range[1], this.kernel.greatestIndex(count) >>> 0);
    }
    return list.length > 0 ? range : undefined;
  }

  risesBy(list: Uint32Array, step: number): boolean {
    for (let first = 0; first < list.length; first += RUN) {
      const part = list.subarray(first, first + RUN + 1);
      this.run.set(part);
      if (!this.kernel.risesBy(part.length, step)) return false;
    }
    return true;
  }

  /** Copies the low word of each pair. False unless all the high words are 0. */
  narrow(pairs: Uint32Array, target: Uint32Array): boolean {
    const bytes = Buffer.from(target.buffer, target.byteOffset, target.byteLength);
    for (let first = 0; first < pairs.length; first += RUN) {
      const part = pairs.subarray(first, first + RUN);
      this.run.set(part);
      this.run.fill(0, part.length, part.length + 8);
      if (!this.kernel.narrowIndices(Math.ceil(part.length / 8) * 4)) return false;
      copyIn(bytes, first * 2, this.run.subarray(0, part.length / 2));
    }
    return true;
  }

  /** Sets the bit of each number, counted from `least`. False if there are too many bits. */
  mark(list: Uint32Array, least: number, bits: Int32Array): boolean {
    const [bitsAt, tableAt] = this.loadBits(bits, 1) ?? [];
    if (bitsAt === undefined || tableAt === undefined) return false;
    this.run.fill(0, tableAt / 4, tableAt / 4 + bits.length * 8);
    for (let first = 0; first < list.length; first += RUN)
      this.kernel.markIndices(this.load(list, first), tableAt - least);
    this.kernel.packMarks(tableAt, bitsAt, bits.length);
    bits.set(new Int32Array(this.run.buffer, bitsAt, bits.length));
    return true;
  }

  /** Writes over each number how many bits are set before its own. False if there are too many bits. */
  toPlaces(list: Uint32Array, least: number, bits: Int32Array): boolean {
    const [bitsAt, tableAt] = this.loadBits(bits, 4) ?? [];
    if (bitsAt === undefined || tableAt === undefined) return false;
    this.kernel.tabulatePlaces(bitsAt, bits.length, tableAt);
    for (let first = 0; first < list.length; first += RUN) {
      this.kernel.lookUpIndices(this.load(list, first), tableAt - 4 * least);
      list.set(this.run.subarray(0, Math.min(RUN, list.length - first)), first);
    }
    return true;
  }

  /** Gives how many are now at the start of memory. */
  private load(list: Uint32Array, first: number): number {
    const part = list.subarray(first, first + RUN);
    const count = Math.ceil(part.length / 8) * 8;
    this.run.set(part);
    if (count > part.length) this.run.fill(part[part.length - 1], part.length, count);
    return count;
  }

  /** Gives where the bits are, and where there is room for a table with so many bytes to each. */
  private loadBits(bits: Int32Array, bytesPerBit: number): number[] | undefined {
    const tableBytes = bits.length * 32 * bytesPerBit;
    if (tableBytes > MOST_TABLE_BYTES) return undefined;
    const [, bitsAt, tableAt, end] = layOut(0, RUN_BYTES, bits.byteLength, tableBytes);
    this.run = new Uint32Array(reserve(this.kernel.memory, end));
    new Int32Array(this.run.buffer).set(bits, bitsAt / 4);
    return [bitsAt, tableAt];
  }
}

export const builtIndexKernel = onDemand((module) => new IndexKernel(module));
