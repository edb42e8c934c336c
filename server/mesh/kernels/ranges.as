// AssemblyScript. The caller copies values to the start of memory, a multiple of 8 of them at a time.

/** Lowers the vector at `ends` and raises the one after it, lane by lane. NaN changes neither. */
export function widen32(count: i32, ends: usize): void {
  let lowA = v128.load(ends);
  let highA = v128.load(ends, 16);
  let lowB = lowA;
  let highB = highA;
  for (let at: usize = 0, end = <usize>count << 2; at < end; at += 32) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    lowA = f32x4.pmin(lowA, a);
    lowB = f32x4.pmin(lowB, b);
    highA = f32x4.pmax(highA, a);
    highB = f32x4.pmax(highB, b);
  }
  v128.store(ends, f32x4.pmin(lowA, lowB));
  v128.store(ends, f32x4.pmax(highA, highB), 16);
}

export function widen64(count: i32, ends: usize): void {
  let lowA = v128.load(ends);
  let highA = v128.load(ends, 16);
  let lowB = lowA;
  let highB = highA;
  for (let at: usize = 0, end = <usize>count << 3; at < end; at += 32) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    lowA = f64x2.pmin(lowA, a);
    lowB = f64x2.pmin(lowB, b);
    highA = f64x2.pmax(highA, a);
    highB = f64x2.pmax(highB, b);
  }
  v128.store(ends, f64x2.pmin(lowA, lowB));
  v128.store(ends, f64x2.pmax(highA, highB), 16);
}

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
