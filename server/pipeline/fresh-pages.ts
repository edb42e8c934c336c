/// <reference lib="es2024.arraybuffer" />

const PROBE_BYTES = 2 ** 19;
const PAGE_BYTES = 4096;

let msPerByte: number | undefined;

/** How long the first write to so much new memory takes, in ms. It is five times as long on some virtual machines. */
export function freshPageTime(bytes: number): number {
  if (msPerByte === undefined) {
    // A buffer that can grow comes straight from the system, and never from memory that was used before.
    const probe = new Uint8Array(new ArrayBuffer(PROBE_BYTES, { maxByteLength: PROBE_BYTES }));
    const start = performance.now();
    for (let at = 0; at < PROBE_BYTES; at += PAGE_BYTES) probe[at] = 1;
    msPerByte = (performance.now() - start) / PROBE_BYTES;
  }
  return bytes * msPerByte;
}
