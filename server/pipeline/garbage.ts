import { getHeapStatistics } from 'node:v8';
import { collectGarbage } from '../threads/collector.ts';

const WORTH_BYTES = 4 * 2 ** 20;
/** The C library hands freed memory back to the system unless it has once freed a block this large. */
const LARGEST_REUSED_BYTES = 31 * 2 ** 20;

let primed = false;
let bytesBefore = 0;

const arrayBytes = (): number => getHeapStatistics().external_memory;

/**
 * Frees the arrays that the last part left, so that the next is given their pages. Fresh pages cost more than the
 * work on them, and V8 on its own would let the arrays grow old and then collect the whole heap.
 */
export function freeArrays(): void {
  if (arrayBytes() - bytesBefore > WORTH_BYTES) {
    if (!primed) new ArrayBuffer(LARGEST_REUSED_BYTES);
    primed = true;
    collectGarbage('young');
    bytesBefore = Infinity;
  }
  bytesBefore = Math.min(bytesBefore, arrayBytes());
}
