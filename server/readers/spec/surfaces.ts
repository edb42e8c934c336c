import type { Vec3 } from '../../../shared/values.ts';
import { add, cross, dot, length, scaled, subtract, tripleAt } from '../../../shared/vectors.ts';
import type { UnstructuredMesh } from '../../mesh/types.ts';

/* A horizon's surface is star-shaped: every ray from its centre meets it once. */

interface Face {
  nodes: Uint32Array;
  middle: Vec3;
  /** Normal to it, and as long as it is large. */
  area: Vec3;
}

export interface Measures {
  centerX: number;
  centerY: number;
  centerZ: number;
  meanRadius: number;
  minRadius: number;
  maxRadius: number;
}

/** Of triangles and quadrilaterals. */
function facesOf({ points, offsets, connectivity }: UnstructuredMesh): Face[] {
  return Array.from(offsets.subarray(1), (end, cell) => {
    const nodes = connectivity.subarray(offsets[cell], end);
    const corners = Array.from(nodes, (node) => tripleAt(points, node));
    const [a, b, c, d = a] = corners;
    const middle = corners.reduce((sum, corner) => add(sum, corner, 1 / corners.length), [0, 0, 0]);
    return { nodes, middle, area: scaled(cross(subtract(c, a), subtract(d, b)), 1 / 2) };
  });
}

function centroid(faces: Face[]): Vec3 {
  const total = faces.reduce((sum, { area }) => sum + length(area), 0);
  return faces.reduce<Vec3>((sum, { middle, area }) => add(sum, middle, length(area) / total), [0, 0, 0]);
}

/** The codes wind the faces at both poles the same way round, so that one lot faces inward. */
export function turnedOutward(mesh: UnstructuredMesh): UnstructuredMesh {
  const turned = { ...mesh, connectivity: mesh.connectivity.slice() };
  const faces = facesOf(turned);
  const center = centroid(faces);
  for (const { nodes, middle, area } of faces) if (dot(area, subtract(middle, center)) < 0) nodes.reverse();
  return turned;
}

/** In coordinates, weighted by area. The small caps at the poles do not count, since their triangles may overlap. */
export function measure(mesh: UnstructuredMesh): Measures {
  const all = facesOf(mesh);
  const quads = all.filter(({ nodes }) => nodes.length === 4);
  const faces = quads.length > 0 ? quads : all;
  const center = centroid(faces);
  let [sum, total, minRadius, maxRadius] = [0, 0, Infinity, 0];
  for (const { nodes, area } of faces) {
    for (const node of nodes) {
      const [radius, weight] = [length(subtract(tripleAt(mesh.points, node), center)), length(area) / nodes.length];
      sum += radius * weight;
      total += weight;
      [minRadius, maxRadius] = [Math.min(minRadius, radius), Math.max(maxRadius, radius)];
    }
  }
  const [centerX, centerY, centerZ] = center;
  return { centerX, centerY, centerZ, meanRadius: sum / total, minRadius, maxRadius };
}
