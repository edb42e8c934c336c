import { joined, pick, renumber } from '../mesh/lists.ts';
import { TripleNumbers } from '../mesh/triples.ts';
import { CORNERS, type Geometry, mapRoles, primitiveCount } from './types.ts';

/** Only the points in use, in the order of their first use. */
export function compact(geometry: Geometry): Geometry {
  const { indices, nodes } = renumber(geometry.indices, geometry.points.length / 3);
  return {
    ...geometry,
    points: pick(geometry.points, nodes, 3),
    indices,
    values: mapRoles(geometry.values, (own) =>
      own.centering === 'node' ? { ...own, values: pick(own.values, nodes) } : own,
    ),
  };
}

/** These primitives, on the same points. */
export function choosePrimitives(geometry: Geometry, chosen: Uint32Array): Geometry {
  return {
    ...geometry,
    indices: pick(geometry.indices, chosen, CORNERS[geometry.primitive]),
    values: mapRoles(geometry.values, (own) =>
      own.centering === 'zone' ? { ...own, values: pick(own.values, chosen) } : own,
    ),
  };
}

/** Compact runs of equal length, each of at most `limit` primitives. */
export function* split(geometry: Geometry, limit: number): Generator<Geometry> {
  const count = primitiveCount(geometry);
  const corners = CORNERS[geometry.primitive];
  const length = Math.ceil(count / Math.ceil(count / limit));
  for (let first = 0; first < count; first += length) {
    yield compact({
      ...geometry,
      indices: geometry.indices.subarray(first * corners, (first + length) * corners),
      values: mapRoles(geometry.values, (own) =>
        own.centering === 'zone' ? { ...own, values: own.values.subarray(first, first + length) } : own,
      ),
    });
  }
}

/** Geometries with the same key can be merged. */
export function mergeKey({ primitive, backdrop, values }: Geometry): string {
  return JSON.stringify([primitive, backdrop, mapRoles(values, ({ centering }) => centering)]);
}

export function merge(geometries: Geometry[]): Geometry {
  if (geometries.length === 1) return geometries[0];
  let first = 0;
  const indices = geometries.map(({ points, indices }) => {
    const shifted = indices.map((index) => index + first);
    first += points.length / 3;
    return shifted;
  });
  return weld({
    ...geometries[0],
    points: joined(
      Float64Array,
      geometries.map(({ points }) => points),
    ),
    indices: joined(Uint32Array, indices),
    values: mapRoles(geometries[0].values, ({ centering }, role) => ({
      centering,
      values: joined(
        Float64Array,
        geometries.map(({ values }) => values[role].values),
      ),
    })),
  });
}

/** Joins triangles at points that are the same in all respects, so that shading is smooth across domains. */
function weld(geometry: Geometry): Geometry {
  if (geometry.primitive !== 'triangles') return geometry;
  const { points } = geometry;
  const count = points.length / 3;
  const nodal = Object.values(geometry.values).filter(({ centering }) => centering === 'node');
  const places = new TripleNumbers(count);
  const firstAt = new Int32Array(count).fill(-1);
  const standIns = new Uint32Array(count).map((_, point) => {
    const [x, y, z] = [points[point * 3], points[point * 3 + 1], points[point * 3 + 2]];
    if (Number.isNaN(x + y + z)) return point;
    const place = places.numberOf(x, y, z);
    if (firstAt[place] < 0) firstAt[place] = point;
    return nodal.every(({ values }) => values[point] === values[firstAt[place]]) ? firstAt[place] : point;
  });
  return compact({ ...geometry, indices: pick(standIns, geometry.indices) });
}
