import { instantiate, onDemand } from './module.ts';

/** Indices are copied into the module's memory in runs that stay in the processor's cache. */
const RUN = 8 * 1024;

/** Quick checks of the long lists that describe a mesh's cells. */
export class IndexKernel {
  private readonly kernel: Record<'greatestIndex' | 'risesBy', (...given: number[]) => number>;
  private readonly run: Uint32Array;

  constructor(module: WebAssembly.Module) {
    const kernel = instantiate<IndexKernel['kernel']>(module);
    this.kernel = kernel;
    this.run = new Uint32Array(kernel.memory.buffer);
  }

  allBelow(list: Uint32Array, limit: number): boolean {
    for (let first = 0; first < list.length; first += RUN) {
      const part = list.subarray(first, first + RUN);
      this.run.set(part);
      this.run.fill(0, part.length, part.length + 8);
      if (this.kernel.greatestIndex(part.length) >>> 0 >= limit) return false;
    }
    return true;
  }

  risesBy(list: Uint32Array, step: number): boolean {
    for (let first = 0; first < list.length; first += RUN) {
      const part = list.subarray(first, first + RUN + 1);
      this.run.set(part);
      if (!this.kernel.risesBy(part.length, step)) return false;
    }
    return true;
  }
}

export const builtIndexKernel = onDemand((module) => new IndexKernel(module));
