import type { Vec3 } from '../../shared/values.ts';
import { cut } from '../mesh/contour/cut.ts';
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
  const [u, v] = [0, 1, 2].filter((other) => other !== axis);
  const placeOf = (node: number): [number, number] => [points[3 * node + u], points[3 * node + v]];
  const isSimple = [...neighbours.values()].every(({ length }) => length === 2);
  const places = isSimple ? loops(neighbours).map(placeOf) : byAngle([...neighbours.keys()].map(placeOf));
  return [places.map(([first]) => first), places.map(([, second]) => second)];
}

function loops(neighbours: Map<number, number[]>): number[] {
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
  return path;
}

/** Where faces overlap, as at the poles in older SpECTRE files, their segments do not make a loop. */
function byAngle(places: [number, number][]): [number, number][] {
  const [x, y] = [0, 1].map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length);
  const sorted = places.toSorted((a, b) => Math.atan2(a[1] - y, a[0] - x) - Math.atan2(b[1] - y, b[0] - x));
  return [...sorted, sorted[0]];
}
