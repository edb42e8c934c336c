import type { NumericArray } from '../../shared/values.ts';
import { Cells, uniformType } from '../mesh/cells/cells.ts';
import { triangulate } from '../mesh/cells/polygons.ts';
import { QUAD, TRIANGLE } from '../mesh/cells/shapes.ts';
import { scalarField } from '../mesh/fields.ts';
import { type Grid, gridOf } from '../mesh/grid.ts';
import { arrayLike, List, pick } from '../mesh/lists.ts';
import { pointsOf } from '../mesh/points.ts';
import type { Block, Field } from '../mesh/types.ts';
import { type Geometry, mapRoles, type Values } from './types.ts';

const PRIMITIVES = ['points', 'lines', 'triangles'] as const;

/** The block's fields for roles such as `scalars`, given by name. A role whose field the block lacks is left out. */
export function fieldsFor(block: Block, names: Record<string, string>): Record<string, Field> {
  const fields = Object.entries(names).map(([role, name]) => [role, scalarField(block, name)]);
  return Object.fromEntries(fields.filter(([, field]) => field));
}

/** One Geometry for each kind of primitive in a block from `forEachSurface`. */
export function geometriesOf({ mesh }: Block, fields: Record<string, Values>): Geometry[] {
  const points = pointsOf(mesh);
  if (mesh.kind === 'unstructured' && uniformType(mesh) === TRIANGLE) {
    return [{ kind: 'geometry', primitive: 'triangles', points, indices: mesh.connectivity, values: fields }];
  }
  if (mesh.kind === 'rectilinear' && gridOf(mesh).cellType === QUAD) {
    const values = mapRoles(fields, (field) =>
      field.centering === 'zone' ? { ...field, values: doubled(field.values) } : field,
    );
    return [{ kind: 'geometry', primitive: 'triangles', points, indices: halvedRectangles(gridOf(mesh)), values }];
  }
  const made = PRIMITIVES.map((primitive) => ({
    primitive,
    indices: new List(Uint32Array),
    zones: new List(Uint32Array),
  }));
  const cells = new Cells(mesh);
  for (let zone = 0; zone < cells.count; zone++) {
    const { nodes, size } = cells.select(zone);
    const { indices, zones } = made[Math.min(size, 3) - 1];
    if (size <= 3) {
      for (let at = 0; at < size; at++) indices.push(nodes[at]);
      zones.push(zone);
    } else {
      const triangles = triangulate(points, nodes, size);
      for (let at = 0; at < triangles.length; at++) indices.push(nodes[triangles[at]]);
      for (let at = 0; at < triangles.length; at += 3) zones.push(zone);
    }
  }
  return made
    .filter(({ zones }) => zones.length > 0)
    .map(({ primitive, indices, zones }) => ({
      kind: 'geometry',
      primitive,
      points,
      indices: indices.view(),
      values: mapRoles(fields, ({ centering, values }) => ({
        centering,
        values: centering === 'zone' ? pick(values, zones.view()) : values,
      })),
    }));
}

/** The fans that `triangulate` would give. */
function halvedRectangles({ nodes, axes: [u, v] }: Grid): Uint32Array {
  const row = nodes[u];
  const indices = new Uint32Array(6 * (row - 1) * (nodes[v] - 1));
  for (let node = 0, at = 0; at < indices.length; node++) {
    for (const end = node + row - 1; node < end; node++, at += 6) {
      indices[at] = indices[at + 3] = node;
      indices[at + 1] = node + 1;
      indices[at + 2] = indices[at + 4] = node + row + 1;
      indices[at + 5] = node + row;
    }
  }
  return indices;
}

function doubled(values: NumericArray): NumericArray {
  const twice = arrayLike(values, 2 * values.length);
  for (let at = 0; at < values.length; at++) twice[2 * at] = twice[2 * at + 1] = values[at];
  return twice;
}
