import { FarglassError } from '../../shared/errors.ts';
import type { Centering } from '../../shared/protocol/catalog.ts';
import { originalNode, originalZone } from '../mesh/derive.ts';
import { nodeCount, zoneCount } from '../mesh/grid.ts';
import { topologicalDimension, zoneCenters, zoneCentroids, zoneSizes } from '../mesh/measures/sizes.ts';
import { nodeValues, pointsOf } from '../mesh/points.ts';
import type { Block, Field } from '../mesh/types.ts';
import { asField, type Call, constantValue, type LocalFunction } from './value.ts';

type OfPosition = (x: number, y: number, z: number) => number;

const radius: OfPosition = (x, y, z) => Math.sqrt(x * x + y * y + z * z);
const axisDistance: OfPosition = (x, y) => Math.sqrt(x * x + y * y);
const azimuth: OfPosition = (x, y) => Math.atan2(y, x);
const colatitude: OfPosition = (x, y, z) => Math.atan2(axisDistance(x, y, z), z);

const AXIS_DISTANCES: Record<string, OfPosition> = {
  x: (x, y, z) => axisDistance(y, z, x),
  y: (x, y, z) => axisDistance(z, x, y),
  z: axisDistance,
};

const atNodes =
  (...parts: OfPosition[]): LocalFunction =>
  ({ block }) => {
    const columns = parts.map((part) => nodeValues(block.mesh, part));
    const components = parts.length;
    const values = new Float64Array(columns[0].length * components);
    for (let at = 0; at < values.length; at++) values[at] = columns[at % components][Math.floor(at / components)];
    return { centering: 'node', components, values };
  };

function sizes({ name, block }: Call, dimension: number, other: string): Field {
  const found = topologicalDimension(block.mesh);
  if (found >= 0 && found !== dimension) {
    throw new FarglassError(`${name} needs ${dimension}D zones, and these are ${found}D.`, {
      hint: found >= 2 ? `Use ${other}(mesh).` : undefined,
    });
  }
  return { centering: 'zone', components: 1, values: zoneSizes(block.mesh, dimension) };
}

/** Each node's or zone's number in its domain as stored. */
export function storedNumbers(block: Block, centering: Centering, offset = 0): Field {
  const [count, numberOf] = centering === 'node' ? [nodeCount, originalNode] : [zoneCount, originalZone];
  return {
    centering,
    components: 1,
    values: new Float64Array(count(block.mesh)).map((_, at) => numberOf(block, at) + offset),
  };
}

export const MESH_FUNCTIONS: Record<string, LocalFunction> = {
  coord: ({ block }) => ({ centering: 'node', components: 3, values: pointsOf(block.mesh) }),
  polar: atNodes(radius, azimuth, colatitude),
  polar_radius: atNodes(radius),
  polar_theta: atNodes(azimuth),
  polar_phi: atNodes(colatitude),
  cylindrical: atNodes(axisDistance, azimuth, (_x, _y, z) => z),
  cylindrical_theta: atNodes(azimuth),
  cylindrical_radius(call) {
    const axis = String(call.constants[0] ?? 'z').toLowerCase();
    if (!Object.hasOwn(AXIS_DISTANCES, axis))
      throw new FarglassError(`cylindrical_radius takes the axis "x", "y" or "z", not "${axis}".`);
    return atNodes(AXIS_DISTANCES[axis])(call);
  },
  zone_centers: ({ block }) => ({ centering: 'zone', components: 3, values: zoneCenters(block.mesh) }),
  volume: (call) => sizes(call, 3, 'area'),
  area: (call) => sizes(call, 2, 'volume'),
  revolved_volume(call) {
    // Pappus: the area times the path of its centroid.
    const areas = sizes(call, 2, 'volume');
    const centroids = zoneCentroids(call.block.mesh);
    return {
      ...areas,
      values: Float64Array.from(areas.values, (area, zone) => 2 * Math.PI * Math.abs(centroids[zone * 3 + 1]) * area),
    };
  },
  zoneid: ({ block }) => storedNumbers(block, 'zone'),
  nodeid: ({ block }) => storedNumbers(block, 'node'),
  nodal_constant: ({ block, values }) => asField(values[0], block, 'node'),
  zonal_constant: ({ block, values }) => asField(values[0], block, 'zone'),
  // VisIt takes a step that names no time or cycle to have its own number for both.
  time: ({ step, state }) => constantValue(step.time ?? state),
  cycle: ({ step, state }) => constantValue(step.cycle ?? state),
  timestep: ({ state }) => constantValue(state),
};
