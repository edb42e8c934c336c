import type { Vec3 } from '../../../shared/values.ts';
import { add, cross, dot, length, scaled, subtract, tripleAt } from '../../../shared/vectors.ts';
import type { UnstructuredMesh } from '../../mesh/types.ts';

/* A horizon's surface is star-shaped: every ray from its centre meets it once. */

interface Face {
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
    const corners = Array.from(connectivity.subarray(offsets[cell], end), (node) => tripleAt(points, node));
    const [a, b, c, d = a] = corners;
    const middle = corners.reduce((sum, corner) => add(sum, corner, 1 / corners.length), [0, 0, 0]);
    return { middle, area: scaled(cross(subtract(c, a), subtract(d, b)), 1 / 2) };
  });
}

function centroid(faces: Face[]): Vec3 {
  const total = faces.reduce((sum, { area }) => sum + length(area), 0);
  return faces.reduce<Vec3>((sum, { middle, area }) => add(sum, middle, length(area) / total), [0, 0, 0]);
}

/** The codes wind the faces at both poles the same way round, so that one lot faces inward. */
export function turnedOutward(mesh: UnstructuredMesh): UnstructuredMesh {
  const faces = facesOf(mesh);
  const center = centroid(faces);
  const connectivity = mesh.connectivity.slice();
  for (const [cell, { middle, area }] of faces.entries()) {
    if (dot(area, subtract(middle, center)) < 0)
      connectivity.subarray(mesh.offsets[cell], mesh.offsets[cell + 1]).reverse();
  }
  return { ...mesh, connectivity };
}

/** In coordinates, weighted by area. */
export function measure(mesh: UnstructuredMesh): Measures {
  const faces = facesOf(mesh);
  const center = centroid(faces);
  let [sum, total, minRadius, maxRadius] = [0, 0, Infinity, 0];
  for (const [cell, { area }] of faces.entries()) {
    const nodes = mesh.connectivity.subarray(mesh.offsets[cell], mesh.offsets[cell + 1]);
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
