import { clamp } from '../../../shared/numbers.ts';
import type { Vec3 } from '../../../shared/values.ts';
import { add, dot, subtract, tripleAt } from '../../../shared/vectors.ts';
import { type Ray, rayThrough, type SpatialFraming, toScreen } from '../camera/framing.ts';
import { type Mesh, partsOf, VERTICES_PER } from '../geometry/parts.ts';
import { distance, type Vec2 } from '../math.ts';
import type { Picture } from '../picture.ts';

export interface Picked {
  plotId: string;
  point: Vec3;
}

/** How near a click must come to a line or a point. */
const REACH_PIXELS = 5;

/** The nearest drawn point under a pixel. Where plots coincide, one with a variable wins over a Mesh plot. */
export function pickAt({ layers }: Picture, framing: SpatialFraming, pixel: Vec2): Picked | undefined {
  const ray = rayThrough(framing, pixel);
  const flat = framing.dimension === 2;
  const hits = layers.toReversed().flatMap(({ loaded: { plot, drawing }, items = [] }) => {
    const meshes = plot.type === 'Vector' ? items.map(({ mesh }) => mesh) : partsOf(drawing, 'mesh');
    return meshes.flatMap((mesh) => {
      const point =
        mesh.primitive === 'triangles' ? hitTriangles(mesh, ray, flat) : hitNearby(mesh, framing, ray, pixel);
      return point ? [{ plot, point, depth: flat ? 0 : dot(subtract(point, ray.origin), ray.direction) }] : [];
    });
  });
  const valued = hits.filter(({ plot }) => plot.type !== 'Mesh');
  const [nearest] = (valued.length > 0 ? valued : hits).sort((a, b) => a.depth - b.depth);
  return nearest && { plotId: nearest.plot.id, point: nearest.point };
}

/** In a flat view the ray has no start, since the plots may lie at any z. */
export function hitTriangles({ origin, positions, indices }: Mesh, ray: Ray, flat: boolean): Vec3 | undefined {
  const [ox, oy, oz] = subtract(ray.origin, origin);
  const [dx, dy, dz] = ray.direction;
  let nearest = Infinity;
  for (let i = 0; i < indices.length; i += 3) {
    const a = indices[i] * 3;
    const b = indices[i + 1] * 3;
    const c = indices[i + 2] * 3;
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    const px = dy * vz - dz * vy;
    const py = dz * vx - dx * vz;
    const pz = dx * vy - dy * vx;
    const determinant = ux * px + uy * py + uz * pz;
    const tx = ox - positions[a];
    const ty = oy - positions[a + 1];
    const tz = oz - positions[a + 2];
    const u = (tx * px + ty * py + tz * pz) / determinant;
    if (!(u >= -1e-9 && u <= 1 + 1e-9)) continue;
    const qx = ty * uz - tz * uy;
    const qy = tz * ux - tx * uz;
    const qz = tx * uy - ty * ux;
    const v = (dx * qx + dy * qy + dz * qz) / determinant;
    const along = (vx * qx + vy * qy + vz * qz) / determinant;
    if (v >= -1e-9 && u + v <= 1 + 1e-9 && (flat || along >= 0) && along < nearest) nearest = along;
  }
  return nearest < Infinity ? add(ray.origin, ray.direction, nearest) : undefined;
}

function hitNearby(
  { origin, positions, indices, primitive }: Mesh,
  framing: SpatialFraming,
  ray: Ray,
  pixel: Vec2,
): Vec3 | undefined {
  const size = VERTICES_PER[primitive];
  let best: { point: Vec3; gap: number } | undefined;
  for (let i = 0; i < indices.length; i += size) {
    const start = add(origin, tripleAt(positions, indices[i]));
    const along = subtract(add(origin, tripleAt(positions, indices[i + size - 1])), start);
    const point = add(start, along, clamp(closestAlong(start, along, ray), 0, 1));
    const place = toScreen(framing, point);
    const gap = place ? distance(place, pixel) : Infinity;
    if (gap < (best?.gap ?? REACH_PIXELS)) best = { point, gap };
  }
  return best?.point;
}

/** The multiple of `along` from `start` that comes nearest to the ray; 0 if they are parallel. */
export function closestAlong(start: Vec3, along: Vec3, { origin, direction }: Ray): number {
  const across = add(along, direction, -dot(along, direction));
  const squared = dot(across, across);
  return squared > 1e-12 * dot(along, along) ? dot(subtract(origin, start), across) / squared : 0;
}
