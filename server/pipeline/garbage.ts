import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { collectGarbage } from '../threads/collector.ts';

const WORTH_BYTES = 4 * 2 ** 20;
/** The C library hands freed memory back to the system unless it has once freed a block this large. */
const LARGEST_REUSED_BYTES = 31 * 2 ** 20;
/** A full collection takes time in proportion to the heap, so it waits for at least twice that too. */
const WORTH_ALL_BYTES = 16 * 2 ** 20;

let droppedBytes = 0;
let prepared = false;
/** In bytes, since the last collection of each. */
const least = { arrays: Infinity, heap: Infinity };

/** Not at the start, since V8 refuses cached code once a flag has changed. */
function prepare(): void {
  prepared = true;
  // A few large arrays outweigh a thread's small heap, and each would set off a marking of all of it.
  // Other threads may be collecting at this moment, so only a number may change, never the way that V8 collects.
  setFlagsFromString('--heap-growing-percent=600');
  new ArrayBuffer(LARGEST_REUSED_BYTES);
}

/** Tells of arrays that a cache or a long step has let go, which are too old for a quick collection. */
export function noteDropped(bytes: number): void {
  droppedBytes += bytes;
}

/**
 * Frees the arrays that the last part or request left, so that the next is given their pages. Fresh pages cost more than the
 * work on them, and V8 on its own would let the arrays grow old and then collect the whole heap.
 */
export function freeGarbage(): void {
  let now = getHeapStatistics();
  const large = now.external_memory - least.arrays > WORTH_BYTES;
  // V8 has been told to be patient, so the heap's own garbage is watched here.
  const all = droppedBytes > Math.max(WORTH_ALL_BYTES, 2 * now.used_heap_size) || now.used_heap_size > 2 * least.heap;
  if (large && !prepared) prepare();
  if (large || all) {
    // One collection leaves the freeing to another thread, and the next waits for that.
    collectGarbage(all ? 'all' : 'young');
    collectGarbage('young');
    now = getHeapStatistics();
    least.arrays = now.external_memory;
  }
  if (all) [droppedBytes, least.heap] = [0, now.used_heap_size];
  least.arrays = Math.min(least.arrays, now.external_memory);
  least.heap = Math.min(least.heap, now.used_heap_size);
}
