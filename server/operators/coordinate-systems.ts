import type { NumericArray, Vec3 } from '../../shared/values.ts';
import { scaled, subtract, tripleAt } from '../../shared/vectors.ts';
import { zonesWhere } from '../cutting/regions.ts';
import { separateZones } from '../cutting/separate.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { indicesWhere } from '../mesh/lists.ts';
import { zoneCenters } from '../mesh/measures/sizes.ts';
import { pointsOf, withPoints } from '../mesh/points.ts';
import type { Block } from '../mesh/types.ts';
import { mapVectors } from './matrices.ts';

interface System {
  labels: string[];
  /** Which coordinate is the angle about the z axis. */
  azimuth?: number;
  toCartesian(point: Vec3): Vec3;
  fromCartesian(point: Vec3): Vec3;
}

const TURN = 2 * Math.PI;
const azimuthOf = (x: number, y: number): number =>
  x === 0 && y === 0 ? 0 : Math.atan2(y + 0, x) + (y < 0 ? TURN : 0);

export const SYSTEMS = {
  Cartesian: { labels: ['X', 'Y', 'Z'], toCartesian: (point) => point, fromCartesian: (point) => point },
  Cylindrical: {
    labels: ['Radius', 'Theta', 'Z'],
    azimuth: 1,
    toCartesian: ([r, theta, z]) => [r * Math.cos(theta), r * Math.sin(theta), z],
    fromCartesian: ([x, y, z]) => [Math.hypot(x, y), azimuthOf(x, y), z],
  },
  Spherical: {
    labels: ['Radius', 'Theta', 'Phi'],
    azimuth: 2,
    toCartesian: ([r, theta, phi]) => [
      r * Math.sin(theta) * Math.cos(phi),
      r * Math.sin(theta) * Math.sin(phi),
      r * Math.cos(theta),
    ],
    fromCartesian: ([x, y, z]) => [Math.hypot(x, y, z), Math.atan2(Math.hypot(x, y), z), azimuthOf(x, y)],
  },
} satisfies Record<string, System>;

type VectorMethod = 'None' | 'AsPoint' | 'AsDisplacement' | 'AsDirection';

function mapTriples(triples: NumericArray, change: (triple: Vec3, index: number) => Vec3): Float64Array {
  const result = new Float64Array(triples.length);
  for (let at = 0; at < triples.length / 3; at++) result.set(change(tripleAt(triples, at), at), at * 3);
  return result;
}

/** Zones that straddle the angle 0 would stretch across the whole picture, so they go on past a full turn. */
function unwrapped(stored: Block, azimuth: number): Block[] {
  const block = linearized(stored);
  const points = pointsOf(block.mesh);
  const cells = new Cells(block.mesh);
  const straddles = (zone: number): boolean => {
    const { nodes, size } = cells.select(zone);
    const angles = Array.from(nodes.subarray(0, size), (node) => points[node * 3 + azimuth]);
    return Math.max(...angles) - Math.min(...angles) > Math.PI;
  };
  const zones = indicesWhere(cells.count, straddles);
  if (zones.length === 0) return [stored];
  const seam = separateZones(block, zones);
  const turned = Float64Array.from(pointsOf(seam.mesh), (value, at) =>
    at % 3 === azimuth && value < Math.PI ? value + TURN : value,
  );
  return [zonesWhere(block, (zone) => !straddles(zone)), { ...seam, mesh: withPoints(seam.mesh, turned) }];
}

export function convertedBlock(block: Block, from: System, to: System, method: VectorMethod): Block[] {
  const convert = (point: Vec3): Vec3 => to.fromCartesian(from.toCartesian(point));
  const between = (start: Vec3, end: Vec3): Vec3 =>
    subtract(convert(end), convert(start)).map((step, axis) =>
      axis === to.azimuth ? step - TURN * Math.round(step / TURN) : step,
    ) as Vec3;
  const vectorAt = (point: Vec3, vector: Vec3): Vec3 => {
    if (method === 'AsPoint') return convert(vector);
    if (method === 'AsDisplacement') return between(point, subtract(point, scaled(vector, -1)));
    const small = (1e-6 * (Math.hypot(...point) || 1)) / (Math.hypot(...vector) || 1);
    return scaled(
      between(subtract(point, scaled(vector, small)), subtract(point, scaled(vector, -small))),
      0.5 / small,
    );
  };
  const points = pointsOf(block.mesh);
  const fields =
    method === 'None'
      ? block.fields
      : mapVectors(block, (vectors, { centering }) => {
          const places = centering === 'node' ? points : zoneCenters(block.mesh);
          return mapTriples(vectors, (vector, at) => vectorAt(tripleAt(places, at), vector));
        });
  const moved = { ...block, fields, mesh: withPoints(block.mesh, mapTriples(points, convert)) };
  return to.azimuth === undefined ? [moved] : unwrapped(moved, to.azimuth);
}
