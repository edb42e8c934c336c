import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import type { Delaunay } from '../../../shared/definitions/operators/delaunay.ts';
import { FarglassError } from '../../../shared/errors.ts';
import type { Bounds } from '../../../shared/values.ts';
import { meshOn, uniformTopology } from '../../mesh/cells/cells.ts';
import { TETRA, TRIANGLE } from '../../mesh/cells/shapes.ts';
import { averageToNodes } from '../../mesh/fields.ts';
import { realTest } from '../../mesh/ghosts.ts';
import { nodeCount } from '../../mesh/grid.ts';
import { indicesWhere, joined, pick, renumber } from '../../mesh/lists.ts';
import { boundsOfPoints, longestSide } from '../../mesh/measures/extents.ts';
import { readPoints } from '../../mesh/points.ts';
import type { Block, Field } from '../../mesh/types.ts';
import { forEachBlock } from '../../pipeline/parts.ts';
import type { Operator } from '../../pipeline/types.ts';
import { type Predicates, planePredicates, spacePredicates } from './predicates.ts';
import { Triangulation } from './triangulation.ts';

const MAX_POINTS = 500_000;
/** Points this close, as a fraction of the whole, are one: horizon files repeat their patches' edges up to rounding. */
const SAME_POINT = 1e-9;

interface Cloud {
  key: number;
  points: Float64Array;
  fields: Map<string, Field>;
}

export const delaunay: Operator<AttributesOf<typeof Delaunay.fields>> = {
  whole: 'flats and cells',
  async apply(input, { dimension }, context) {
    const { team, signal } = context;
    const own: Cloud[] = [];
    let count = 0;
    await forEachBlock(input, context, 'Collecting the points', (block, { key }) => {
      count += nodeCount(block.mesh);
      if (count <= MAX_POINTS) own.push({ key, ...cloudOf(block) });
    });
    const total = await team.allReduce(count, (a, b) => a + b);
    if (total > MAX_POINTS) throw new FarglassError(`Delaunay has ${total} points, and the limit is ${MAX_POINTS}.`);
    const clouds = (await team.exchange(Array.from({ length: team.size }, (_, to) => (to === 0 ? own : null)))).flatMap(
      (sent) => sent ?? [],
    );
    if (clouds.length === 0) return { ...input, parts: [] };
    const solid = dimension === 'Tetrahedralization' || (dimension === 'Automatic' && input.spatialDimension === 3);
    const block = triangulated(
      clouds.sort((a, b) => a.key - b.key),
      solid,
      signal,
    );
    return { ...input, parts: [{ key: 0, load: async () => [block] }] };
  },
};

function cloudOf(block: Block): Omit<Cloud, 'key'> {
  const nodes = indicesWhere(nodeCount(block.mesh), realTest(block, 'node'));
  const fields = [...block.fields].map(([name, field]): [string, Field] => {
    const nodal = averageToNodes(block, field);
    return [name, { ...nodal, values: pick(nodal.values, nodes, nodal.components) }];
  });
  return { points: readPoints(block.mesh, nodes), fields: new Map(fields) };
}

function triangulated(clouds: Cloud[], solid: boolean, signal: AbortSignal): Block {
  const points = joined(
    Float64Array,
    clouds.map((cloud) => cloud.points),
  );
  const order = insertionOrder(points, boundsOfPoints(points) ?? [0, 0, 0, 0, 0, 0]);
  const start = firstSimplex(points, order, solid);
  if (!start) throw new FarglassError('Delaunay needs three points that are not on one line.');
  const triangulation = new Triangulation(start.predicates, start.corners);
  for (const point of order) {
    signal.throwIfAborted();
    triangulation.insert(point);
  }
  const { indices, nodes } = renumber(triangulation.connectivity(), points.length / 3);
  const fields = new Map<string, Field>();
  for (const [name, field] of clouds[0].fields) {
    const runs = clouds
      .flatMap((cloud) => cloud.fields.get(name)?.values ?? [])
      .map((values) => Float64Array.from(values));
    if (runs.length === clouds.length)
      fields.set(name, { ...field, values: pick(joined(Float64Array, runs), nodes, field.components) });
  }
  const type = start.corners.length === 4 ? TETRA : TRIANGLE;
  return { domain: 0, mesh: meshOn(pick(points, nodes, 3), uniformTopology(type, indices)), fields };
}

/** Distinct finite points, in ever finer sweeps along a space-filling curve: walks stay short and cavities small. */
function insertionOrder(points: Float64Array, bounds: Bounds): number[] {
  const side = longestSide(bounds) || 1;
  const distinct = new Map<string, { point: number; code: number }>();
  for (let point = 0; point < points.length / 3; point++) {
    const place = [0, 1, 2].map((axis) => (points[point * 3 + axis] - bounds[axis * 2]) / side);
    const key = place.map((part) => Math.round(part / SAME_POINT)).join();
    if (distinct.has(key) || !place.every(Number.isFinite)) continue;
    let code = 0;
    for (let bit = 15; bit >= 0; bit--) for (const part of place) code = code * 2 + (((part * 65535) >> bit) & 1);
    distinct.set(key, { point, code });
  }
  const sweep = (at: number): number => Math.clz32(Math.imul(at + 1, 0x9e3779b1));
  return [...distinct.values()]
    .sort((a, b) => a.code - b.code)
    .map(({ point }, at) => ({ point, sweep: sweep(at) }))
    .sort((a, b) => b.sweep - a.sweep)
    .map(({ point }) => point);
}

/** Points that all lie in one plane get triangles, even when tetrahedra were asked for. */
function firstSimplex(
  points: Float64Array,
  order: number[],
  solid: boolean,
): { predicates: Predicates; corners: number[] } | undefined {
  const [a] = order;
  for (const [u, v] of [
    [0, 1],
    [1, 2],
    [2, 0],
  ]) {
    const plane = planePredicates(points, u, v);
    const b = order.find(
      (point) => points[point * 3 + u] !== points[a * 3 + u] || points[point * 3 + v] !== points[a * 3 + v],
    );
    const c = b === undefined ? undefined : order.find((point) => plane.orientation([a, b, point]) !== 0);
    if (b === undefined || c === undefined) continue;
    const space = spacePredicates(points);
    const d = solid ? order.find((point) => space.orientation([a, b, c, point]) !== 0) : undefined;
    return d === undefined ? { predicates: plane, corners: [a, b, c] } : { predicates: space, corners: [a, b, c, d] };
  }
  return undefined;
}
