import type { Span } from '../../mesh/ghosts.ts';
import { NODE_COUNTS } from '../dataset/cells.ts';
import type { StoredArray } from '../dataset/piece.ts';
import type { ByteSource } from '../io/input-file.ts';

const TYPES_AT_ONCE = 2 ** 20;

/** How many numbers these cells take, or NaN if their types do not tell. */
function lengthOf(types: Uint8Array): number {
  let length = 0;
  for (let cell = 0; cell < types.length; cell++)
    length += NODE_COUNTS[types[cell]] > 0 ? 1 + NODE_COUNTS[types[cell]] : Number.NaN;
  return length;
}

function fits(numbers: Uint32Array, types: Uint8Array | undefined, width: number): boolean {
  for (let at = 0, cell = 0; at < numbers.length; at += 1 + numbers[at], cell++) {
    if (numbers[at] !== (types ? NODE_COUNTS[types[cell]] : width - 1)) return false;
  }
  return true;
}

/**
 * Finds runs in a list that has no offsets, only each cell's length ahead of its nodes. The place of a run is a guess,
 * from the mean length or else from the types. It holds once every run has found the lengths that the guess expects.
 */
export class StreamRuns {
  private readonly meanLength: number;
  /** Where some cells start, by their numbers. */
  private readonly starts = new Map([[0, 0]]);

  constructor(
    private readonly stream: StoredArray,
    private readonly length: number,
    count: number,
  ) {
    this.meanLength = length / count;
  }

  /** The run's part of the list. Undefined if it cannot be found. */
  async read(file: ByteSource, [first, end]: Span, types?: StoredArray): Promise<Uint32Array | undefined> {
    const even = Number.isInteger(this.meanLength);
    const startOf = async (cell: number): Promise<number> =>
      even ? cell * this.meanLength : types ? this.startByTypes(file, types, cell) : Number.NaN;
    const [from, to] = [await startOf(first), await startOf(end)];
    if (!(to <= this.length)) return undefined;
    const numbers = await this.stream.read(file, from, to - from, Uint32Array);
    const own = even ? undefined : await types?.read(file, first, end - first, Uint8Array);
    return fits(numbers, own, this.meanLength) ? numbers : undefined;
  }

  private async startByTypes(file: ByteSource, types: StoredArray, cell: number): Promise<number> {
    const known = [...this.starts.keys()].reduce((nearest, at) => (at <= cell && at > nearest ? at : nearest));
    let start = this.starts.get(known) as number;
    for (let first = known; first < cell && start >= 0; first += TYPES_AT_ONCE) {
      start += lengthOf(await types.read(file, first, Math.min(TYPES_AT_ONCE, cell - first), Uint8Array));
    }
    this.starts.set(cell, start);
    return start;
  }
}
