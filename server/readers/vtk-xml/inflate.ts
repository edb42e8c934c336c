import { constants, createInflate, type Inflate, inflate, inflateSync, type ZlibOptions } from 'node:zlib';

/** From this size a block is worth a trip to the thread pool, where several are inflated at once. */
export const POOLED_BYTES = 256 * 1024;

/** The parts of a zlib stream that Node does not document, though libraries such as pngjs rely on them. */
interface InflaterInternals {
  _writeState?: Uint32Array;
  _handle?: {
    onerror(): void;
    reset(): void;
    writeSync(
      flush: number,
      from: Uint8Array,
      at: number,
      length: number,
      to: Uint8Array,
      toAt: number,
      room: number,
    ): void;
  };
}

let reused: (Inflate & InflaterInternals) | undefined;
let failed = false;

/**
 * VTK writes blocks of 32 KB, for which making a stream costs more than inflating. This keeps one, and inflates
 * straight into the target. False if the block is not plainly right or this Node has no such internals.
 */
function inflateInPlace(packed: Uint8Array, target: Uint8Array): boolean {
  reused ??= createInflate();
  const { _handle: handle, _writeState: left } = reused;
  if (!handle?.writeSync || !left) return false;
  failed = false;
  handle.onerror = () => {
    failed = true;
  };
  handle.reset();
  handle.writeSync(constants.Z_FINISH, packed, 0, packed.length, target, 0, target.length);
  // A stream that stops short of its end is an error, unless the target is full; then input is left over.
  return !failed && left[0] === 0 && left[1] === 0;
}

const optionsFor = ({ length }: Uint8Array): ZlibOptions => ({
  chunkSize: Math.min(Math.max(length + 1, 64), 2 ** 26),
  maxOutputLength: length,
});

function accept(bytes: Uint8Array, target: Uint8Array): void {
  if (bytes.length !== target.length) throw new Error('too short');
  target.set(bytes);
}

/** Fills the target, or fails. Never inflates more than the target holds. */
export function inflateNow(packed: Uint8Array, target: Uint8Array): void {
  if (!inflateInPlace(packed, target)) accept(inflateSync(packed, optionsFor(target)), target);
}

export function inflateBlock(packed: Uint8Array, target: Uint8Array): Promise<void> | void {
  if (target.length < POOLED_BYTES) return inflateNow(packed, target);
  return new Promise<Uint8Array>((resolve, reject) =>
    inflate(packed, optionsFor(target), (error, bytes) => (error ? reject(error) : resolve(bytes))),
  ).then((bytes) => accept(bytes, target));
}
