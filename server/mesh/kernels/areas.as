// AssemblyScript. The arithmetic, and its order, is that of `triangleArea`.

/** The area of so many triangles, whose corners are at the start of memory and whose points are doubles. */
export function areaOfTriangles(count: i32, points: usize): f64 {
  let sum: f64 = 0;
  for (let at: usize = 0, end = <usize>count * 12; at < end; at += 12) {
    const a = points + load<u32>(at) * 24, b = points + load<u32>(at, 4) * 24, c = points + load<u32>(at, 8) * 24;
    const ax = load<f64>(a), ay = load<f64>(a, 8), az = load<f64>(a, 16);
    const bx = load<f64>(b) - ax, by = load<f64>(b, 8) - ay, bz = load<f64>(b, 16) - az;
    const cx = load<f64>(c) - ax, cy = load<f64>(c, 8) - ay, cz = load<f64>(c, 16) - az;
    const x = by * cz - bz * cy, y = bz * cx - bx * cz, z = bx * cy - by * cx;
    sum += sqrt(x * x + y * y + z * z) * 0.5;
  }
  return sum;
}
