import type { Vec3 } from '../../../shared/values.ts';
import { frameAround, type Vec2 } from '../math.ts';
import { boundsOf, gatherChannels, type Mesh } from './parts.ts';
import { prepareSurface } from './prepare.ts';

function shape(primitive: Mesh['primitive'], positions: number[], indices: number[]): Mesh {
  return prepareSurface({
    kind: 'surface',
    primitive,
    origin: [0, 0, 0],
    positions: Float32Array.from(positions),
    indices: Uint32Array.from(indices),
  });
}

/** Turns a profile of (radius, z), from bottom to top, about the z axis. Each ring is turned `twist` sides further. */
export function lathe(profile: Vec2[], sides: number, twist = 0): Mesh {
  const positions: number[] = [];
  const indices: number[] = [];
  let below: number[] = [];
  profile.forEach(([radius, z], level) => {
    const start = positions.length / 3;
    const ring = Array.from({ length: sides }, (_, side) => start + (radius > 0 ? side : 0));
    for (let side = 0; side < (radius > 0 ? sides : 1); side++) {
      const angle = (2 * Math.PI * (side + 0.5 + twist * level)) / sides;
      positions.push(radius * Math.cos(angle), radius * Math.sin(angle), z);
    }
    below.forEach((vertex, side) => {
      const next = (side + 1) % sides;
      if (vertex !== below[next]) indices.push(vertex, below[next], ring[side]);
      if (radius > 0) indices.push(below[next], ring[next], ring[side]);
    });
    below = ring;
  });
  return shape('triangles', positions, indices);
}

export function ellipsoid(radius: number, from: number, to: number, sides: number): Mesh {
  const bands = Math.max(2, Math.round(sides * 0.6));
  const profile = Array.from({ length: bands + 1 }, (_, i): Vec2 => {
    const angle = (Math.PI * i) / bands;
    return [i % bands ? radius * Math.sin(angle) : 0, from + ((to - from) * (1 - Math.cos(angle))) / 2];
  });
  return lathe(profile, sides);
}

/** A closed solid with flat ends, whose radius goes from `bottom` at `from` to `top` at `to`. */
export function frustum(bottom: number, top: number, from: number, to: number, sides: number): Mesh {
  const profile: Vec2[] = [
    [0, from],
    [bottom, from],
    [top, to],
  ];
  return lathe(top > 0 ? [...profile, [0, to]] : profile, sides);
}

export function segments(...ends: Vec3[]): Mesh {
  return shape('lines', ends.flat(), [...ends.keys()]);
}

export interface Placement {
  /** Relative to the origin of the result. */
  at: Vec3;
  /** Where the template's z axis points. */
  along?: Vec3;
  size: number;
  /** The vertex whose channels colour this copy. */
  source: number;
}

/** One mesh of many copies of a template. */
export function stamp(template: Mesh, placements: Placement[], origin: Vec3, channels: Mesh['channels']): Mesh {
  const vertices = template.positions.length / 3;
  const positions = new Float32Array(placements.length * vertices * 3);
  const normals = template.normals && new Float32Array(positions.length);
  const sources = new Uint32Array(placements.length * vertices);
  const indices = new Uint32Array(placements.length * template.indices.length);
  placements.forEach(({ at, along, size, source }, copy) => {
    const [x, y, z] = frameAround(along ?? [0, 0, 1]);
    const turned = (from: Float32Array, i: number, k: number): number =>
      from[i] * x[k] + from[i + 1] * y[k] + from[i + 2] * z[k];
    const first = copy * vertices;
    for (let i = 0; i < vertices * 3; i += 3) {
      for (let k = 0; k < 3; k++) {
        positions[first * 3 + i + k] = at[k] + size * turned(template.positions, i, k);
        if (normals && template.normals) normals[first * 3 + i + k] = turned(template.normals, i, k);
      }
    }
    sources.fill(source, first, first + vertices);
    for (let i = 0; i < template.indices.length; i++)
      indices[copy * template.indices.length + i] = first + template.indices[i];
  });
  const bounds = boundsOf(origin, positions);
  return {
    ...template,
    rim: undefined,
    origin,
    positions,
    normals,
    indices,
    channels: gatherChannels(channels, sources),
    bounds,
  };
}
