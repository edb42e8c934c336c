import { existsSync, readFileSync } from 'node:fs';

/** The build puts the module beside the server's code. */
const file = new URL('kernels.wasm', import.meta.url);
const wasm = existsSync(file) ? new Uint8Array(readFileSync(file)) : undefined;

/** Absent in unbuilt source and on a processor without SIMD, where the plain paths do the work. */
export const builtKernels = wasm && WebAssembly.validate(wasm) ? new WebAssembly.Module(wasm) : undefined;
