import type { Vec3 } from '../../shared/values.ts';
import { cross, dot, scaled, subtract, unit } from '../../shared/vectors.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { sequence } from '../mesh/lists.ts';
import { nodeValues } from '../mesh/points.ts';
import type { Block } from '../mesh/types.ts';

/** As a fraction of an edge or a face. */
const SLACK = 1e-9;

/* A point is given in the line's own frame: two distances across it, then the fraction of the way along. */

function throughEdge([au, av, at]: Vec3, [bu, bv, bt]: Vec3): number[] {
  const [du, dv] = [bu - au, bv - av];
  const squared = du * du + dv * dv;
  const share = -(au * du + av * dv) / squared;
  const meets = share >= -SLACK && share <= 1 + SLACK && Math.abs(au * dv - av * du) <= squared * 1e-6;
  return meets ? [at + share * (bt - at)] : [];
}

function throughTriangle(corners: Vec3[]): number[] {
  const weights = corners.map((_, at) => cross(corners[(at + 1) % 3], corners[(at + 2) % 3])[2]);
  const area = weights[0] + weights[1] + weights[2];
  const size = Math.max(...corners.map(([u, v]) => u * u + v * v));
  if (Math.abs(area) <= size * 1e-12 || weights.some((weight) => weight / area < -SLACK)) return [];
  return [weights.reduce((along, weight, at) => along + (weight / area) * corners[at][2], 0)];
}

/** A fan about the middle, which both of a face's zones make alike. */
function throughFace(ring: Vec3[]): number[] {
  const middle = sequence(3).map(
    (axis) => ring.reduce((total, corner) => total + corner[axis], 0) / ring.length,
  ) as Vec3;
  return ring.flatMap((corner, at) => throughTriangle([middle, corner, ring[(at + 1) % ring.length]]));
}

/** The fractions of the way from one point to another at which the line enters or leaves a real zone, with repeats. */
export function lineCrossings(stored: Block, from: Vec3, to: Vec3): number[] {
  const step = subtract(to, from);
  if (stored.mesh.kind === 'rectilinear') {
    return stored.mesh.axes.flatMap((nodes, axis) =>
      step[axis] === 0 ? [] : Array.from(nodes, (node) => (node - from[axis]) / step[axis]),
    );
  }
  const { mesh, ghostZones } = linearized({ ...stored, fields: new Map(), materials: undefined });
  const across = unit(cross(step, step[0] === 0 && step[1] === 0 ? [1, 0, 0] : [0, 0, 1]));
  const [us, vs, ts] = [across, unit(cross(step, across)), scaled(step, 1 / dot(step, step))].map(([a, b, c]) =>
    nodeValues(mesh, (x, y, z) => (x - from[0]) * a + (y - from[1]) * b + (z - from[2]) * c),
  );
  const near = Math.hypot(...step) * SLACK;
  const cells = new Cells(mesh);
  const found: number[] = [];
  for (let zone = 0; zone < cells.count; zone++) {
    const { nodes, size } = cells.select(zone);
    let aside = 0b1111;
    for (let at = 0; at < size; at++) {
      const node = nodes[at];
      aside &= +(us[node] > near) | (+(us[node] < -near) << 1) | (+(vs[node] > near) << 2) | (+(vs[node] < -near) << 3);
    }
    if (aside !== 0 || ghostZones?.[zone]) continue;
    const corners = Array.from(nodes.subarray(0, size), (node): Vec3 => [us[node], vs[node], ts[node]]);
    const { dimension, facets } = cells.shape();
    const rings = facets.map((facet) => facet.map((corner) => corners[corner]));
    if (dimension === 3) found.push(...rings.flatMap(throughFace));
    else if (dimension === 2) found.push(...throughFace(corners), ...rings.flatMap(([a, b]) => throughEdge(a, b)));
    else found.push(...corners.map((corner) => corner[2]));
  }
  return found;
}
