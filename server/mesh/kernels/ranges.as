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
