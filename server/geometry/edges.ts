import type { Vec3 } from '../../shared/values.ts';
import { dot, unit } from '../../shared/vectors.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { linearized, linearMesh } from '../mesh/cells/linear.ts';
import { polygonNormal } from '../mesh/cells/polygons.ts';
import { nodeCount } from '../mesh/grid.ts';
import { List } from '../mesh/lists.ts';
import { pointsOf } from '../mesh/points.ts';
import type { Block } from '../mesh/types.ts';
import type { Geometry } from './types.ts';

/** Two pieces of one zone that bend less than this are one face that was split. */
const FLAT = Math.cos(Math.PI / 4);
const SPLIT = -1;
const KEPT = -2;

/** Each edge of the real zones, once, without those that only split a stored zone. */
export function edgesOf(stored: Block): Geometry {
  const { mesh, ghostZones, originalZones } = linearized(stored);
  const { parents } = linearMesh(stored.mesh);
  const points = pointsOf(mesh);
  const cells = new Cells(mesh);
  const other = new Cells(mesh);
  const heads = new Uint32Array(nodeCount(mesh));
  const [next, ends] = [new List(Uint32Array), new List(Uint32Array)];
  /** The first cell that had the edge, until a second decides. */
  const owners = new List(Int32Array);
  const normalOf = ({ nodes, size }: Cells): Vec3 => unit(polygonNormal(points, nodes, size));
  const splits = (first: number): boolean => {
    if (cells.shape().dimension === 3) return parents !== undefined && parents[first] === parents[cells.zone];
    if (cells.size < 3 || !originalZones || originalZones[first] !== originalZones[cells.zone]) return false;
    return !(dot(normalOf(cells), normalOf(other.select(first))) < FLAT);
  };
  const add = (a: number, b: number): void => {
    if (a === b) return;
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    for (let entry = heads[low]; entry !== 0; entry = next.items[entry - 1]) {
      if (ends.items[entry * 2 - 2] !== high && ends.items[entry * 2 - 1] !== high) continue;
      const owner = owners.items[entry - 1];
      if (owner >= 0 && owner !== cells.zone) owners.items[entry - 1] = splits(owner) ? SPLIT : KEPT;
      return;
    }
    next.push(heads[low]);
    ends.push(a);
    ends.push(b);
    owners.push(cells.zone);
    heads[low] = next.length;
  };
  for (let zone = 0; zone < cells.count; zone++) {
    if (ghostZones?.[zone]) continue;
    const { dimension, facets } = cells.select(zone).shape();
    const { nodes } = cells;
    if (dimension === 1) add(nodes[0], nodes[1]);
    else if (dimension === 2) for (const [a, b] of facets) add(nodes[a], nodes[b]);
    else
      for (const face of facets)
        for (let at = 0; at < face.length; at++) add(nodes[face[at]], nodes[face[(at + 1) % face.length]]);
  }
  const indices = ends.view().filter((_, at) => owners.items[at >> 1] !== SPLIT);
  return { kind: 'geometry', primitive: 'lines', points, indices, values: {} };
}
