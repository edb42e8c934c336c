import { indicesWhere } from '../mesh/lists.ts';
import { choosePrimitives } from './regroup.ts';
import { CORNERS, type Geometry, primitiveCount } from './types.ts';

/** Without the primitives that lie wholly beyond one side of a view. `m` is its world-to-clip matrix, by columns. */
export function seenThrough(geometry: Geometry, m: number[]): Geometry {
  const { points, indices } = geometry;
  const beyond = new Uint8Array(points.length / 3);
  for (let point = 0; point < beyond.length; point++) {
    const px = points[point * 3];
    const py = points[point * 3 + 1];
    const pz = points[point * 3 + 2];
    const x = m[0] * px + m[4] * py + m[8] * pz + m[12];
    const y = m[1] * px + m[5] * py + m[9] * pz + m[13];
    const w = m[3] * px + m[7] * py + m[11] * pz + m[15];
    beyond[point] = +(x < -w) | (+(x > w) << 1) | (+(y < -w) << 2) | (+(y > w) << 3);
  }
  const corners = CORNERS[geometry.primitive];
  const seen = indicesWhere(primitiveCount(geometry), (primitive) => {
    let common = 15;
    for (let corner = 0; corner < corners; corner++) common &= beyond[indices[primitive * corners + corner]];
    return common === 0;
  });
  return choosePrimitives(geometry, seen);
}
