import type { Vec3 } from '../../shared/values.ts';
import { tripleAt } from '../../shared/vectors.ts';
import { cut } from '../mesh/cut.ts';
import type { UnstructuredMesh } from '../mesh/types.ts';

/** The nodes of each cell. */
export const cellsOf = ({ offsets, connectivity, cellTypes }: UnstructuredMesh): number[][] =>
  Array.from(cellTypes, (_, cell) => [...connectivity.subarray(offsets[cell], offsets[cell + 1])]);

/** Where a coordinate plane cuts a closed surface, as the two other coordinates. Each loop ends on its first point. */
export function outline(surface: UnstructuredMesh, axis: number, intercept: number): [number[], number[]] {
  const along = (length: number): Vec3 => [0, 0, 0].with(axis, length) as Vec3;
  const [block] = cut(
    { domain: 0, mesh: surface, fields: new Map() },
    { origin: along(intercept), normal: along(1), tolerance: 1e-12 },
  );
  if (block?.mesh.kind !== 'unstructured') return [[], []];
  const { points } = block.mesh;
  const neighbours = new Map<number, number[]>();
  for (const [a, b] of cellsOf(block.mesh)) {
    neighbours.set(a, [...(neighbours.get(a) ?? []), b]);
    neighbours.set(b, [...(neighbours.get(b) ?? []), a]);
  }
  const path: number[] = [];
  for (const [first, unused] of neighbours) {
    for (let node = unused.length > 0 ? first : undefined; node !== undefined; ) {
      path.push(node);
      const next: number | undefined = neighbours.get(node)?.pop();
      const back = next === undefined ? [] : (neighbours.get(next) as number[]);
      back.splice(back.indexOf(node), 1);
      node = next;
    }
  }
  const [u, v] = [0, 1, 2]
    .filter((other) => other !== axis)
    .map((other) => path.map((node) => tripleAt(points, node)[other]));
  return [u, v];
}
