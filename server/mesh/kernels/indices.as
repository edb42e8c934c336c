// Passes over a run of node numbers, which is at the start of memory. Tables come after it.

/** The greatest of so many unsigned words. */
export function greatestIndex(count: i32): u32 {
  let a = i32x4.splat(0);
  let b = a;
  for (let at: usize = 0, end = <usize>count << 2; at < end; at += 32) {
    a = i32x4.max_u(a, v128.load(at));
    b = i32x4.max_u(b, v128.load(at, 16));
  }
  a = i32x4.max_u(a, b);
  a = i32x4.max_u(a, i32x4.shuffle(a, a, 2, 3, 0, 1));
  return max<u32>(i32x4.extract_lane(a, 0), i32x4.extract_lane(a, 1));
}

/** Whether each of so many words, which need not be a multiple of 8, is one step more than the word before. */
export function risesBy(count: i32, step: i32): bool {
  const steps = i32x4.splat(step);
  let wrong = i32x4.splat(0);
  let at: usize = 0;
  for (; at + 16 < <usize>count << 2; at += 16) {
    wrong = v128.or(wrong, v128.xor(i32x4.sub(v128.load(at, 4), v128.load(at)), steps));
  }
  for (; at + 4 < <usize>count << 2; at += 4) if (load<i32>(at, 4) - load<i32>(at) != step) return false;
  return !v128.any_true(wrong);
}

/** Of so many unsigned words, a multiple of 8. */
export function leastIndex(count: i32): u32 {
  let a = i32x4.splat(-1);
  let b = a;
  for (let at: usize = 0, end = <usize>count << 2; at < end; at += 32) {
    a = i32x4.min_u(a, v128.load(at));
    b = i32x4.min_u(b, v128.load(at, 16));
  }
  a = i32x4.min_u(a, b);
  a = i32x4.min_u(a, i32x4.shuffle(a, a, 2, 3, 0, 1));
  return min<u32>(i32x4.extract_lane(a, 0), i32x4.extract_lane(a, 1));
}

/** Sets the byte of each number. `table` is where that of number 0 would be, modulo 2^32. */
export function markIndices(count: i32, table: usize): void {
  for (let at: usize = 0, end = <usize>count << 2; at < end; at += 16) {
    store<u8>(table + load<u32>(at), 255);
    store<u8>(table + load<u32>(at, 4), 255);
    store<u8>(table + load<u32>(at, 8), 255);
    store<u8>(table + load<u32>(at, 12), 255);
  }
}

/** Adds those bytes to so many words of bits. */
export function packMarks(marks: usize, bits: usize, words: i32): void {
  for (let at = bits, end = bits + (<usize>words << 2); at < end; at += 4, marks += 32) {
    store<i32>(at, load<i32>(at) | i8x16.bitmask(v128.load(marks)) | (i8x16.bitmask(v128.load(marks, 16)) << 16));
  }
}

/** A word for each bit: how many are set before it. */
export function tabulatePlaces(bits: usize, words: i32, table: usize): void {
  let place = 0;
  for (let at = bits, end = bits + (<usize>words << 2); at < end; at += 4) {
    for (let bit = 0, word = load<u32>(at); bit < 32; bit++, word >>= 1, table += 4) {
      store<i32>(table, place);
      place += word & 1;
    }
  }
}

/** Replaces each number by its word. `table` is where that of number 0 would be, modulo 2^32. */
export function lookUpIndices(count: i32, table: usize): void {
  for (let at: usize = 0, end = <usize>count << 2; at < end; at += 16) {
    store<u32>(at, load<u32>(table + (load<u32>(at) << 2)));
    store<u32>(at, load<u32>(table + (load<u32>(at, 4) << 2)), 4);
    store<u32>(at, load<u32>(table + (load<u32>(at, 8) << 2)), 8);
    store<u32>(at, load<u32>(table + (load<u32>(at, 12) << 2)), 12);
  }
}

/** Packs the low halves of so many 64-bit numbers, a multiple of 4, in place. Returns whether all the high halves were 0. */
export function narrowIndices(count: i32): bool {
  let high = i32x4.splat(0);
  for (let at: usize = 0, end = <usize>count << 3; at < end; at += 32) {
    const a = v128.load(at), b = v128.load(at, 16);
    v128.store(at >> 1, i32x4.shuffle(a, b, 0, 2, 4, 6));
    high = v128.or(high, i32x4.shuffle(a, b, 1, 3, 5, 7));
  }
  return !v128.any_true(high);
}
