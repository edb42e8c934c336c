import { existsSync, readFileSync } from 'node:fs';

/** The build puts the module beside the server's code. */
const file = new URL('kernels.wasm', import.meta.url);
const wasm = existsSync(file) ? new Uint8Array(readFileSync(file)) : undefined;

/** Absent in unbuilt source and on a processor without SIMD, where the plain paths do the work. */
export const builtKernels = wasm && WebAssembly.validate(wasm) ? new WebAssembly.Module(wasm) : undefined;

/** Each user of the kernels has an instance, and so a memory, of its own. */
export function instantiate<Exports>(module: WebAssembly.Module): Exports & { memory: WebAssembly.Memory } {
  return new WebAssembly.Instance(module).exports as Exports & { memory: WebAssembly.Memory };
}

export const fitsSingle = (values: ArrayBufferView & { BYTES_PER_ELEMENT: number }): boolean =>
  values instanceof Float32Array || values.BYTES_PER_ELEMENT <= 2;
