import type { Vec3 } from '../../../../shared/values.ts';
import { add, cross, dot, unit } from '../../../../shared/vectors.ts';
import { sequence } from '../../../mesh/lists.ts';
import { limited, type Settings } from '../seeds.ts';

/** What rings are placed about. The axis has any length but zero. */
export interface Body {
  center: Vec3;
  axis: Vec3;
}

interface RingSeed {
  point: Vec3;
  center: Vec3;
}

/** A list with one entry serves every ring. */
const entry = (list: number[], ring: number): number => list[list.length === 1 ? 0 : ring];

/** Every ring about every body. Angles start from x, or from y about an axis along x, and turn as the spin does. */
export function ringSeeds(a: Settings, bodies: Body[]): RingSeed[] {
  const lists = [a.ringRadius, a.ringHeight, a.ringCount, a.ringOffset];
  const rings = sequence(Math.max(...lists.map(({ length }) => length))).flatMap((ring) => {
    const [radius, height, count, offset] = lists.map((list) => entry(list, ring));
    const heights = a.ringMirror && height !== 0 ? [height, -height] : [height];
    return heights.map((level) => ({ radius, level, count, offset }));
  });
  limited(bodies.length * rings.reduce((sum, { count }) => sum + count, 0));
  return bodies.flatMap(({ center, axis }) => {
    const up = unit(axis);
    const start = Math.abs(up[0]) > 0.999 ? [0, 1, 0] : [1, 0, 0];
    const first = unit(add(start, up, -dot(start, up)));
    const second = cross(up, first);
    return rings.flatMap(({ radius, level, count, offset }) =>
      sequence(count).map((at) => {
        const angle = offset + (2 * Math.PI * at) / count;
        const middle = add(center, up, level);
        return { center, point: add(add(middle, first, radius * Math.cos(angle)), second, radius * Math.sin(angle)) };
      }),
    );
  });
}
