import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

type Collect = (options?: { type: 'minor' }) => void;

let collect: Collect | undefined;

/** Collects this thread's young objects, or all of them. */
export function collectGarbage(which: 'young' | 'all'): void {
  // The flag is set only for the moment, since V8 refuses cached code while any flag differs.
  // Another thread may clear it at the wrong time, and then the next call tries again.
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('globalThis.gc');
    setFlagsFromString('--no-expose-gc');
  }
  if (which === 'young') collect?.({ type: 'minor' });
  else collect?.();
}
