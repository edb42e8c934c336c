import type { NumericArray, Vec3 } from '../../shared/values.ts';
import { unit } from '../../shared/vectors.ts';
import { sequence } from '../mesh/lists.ts';
import { pointsOf, withPoints } from '../mesh/points.ts';
import type { Block, Field, Mesh, RectilinearMesh } from '../mesh/types.ts';
import { isVector, vectorTriples } from './variables.ts';

/** Four rows of four. It acts on the column (x, y, z, 1). */
export type Matrix = number[][];

export const matrixOf = (entry: (row: number, column: number) => number): Matrix =>
  sequence(4).map((row) => sequence(4).map((column) => entry(row, column)));

export const IDENTITY = matrixOf((row, column) => Number(row === column));

/** The steps in the order in which they act. */
export const composed = (...steps: Matrix[]): Matrix =>
  steps.reduce(
    (before, next) =>
      matrixOf((row, column) => next[row].reduce((total, entry, k) => total + entry * before[k][column], 0)),
    IDENTITY,
  );

export const translation = (offset: number[]): Matrix =>
  matrixOf((row, column) => (column === 3 && row < 3 ? offset[row] : IDENTITY[row][column]));

/** A linear map that leaves `origin` in place. */
function about(origin: number[], entry: (row: number, column: number) => number): Matrix {
  const linear = matrixOf((row, column) => (row < 3 && column < 3 ? entry(row, column) : IDENTITY[row][column]));
  return composed(translation(origin.map((at) => -at)), linear, translation(origin));
}

export const scaling = (origin: number[], factors: number[]): Matrix =>
  about(origin, (row, column) => (row === column ? factors[row] : 0));

export function mirror(origin: number[], normal: number[]): Matrix {
  const n = unit(normal as Vec3);
  return about(origin, (row, column) => IDENTITY[row][column] - 2 * n[row] * n[column]);
}

/** Right-handed. Quarter turns are exact. */
export function rotation(origin: number[], axis: number[], radians: number): Matrix {
  const n = unit(axis as Vec3);
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)].map((part) => (Math.abs(part) < 1e-15 ? 0 : part));
  return about(origin, (row, column) => {
    const turn = row === column ? cos : sin * n[3 - row - column] * ((column + 1) % 3 === row ? 1 : -1);
    return turn + (1 - cos) * n[row] * n[column];
  });
}

/** Undefined when there is none. */
export function inverse(matrix: Matrix): Matrix | undefined {
  const rows = matrix.map((row, at) => [...row, ...IDENTITY[at]]);
  for (let column = 0; column < 4; column++) {
    const best = sequence(4)
      .slice(column)
      .reduce((a, b) => (Math.abs(rows[b][column]) > Math.abs(rows[a][column]) ? b : a));
    const pivot = rows[best].map((entry) => entry / rows[best][column]);
    if (!pivot.every(Number.isFinite)) return undefined;
    rows[best] = rows[column];
    for (let at = 0; at < 4; at++)
      rows[at] = at === column ? pivot : rows[at].map((entry, k) => entry - rows[at][column] * pivot[k]);
  }
  return rows.map((row) => row.slice(4));
}

/** `weight` is 1 for points and 0 for vectors, which are not moved along. */
export function applied(matrix: Matrix, triples: NumericArray, weight: 0 | 1): Float64Array {
  const result = new Float64Array(triples.length);
  const [p, q, r, s] = weight ? matrix[3] : IDENTITY[3];
  for (let row = 0; row < 3; row++) {
    const [a, b, c, d] = matrix[row];
    for (let at = 0; at < triples.length; at += 3) {
      const x = triples[at];
      const y = triples[at + 1];
      const z = triples[at + 2];
      result[at + row] = (a * x + b * y + c * z + d * weight) / (p * x + q * y + r * z + s);
    }
  }
  return result;
}

function movedMesh(mesh: Mesh, matrix: Matrix): Mesh {
  const alongAxes = matrix.every((row, at) =>
    row.slice(0, 3).every((entry, column) => (entry !== 0) === (column === at)),
  );
  if (mesh.kind !== 'rectilinear' || !alongAxes) return withPoints(mesh, applied(matrix, pointsOf(mesh), 1));
  const axes = mesh.axes.map((nodes, axis) =>
    nodes.map((at) => (matrix[axis][axis] * at + matrix[axis][3]) / matrix[3][3]),
  );
  return { kind: 'rectilinear', axes: axes as RectilinearMesh['axes'] };
}

/** The block's fields, with each vector's x, y, z triples changed. */
export function mapVectors(
  { fields }: Block,
  change: (triples: NumericArray, field: Field) => Float64Array,
): Block['fields'] {
  const changed = (field: Field, name: string): Field => ({
    ...field,
    components: 3,
    values: change(vectorTriples(field, name), field),
  });
  return new Map([...fields].map(([name, field]) => [name, isVector(field) ? changed(field, name) : field]));
}

export function movedBlock(block: Block, matrix: Matrix, vectorsToo = true): Block {
  const fields = vectorsToo ? mapVectors(block, (triples) => applied(matrix, triples, 0)) : block.fields;
  return { ...block, mesh: movedMesh(block.mesh, matrix), fields };
}
