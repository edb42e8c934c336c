import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const WORTH_BYTES = 4 * 2 ** 20;
/** The C library hands freed memory back to the system unless it has once freed a block this large. */
const LARGEST_REUSED_BYTES = 31 * 2 ** 20;

type Collect = (options: { type: 'minor' }) => void;

let collect: Collect | undefined;
let bytesBefore = 0;

const arrayBytes = (): number => getHeapStatistics().external_memory;

/** The flag is set only for the moment, since V8 refuses cached code while any flag differs. */
function collector(): Collect {
  new ArrayBuffer(LARGEST_REUSED_BYTES);
  setFlagsFromString('--expose-gc');
  const found: Collect | undefined = runInNewContext('globalThis.gc');
  setFlagsFromString('--no-expose-gc');
  return found as Collect;
}

/**
 * Frees the arrays that the last part left, so that the next is given their pages. Fresh pages cost more than the
 * work on them, and V8 on its own would let the arrays grow old and then collect the whole heap.
 */
export function freeArrays(): void {
  if (arrayBytes() - bytesBefore > WORTH_BYTES) {
    // Another thread may have cleared the flag at the wrong moment. The next call tries again.
    collect ??= collector();
    collect?.({ type: 'minor' });
    bytesBefore = Infinity;
  }
  bytesBefore = Math.min(bytesBefore, arrayBytes());
}
