import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { collectGarbage } from '../threads/collector.ts';

const WORTH_BYTES = 4 * 2 ** 20;
/** The C library hands freed memory back to the system unless it has once freed a block this large. */
const LARGEST_REUSED_BYTES = 31 * 2 ** 20;

let prepared = false;
let bytesBefore = Infinity;

const arrayBytes = (): number => getHeapStatistics().external_memory;

/** Not at the start, since V8 refuses cached code once a flag has changed. */
function prepare(): void {
  prepared = true;
  // A few large arrays outweigh a thread's small heap, and each would set off a marking of all of it.
  setFlagsFromString('--no-incremental-marking');
  new ArrayBuffer(LARGEST_REUSED_BYTES);
}

/**
 * Frees the arrays that the last part left, so that the next is given their pages. Fresh pages cost more than the
 * work on them, and V8 on its own would let the arrays grow old and then collect the whole heap.
 */
export function freeArrays(): void {
  if (arrayBytes() - bytesBefore > WORTH_BYTES) {
    if (!prepared) prepare();
    // One collection leaves the freeing to another thread, and the next waits for that.
    collectGarbage('young');
    collectGarbage('young');
    bytesBefore = Infinity;
  }
  bytesBefore = Math.min(bytesBefore, arrayBytes());
}
