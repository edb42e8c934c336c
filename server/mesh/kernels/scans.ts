import { existsSync, readFileSync } from 'node:fs';
import { plainScans, type Scans } from './plain.ts';
import { simdScans } from './simd.ts';

/** The build puts the module beside the server's code. Unbuilt source, and a processor without SIMD, go without. */
const file = new URL('kernels.wasm', import.meta.url);
const wasm = existsSync(file) ? new Uint8Array(readFileSync(file)) : undefined;

export const scans: Scans = wasm && WebAssembly.validate(wasm) ? simdScans(wasm) : plainScans;
