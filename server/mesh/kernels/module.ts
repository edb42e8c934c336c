import { builtKernels } from './built.ts';

export type Instance<Exports> = Exports & { memory: WebAssembly.Memory };

/** Each user of the kernels has an instance, and so a memory, of its own. */
export function instantiate<Exports>(module: WebAssembly.Module): Instance<Exports> {
  return new WebAssembly.Instance(module).exports as Instance<Exports>;
}

/** Makes a user of the built kernels when it is first needed. There is none where address space is too short for it. */
export function onDemand<User>(make: (module: WebAssembly.Module) => User): () => User | undefined {
  let made: { user?: User } | undefined;
  return () => {
    try {
      made ??= { user: builtKernels && make(builtKernels) };
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      made = {};
    }
    return made.user;
  };
}

/** One of the tables in tables.ts, which the build works out. */
export function tableIn(module: WebAssembly.Module, name: string): Uint8Array {
  return new Uint8Array(WebAssembly.Module.customSections(module, name)[0]);
}

const PAGE_BYTES = 2 ** 16;
/** Memory cannot shrink, so an instance that has grown past this is not used again. */
export const KEPT_BYTES = 256 * 2 ** 20;
/** Kernels read and write whole vectors, so they may go this far past a row or a list. */
const SPARE_BYTES = 64;

/** Growing makes all views of the memory empty. */
export function reserve(memory: WebAssembly.Memory, bytes: number): ArrayBuffer {
  const lacking = bytes - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
  return memory.buffer;
}

/** Where lists of these sizes start when laid one after another, and then where they end. */
export function layOut(first: number, ...sizes: number[]): number[] {
  const starts = [first];
  for (const bytes of sizes) starts.push(Math.ceil((starts[starts.length - 1] + bytes + SPARE_BYTES) / 64) * 64);
  return starts;
}

/** V8 copies out of shared memory a word at a time, while Node fills a buffer from another with `memcpy`. */
export function copyIn(memory: Buffer, at: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
  if (byteLength > 0) memory.fill(new Uint8Array(buffer, byteOffset, byteLength), at, at + byteLength);
}

export const fitsSingle = (values: ArrayBufferView & { BYTES_PER_ELEMENT: number }): boolean =>
  values instanceof Float32Array || values.BYTES_PER_ELEMENT <= 2;
