import type { Bounds, Vec3 } from '../../shared/values.ts';
import { cross, dot, subtract, tripleAt } from '../../shared/vectors.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { triangulate } from '../mesh/cells/polygons.ts';
import { originalNode, originalZone } from '../mesh/derive.ts';
import { realTest } from '../mesh/ghosts.ts';
import { sequence } from '../mesh/lists.ts';
import { blockBounds } from '../mesh/measures/extents.ts';
import { nodeValues } from '../mesh/points.ts';
import type { Block, Field } from '../mesh/types.ts';
import { overlaps, sidesBeyond } from '../operators/box.ts';
import { foldBlocks, partsWhere } from '../pipeline/parts.ts';
import type { Dataset, TeamContext } from '../pipeline/types.ts';
import { Sampler } from '../sampling/sampler.ts';
import { comesFirst } from './elements.ts';

/** The zone or node that was found for a point. */
export interface Hit {
  distance: number;
  domain: number;
  /** As the file numbers it; -1 for a node that an operator made. */
  element: number;
  /** The block's variables there. */
  values: Record<string, number[]>;
}

type Terms = [node: number, weight: number][];

function valuesAt({ fields }: Block, zone: number | undefined, terms: Terms): Hit['values'] {
  const read = ({ components, values }: Field, from: Terms): number[] =>
    sequence(components).map((c) =>
      from.reduce((total, [at, weight]) => total + weight * values[at * components + c], 0),
    );
  const known = [...fields].filter(([, { centering }]) => centering === 'node' || zone !== undefined);
  return Object.fromEntries(
    known.map(([name, field]) => [name, read(field, field.centering === 'node' ? terms : [[zone as number, 1]])]),
  );
}

/** The weights of the corners of a point, edge or triangle at the foot of the perpendicular from the origin. */
function footOn(corners: Vec3[]): number[] {
  const [a, b, c] = corners;
  if (!b) return [1];
  if (!c)
    return [dot(b, subtract(b, a)), dot(a, subtract(a, b))].map((part) => part / dot(subtract(b, a), subtract(b, a)));
  const normal = cross(subtract(b, a), subtract(c, a));
  return [cross(b, c), cross(c, a), cross(a, b)].map((part) => dot(part, normal) / dot(normal, normal));
}

/** The corners, edges and outer triangles of a cell. */
function simplicesOn(cell: Cells, points: Float64Array): number[][] {
  const { dimension, facets } = cell.shape();
  const rings = dimension === 3 ? facets : [sequence(cell.size)];
  return rings.flatMap((ring) => {
    const triangles = ring.length > 2 ? triangulate(points, ring).map((at) => ring[at]) : [];
    const edges = ring.flatMap((corner, at) => [[corner], [corner, ring[(at + 1) % ring.length]]]);
    return [...edges, ...sequence(triangles.length / 3).map((at) => triangles.slice(at * 3, at * 3 + 3))];
  });
}

function nearestCell(
  { mesh, ghostZones }: Block,
  point: Vec3,
  around: Bounds,
): { distance: number; cell: number; terms: Terms } | undefined {
  const sides = sidesBeyond(mesh, around);
  const cells = new Cells(mesh);
  let best: ReturnType<typeof nearestCell>;
  for (let cell = 0; cell < cells.count; cell++) {
    const { nodes, size } = cells.select(cell);
    let shared = 0xff;
    for (let at = 0; at < size; at++) shared &= sides[nodes[at]];
    if (shared !== 0 || ghostZones?.[cell]) continue;
    const points = cells.points();
    for (const simplex of simplicesOn(cells, points)) {
      const corners = simplex.map((corner) => subtract(tripleAt(points, corner), point));
      const weights = footOn(corners);
      if (!weights.every((weight) => weight >= 0)) continue;
      const distance = Math.hypot(
        ...sequence(3).map((axis) => corners.reduce((total, corner, at) => total + weights[at] * corner[axis], 0)),
      );
      if (!best || distance < best.distance)
        best = { distance, cell, terms: simplex.map((corner, at) => [nodes[corner], weights[at]]) };
    }
  }
  return best;
}

const nearestIn =
  ({ chunked }: Dataset) =>
  (hits: Hit[]): Hit | undefined =>
    hits.reduce(
      (a, b) => (b.distance < a.distance || (chunked && b.distance === a.distance && comesFirst(b, a)) ? b : a),
      hits[0],
    );

/** Collective. The zone that holds a point, or else the nearest within reach: a click is never exactly on a surface. */
export function zoneAt(input: Dataset, point: Vec3, reach: number, context: TeamContext): Promise<Hit | undefined> {
  const around = point.flatMap((at) => [at - reach, at + reach]) as Bounds;
  const search = (stored: Block): Hit | undefined => {
    const bounds = blockBounds(stored);
    if (!bounds || !overlaps(bounds, around)) return undefined;
    const sampler = new Sampler(stored);
    const { block, location } = sampler;
    const held = sampler.find(...point);
    const terms: Terms = sequence(location.size).map((at) => [location.nodes[at], location.weights[at]]);
    const found = held ? { distance: 0, cell: location.cell, terms } : nearestCell(block, point, around);
    if (!found || found.distance > reach) return undefined;
    return {
      distance: found.distance,
      domain: block.domain,
      element: originalZone(block, found.cell),
      values: valuesAt(block, found.cell, found.terms),
    };
  };
  return foldBlocks(
    partsWhere(input, ({ box }) => !box || overlaps(box, around)),
    context,
    'Finding the zone',
    search,
    nearestIn(input),
  );
}

/** Collective. The nearest real node, in one domain if that is given. */
export function nodeNear(
  input: Dataset,
  [px, py, pz]: number[],
  context: TeamContext,
  domain?: number,
): Promise<Hit | undefined> {
  const search = (block: Block): Hit | undefined => {
    if (block.domain !== (domain ?? block.domain)) return undefined;
    const squares = nodeValues(block.mesh, (x, y, z) => (x - px) ** 2 + (y - py) ** 2 + (z - pz) ** 2);
    // A node that another domain owns is still a corner of this one's zones.
    const isReal = realTest({ ...block, ghostNodes: undefined }, 'node');
    let [best, least] = [-1, Infinity];
    for (let node = 0; node < squares.length; node++)
      if (squares[node] < least && isReal(node)) [best, least] = [node, squares[node]];
    if (best < 0) return undefined;
    return {
      distance: Math.sqrt(least),
      domain: block.domain,
      element: originalNode(block, best),
      values: valuesAt(block, undefined, [[best, 1]]),
    };
  };
  return foldBlocks(inDomain(input, domain), context, 'Finding the node', search, nearestIn(input));
}

/** Without the parts that are known to be of another domain. */
export const inDomain = (input: Dataset, domain: number | undefined): Dataset =>
  partsWhere(input, (facts) => domain === undefined || (facts.domain ?? domain) === domain);
