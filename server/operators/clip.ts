import type { AttributesOf } from '../../shared/definitions/fields.ts';
import { CLIP_PLANES, type ClipAttributes, type Cylinder } from '../../shared/definitions/operators/regions.ts';
import type { Vec3 } from '../../shared/values.ts';
import { scaled, subtract, unit } from '../../shared/vectors.ts';
import { type Border, crinkled, insideOf, outsideOf } from '../cutting/regions.ts';
import { axisOf } from '../mesh/contour/cut.ts';
import type { Block } from '../mesh/types.ts';
import { mapBlocks } from '../pipeline/parts.ts';
import type { Operator } from '../pipeline/types.ts';

/** A node that misses a surface only by rounding is on it, or it would leave a sliver. */
const snapped = (distance: number, size: number): number => (Math.abs(distance) <= size * 2 ** -46 ? 0 : distance);

/** Of the region in front of a plane. */
function planeBorder([ox, oy, oz]: number[], normal: number[]): Border {
  const [nx, ny, nz] = unit(normal as Vec3);
  return {
    distance: (x, y, z) =>
      snapped((ox - x) * nx + (oy - y) * ny + (oz - z) * nz, Math.abs(x * nx) + Math.abs(y * ny) + Math.abs(z * nz)),
    axis: axisOf([nx, ny, nz]),
  };
}

/** Of the points within a radius of a centre, leaving out their distance along `axis`. */
function roundBorder([cx, cy, cz]: number[], radius: number, [ax, ay, az]: Vec3 = [0, 0, 0]): Border {
  const distance: Border['distance'] = (x, y, z) => {
    const along = (x - cx) * ax + (y - cy) * ay + (z - cz) * az;
    const squared = (x - cx - along * ax) ** 2 + (y - cy - along * ay) ** 2 + (z - cz - along * az) ** 2;
    return snapped(Math.sqrt(squared) - radius, radius);
  };
  return { distance };
}

export const clip: Operator<ClipAttributes> = {
  async apply(input, a, { signal }) {
    const bySphere = a.funcType === 'Sphere';
    const borders = bySphere
      ? [roundBorder(a.center, a.radius)]
      : CLIP_PLANES.filter((plane) => a[`${plane}Status`]).map((plane) =>
          planeBorder(a[`${plane}Origin`], a[`${plane}Normal`]),
        );
    if (borders.length === 0) return input;
    const keep = (bySphere ? a.sphereInverse : a.planeInverse) ? insideOf : outsideOf;
    const cut = (block: Block): Block => keep(block, borders, signal);
    return mapBlocks(input, (block) => (a.crinkleClip ? crinkled(block, cut) : cut(block)));
  },
};

export const cylinder: Operator<AttributesOf<typeof Cylinder.fields>> = {
  async apply(input, { point1, point2, radius, inverse }, { signal }) {
    const axis = unit(subtract(point2 as Vec3, point1 as Vec3));
    // The round cut comes last, since a curved face that is cut again does not quite keep its volume.
    const borders = [
      planeBorder(point1, axis),
      planeBorder(point2, scaled(axis, -1)),
      roundBorder(point1, radius, axis),
    ];
    return mapBlocks(input, (block) => (inverse ? outsideOf : insideOf)(block, borders, signal));
  },
};
