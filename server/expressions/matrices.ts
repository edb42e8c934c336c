/* 3 by 3 matrices, row by row. */

type Matrix = ArrayLike<number>;

function cofactor(m: Matrix, row: number, column: number): number {
  const [r, s] = [((row + 1) % 3) * 3, ((row + 2) % 3) * 3];
  const [c, d] = [(column + 1) % 3, (column + 2) % 3];
  return m[r + c] * m[s + d] - m[r + d] * m[s + c];
}

export const determinant = (m: Matrix): number =>
  m[0] * cofactor(m, 0, 0) + m[1] * cofactor(m, 0, 1) + m[2] * cofactor(m, 0, 2);

export const matrixOf = (entry: (row: number, column: number) => number): number[] =>
  Array.from({ length: 9 }, (_, at) => entry(Math.floor(at / 3), at % 3));

export const transposed = (m: Matrix): number[] => matrixOf((row, column) => m[column * 3 + row]);

export const product = (a: Matrix, b: Matrix): number[] =>
  matrixOf((row, column) => a[row * 3] * b[column] + a[row * 3 + 1] * b[3 + column] + a[row * 3 + 2] * b[6 + column]);

export function inverse(m: Matrix): number[] {
  const scale = determinant(m);
  return matrixOf((row, column) => cofactor(m, column, row) / scale);
}

/** Of the symmetric part, by Jacobi rotations: the values falling, and the vectors as matching columns. */
export function eigensystem(m: Matrix): { values: number[]; vectors: number[] } {
  let a = matrixOf((row, column) => (m[row * 3 + column] + m[column * 3 + row]) / 2);
  let vectors = matrixOf((row, column) => Number(row === column));
  const negligible = 1e-15 * Math.max(...a.map(Math.abs));
  for (let turn = 0; turn < 60 && Math.max(Math.abs(a[1]), Math.abs(a[2]), Math.abs(a[5])) > negligible; turn++) {
    const [p, q] = [turn % 3, (turn + 1) % 3];
    if (a[p * 3 + q] === 0) continue;
    const angle = Math.atan((2 * a[p * 3 + q]) / (a[q * 4] - a[p * 4])) / 2;
    const rotation = matrixOf((row, column) => Number(row === column));
    rotation[p * 4] = rotation[q * 4] = Math.cos(angle);
    rotation[p * 3 + q] = Math.sin(angle);
    rotation[q * 3 + p] = -Math.sin(angle);
    a = product(transposed(rotation), product(a, rotation));
    vectors = product(vectors, rotation);
  }
  const order = [0, 1, 2].sort((i, j) => a[j * 4] - a[i * 4]);
  return { values: order.map((i) => a[i * 4]), vectors: matrixOf((row, column) => vectors[row * 3 + order[column]]) };
}
