/** Six times the signed volume of the tetrahedron on four of the points. */
export function tripleProduct(p: ArrayLike<number>, origin: number, a: number, b: number, c: number): number {
  const x = p[origin * 3];
  const y = p[origin * 3 + 1];
  const z = p[origin * 3 + 2];
  const bx = p[b * 3] - x;
  const by = p[b * 3 + 1] - y;
  const bz = p[b * 3 + 2] - z;
  const cx = p[c * 3] - x;
  const cy = p[c * 3 + 1] - y;
  const cz = p[c * 3 + 2] - z;
  return (
    (p[a * 3] - x) * (by * cz - bz * cy) +
    (p[a * 3 + 1] - y) * (bz * cx - bx * cz) +
    (p[a * 3 + 2] - z) * (bx * cy - by * cx)
  );
}

export function triangleArea(p: ArrayLike<number>, a: number, b: number, c: number): number {
  const bx = p[b * 3] - p[a * 3];
  const by = p[b * 3 + 1] - p[a * 3 + 1];
  const bz = p[b * 3 + 2] - p[a * 3 + 2];
  const cx = p[c * 3] - p[a * 3];
  const cy = p[c * 3 + 1] - p[a * 3 + 1];
  const cz = p[c * 3 + 2] - p[a * 3 + 2];
  const x = by * cz - bz * cy;
  const y = bz * cx - bx * cz;
  const z = bx * cy - by * cx;
  return Math.sqrt(x * x + y * y + z * z) / 2;
}

export function distance(p: ArrayLike<number>, a: number, b: number): number {
  const x = p[b * 3] - p[a * 3];
  const y = p[b * 3 + 1] - p[a * 3 + 1];
  const z = p[b * 3 + 2] - p[a * 3 + 2];
  return Math.sqrt(x * x + y * y + z * z);
}
