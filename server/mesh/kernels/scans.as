// AssemblyScript. The caller copies values to the start of memory, a multiple of 32 of them at a time.

/** Writes a word per 32 values at `bits`, with a bit for each at or above the level. Returns whether any is NaN. */
export function classify32(count: i32, level: f32, bits: usize): bool {
  const levels = f32x4.splat(level);
  let nan = i32x4.splat(0);
  for (let at: usize = 0, end = <usize>count << 2; at < end; at += 64, bits += 2) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const low = i16x8.narrow_i32x4_s(f32x4.ge(a, levels), f32x4.ge(b, levels));
    const high = i16x8.narrow_i32x4_s(f32x4.ge(c, levels), f32x4.ge(d, levels));
    store<u16>(bits, i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)));
    nan = v128.or(nan, v128.or(v128.or(f32x4.ne(a, a), f32x4.ne(b, b)), v128.or(f32x4.ne(c, c), f32x4.ne(d, d))));
  }
  return v128.any_true(nan);
}

export function classify64(count: i32, level: f64, bits: usize): bool {
  const levels = f64x2.splat(level);
  let nan = i32x4.splat(0);
  for (let at: usize = 0, end = <usize>count << 3; at < end; at += 64, bits += 1) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const low = i64x2.bitmask(f64x2.ge(a, levels)) | (i64x2.bitmask(f64x2.ge(b, levels)) << 2);
    const high = i64x2.bitmask(f64x2.ge(c, levels)) | (i64x2.bitmask(f64x2.ge(d, levels)) << 2);
    store<u8>(bits, low | (high << 4));
    nan = v128.or(nan, v128.or(v128.or(f64x2.ne(a, a), f64x2.ne(b, b)), v128.or(f64x2.ne(c, c), f64x2.ne(d, d))));
  }
  return v128.any_true(nan);
}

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
