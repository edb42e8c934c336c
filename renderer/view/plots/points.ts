import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import type { pointFields } from '../../../shared/definitions/plots/common-fields.ts';
import { tripleAt } from '../../../shared/vectors.ts';
import { type Mesh, partsOf, valueAt } from '../geometry/parts.ts';
import { ellipsoid, frustum, lathe, segments, stamp } from '../geometry/shapes.ts';
import { type Item, type LayerContext, type Material, MOST_BUILT_TRIANGLES } from './layer.ts';

type PointAttributes = AttributesOf<typeof pointFields>;

/** Each is about one unit across. */
const SOLIDS: Partial<Record<PointAttributes['pointType'], () => Mesh>> = {
  Box: () => frustum(Math.SQRT1_2, Math.SQRT1_2, -0.5, 0.5, 4),
  Axis: () => segments([-0.5, 0, 0], [0.5, 0, 0], [0, -0.5, 0], [0, 0.5, 0], [0, 0, -0.5], [0, 0, 0.5]),
  Icosahedron: () =>
    lathe(
      [
        [0, -0.5],
        [0.447, -0.224],
        [0.447, 0.224],
        [0, 0.5],
      ],
      5,
      0.5,
    ),
  Octahedron: () =>
    lathe(
      [
        [0, -0.5],
        [0.5, 0],
        [0, 0.5],
      ],
      4,
    ),
  Tetrahedron: () => frustum(0.471, 0, -0.167, 0.5, 3),
  SphereGeometry: () => ellipsoid(0.5, -0.5, 0.5, 12),
};

/** Draws a mesh as it is, but points in their chosen shape. */
export function itemOf(mesh: Mesh, material: Material, attributes: PointAttributes, context: LayerContext): Item {
  if (mesh.primitive !== 'points') return { mesh, material };
  const { pointType, pointSize, pointSizePixels } = attributes;
  const { memo, drawing } = context;
  const solid = memo.get(SOLIDS, [pointType], () => SOLIDS[pointType]?.());
  const points = partsOf(drawing, 'mesh').reduce((sum, { positions }) => sum + positions.length / 3, 0);
  if (!solid || (points * solid.indices.length) / 3 > MOST_BUILT_TRIANGLES) {
    if (solid) context.simplify('its points at a size in pixels');
    return { mesh, material: { ...material, pointSize: pointSizePixels, roundPoints: pointType !== 'Point' } };
  }
  const { size } = mesh.channels;
  const solids = memo.get(mesh, [pointType, pointSize], () => {
    const placements = Array.from(mesh.indices, (source) => ({
      source,
      at: tripleAt(mesh.positions, source),
      size: pointSize * (size ? Math.abs(valueAt(size, source)) || 0 : 1),
    }));
    return stamp(solid, placements, mesh.origin, mesh.channels);
  });
  return { mesh: solids, material };
}
