/*
 * Indices and whole numbers as one byte each, of which few values are common, and some bits that are as good as
 * random. The bytes are then left to deflate.
 */

export interface Stream {
  tokens: Uint8Array;
  bits: Uint16Array;
}

class BitWriter {
  private readonly words: Uint16Array;
  private length = 0;
  private pending = 0;
  private pendingBits = 0;

  constructor(numbers: number) {
    this.words = new Uint16Array(numbers * 2 + 1);
  }

  /** Writes all but the leading 1 of a number, and returns how many bits it has. */
  write(number: number): number {
    const size = 32 - Math.clz32(number);
    if (size > 17) {
      this.put(number, 16);
      this.put(number >>> 16, size - 17);
    } else if (size > 1) {
      this.put(number, size - 1);
    }
    return size;
  }

  finish(): Uint16Array {
    this.words[this.length] = this.pending;
    return this.words.subarray(0, this.length + 1);
  }

  private put(bits: number, count: number): void {
    this.pending |= (bits & ((1 << count) - 1)) << this.pendingBits;
    this.pendingBits += count;
    this.words[this.length] = this.pending;
    const full = this.pendingBits >> 4;
    this.length += full;
    this.pending >>>= full << 4;
    this.pendingBits &= 15;
  }
}

class BitReader {
  private position = 0;

  constructor(private readonly words: Uint16Array) {}

  read(size: number): number {
    if (size <= 1) return size;
    const rest = size > 17 ? this.take(16) | (this.take(size - 17) << 16) : this.take(size - 1);
    return rest | (1 << (size - 1));
  }

  private take(count: number): number {
    const { words, position } = this;
    const word = position >>> 4;
    this.position += count;
    const pair = words[word] | (word + 1 < words.length ? words[word + 1] << 16 : 0);
    return (pair >>> (position & 15)) & ((1 << count) - 1);
  }
}

/** Each number as its difference from an earlier one: its parent, or else the one before. */
export function encodeNumbers(numbers: Int32Array, parents?: Uint32Array): Stream {
  const tokens = new Uint8Array(numbers.length);
  const writer = new BitWriter(numbers.length);
  for (let at = 0; at < numbers.length; at++) {
    const step = (numbers[at] - (at === 0 ? 0 : numbers[parents ? parents[at] : at - 1])) | 0;
    tokens[at] = writer.write((step << 1) ^ (step >> 31));
  }
  return { tokens, bits: writer.finish() };
}

export function decodeNumbers({ tokens, bits }: Stream, parents?: Uint32Array): Int32Array {
  const numbers = new Int32Array(tokens.length);
  const reader = new BitReader(bits);
  for (let at = 0; at < tokens.length; at++) {
    const folded = reader.read(tokens[at]);
    numbers[at] = ((folded >>> 1) ^ -(folded & 1)) + (at === 0 ? 0 : numbers[parents ? parents[at] : at - 1]);
  }
  return numbers;
}

/*
 * An index's token is 0 for the next new point; up to RECENT for a repeat of an index so many places back; then
 * a small step along one of two trails, which follow the row and the layer before; then how far back it is.
 */
const RECENT = 24;
const REACH = 48;
const TRAIL_TOKENS = 2 * REACH;
const FIRST_TRAIL = RECENT + 1;
const FAR = FIRST_TRAIL + 2 * TRAIL_TOKENS;

/** Undefined unless the points are numbered in the order of their first use, and all are used. */
export function encodeIndices(indices: Uint32Array, points: number): Stream | undefined {
  const tokens = new Uint8Array(indices.length);
  const writer = new BitWriter(indices.length);
  const lastUse = new Int32Array(points);
  let next = 0;
  let near = 0;
  let far = 0;
  for (let at = 0; at < indices.length; at++) {
    const index = indices[at] | 0;
    if (index >= next) {
      if (index > next || ++next > points) return undefined;
    } else if (at - lastUse[index] <= RECENT) {
      tokens[at] = at - lastUse[index];
    } else if ((index - far + REACH) >>> 0 < TRAIL_TOKENS) {
      tokens[at] = FIRST_TRAIL + TRAIL_TOKENS + index - far + REACH;
      far = index;
    } else if ((index - near + REACH) >>> 0 < TRAIL_TOKENS) {
      tokens[at] = FIRST_TRAIL + index - near + REACH;
      near = index;
    } else {
      tokens[at] = FAR + writer.write(next - index);
      if (isNearer(index, next, far)) near = index;
      else far = index;
    }
    lastUse[index] = at;
  }
  return next === points ? { tokens, bits: writer.finish() } : undefined;
}

const isNearer = (index: number, next: number, far: number): boolean => (next - index) * 4 < next - far;

export function decodeIndices({ tokens, bits }: Stream): Uint32Array {
  const indices = new Uint32Array(tokens.length);
  const reader = new BitReader(bits);
  let next = 0;
  let near = 0;
  let far = 0;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    if (token === 0) {
      indices[at] = next++;
    } else if (token <= RECENT) {
      indices[at] = indices[at - token];
    } else if (token < FIRST_TRAIL + TRAIL_TOKENS) {
      indices[at] = near += token - FIRST_TRAIL - REACH;
    } else if (token < FAR) {
      indices[at] = far += token - FIRST_TRAIL - TRAIL_TOKENS - REACH;
    } else {
      const index = next - reader.read(token - FAR);
      if (isNearer(index, next, far)) near = index;
      else far = index;
      indices[at] = index;
    }
  }
  return indices;
}

/** A point's parent is the index before its first use, which is usually a neighbour. */
export function parentsOf(indices: Uint32Array, points: number): Uint32Array {
  const parents = new Uint32Array(points + 1);
  for (let at = 1, next = 1; at < indices.length; at++) {
    parents[next] = indices[at - 1];
    next += +(indices[at] === next);
  }
  return parents;
}
