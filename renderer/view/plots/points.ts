import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import type { pointFields } from '../../../shared/definitions/plots/common-fields.ts';
import { type Mesh, valueAt } from '../geometry/parts.ts';
import { ellipsoid, frustum, lathe, segments, stamp } from '../geometry/shapes.ts';
import { tripleAt } from '../math.ts';
import type { Item, LayerContext, Material } from './layer.ts';

type PointAttributes = AttributesOf<typeof pointFields>;

/** A piece with more points than this is drawn with pixel-sized spheres, whatever its shape. */
const MOST_SOLIDS = 100_000;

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
export function itemOf(mesh: Mesh, material: Material, attributes: PointAttributes, { memo }: LayerContext): Item {
  if (mesh.primitive !== 'points') return { mesh, material };
  const { pointType, pointSize, pointSizePixels } = attributes;
  const solid = SOLIDS[pointType];
  if (!solid || mesh.indices.length > MOST_SOLIDS) {
    return { mesh, material: { ...material, pointSize: pointSizePixels, roundPoints: pointType !== 'Point' } };
  }
  const { size } = mesh.channels;
  const solids = memo.get(mesh, [pointType, pointSize], () => {
    const placements = Array.from(mesh.indices, (source) => ({
      source,
      at: tripleAt(mesh.positions, source),
      size: pointSize * (size ? Math.abs(valueAt(size, source)) || 0 : 1),
    }));
    return stamp(solid(), placements, mesh.origin, mesh.channels);
  });
  return { mesh: solids, material };
}
