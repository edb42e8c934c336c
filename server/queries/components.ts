import { group } from 'd3-array';
import type { Attributes } from '../../shared/definitions/fields.ts';
import type { QueryResult } from '../../shared/protocol/engine.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { originalZone } from '../mesh/derive.ts';
import { averageToZones, scalarField } from '../mesh/fields.ts';
import { nodeCount } from '../mesh/grid.ts';
import { topologicalDimension, zoneCentroids, zoneSizes } from '../mesh/measures/sizes.ts';
import type { Block } from '../mesh/types.ts';
import { contacts, type Places } from '../pipeline/contacts.ts';
import { forEachBlock, gatherByKey, sum } from '../pipeline/parts.ts';
import { borderOf } from '../pipeline/shared-nodes.ts';
import type { Dataset, Query, RunContext } from '../pipeline/types.ts';
import { shown } from './wording.ts';

/** Zones that hang together by their nodes. `moments` are those of size about the origin. */
interface Component {
  dimension: number;
  zones: number;
  size: number;
  sum: number;
  weightedSum: number;
  moments: number[];
  bounds: number[];
}

/** The part of a component within one block, and the labels of the parts that it touches. */
type Piece = Component & { label: number; touches: Set<number>; firstZone: number };

/** Sets of numbers, each known by its least. */
class Unions {
  private readonly parents: Uint32Array;

  constructor(count: number) {
    this.parents = new Uint32Array(count).map((_, at) => at);
  }

  find(member: number): number {
    const { parents } = this;
    let at = member;
    for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
    return at;
  }

  join(first: number, second: number): void {
    const [a, b] = [this.find(first), this.find(second)];
    this.parents[Math.max(a, b)] = Math.min(a, b);
  }
}

const NO_BOUNDS = [Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity];

/** The pieces of a linear block, and the one that each node is in. */
function piecesOf(block: Block, name: string, newLabel: () => number): [Piece[], (node: number) => Piece] {
  const { mesh, ghostZones } = block;
  const [cells, unions] = [new Cells(mesh), new Unions(nodeCount(mesh))];
  for (let zone = 0; zone < cells.count; zone++) {
    const { nodes, size } = cells.select(zone);
    for (let at = 1; at < size && !ghostZones?.[zone]; at++) unions.join(nodes[0], nodes[at]);
  }
  const dimension = topologicalDimension(mesh);
  const field = scalarField(block, name);
  const [sizes, centroids] = [zoneSizes(mesh, dimension), zoneCentroids(mesh)];
  const values = field && averageToZones(block, field).values;
  const pieces = new Map<number, Piece>();
  for (let zone = 0; zone < cells.count; zone++) {
    if (ghostZones?.[zone]) continue;
    const root = unions.find(cells.select(zone).nodes[0]);
    const piece = pieces.get(root) ?? {
      label: newLabel(),
      touches: new Set<number>(),
      firstZone: originalZone(block, zone),
      dimension,
      zones: 0,
      size: 0,
      sum: 0,
      weightedSum: 0,
      moments: [0, 0, 0],
      bounds: [...NO_BOUNDS],
    };
    pieces.set(root, piece);
    piece.zones++;
    piece.size += sizes[zone];
    piece.sum += values?.[zone] ?? 0;
    piece.weightedSum += (values?.[zone] ?? 0) * sizes[zone];
    for (let axis = 0; axis < 3; axis++) piece.moments[axis] += sizes[zone] * centroids[zone * 3 + axis];
    for (let at = 0, points = cells.points(); at < cells.size * 3; at++) {
      const low = (at % 3) * 2;
      piece.bounds[low] = Math.min(piece.bounds[low], points[at]);
      piece.bounds[low + 1] = Math.max(piece.bounds[low + 1], points[at]);
    }
  }
  return [[...pieces.values()], (node) => pieces.get(unions.find(node)) as Piece];
}

function merged(pieces: Piece[]): Component[] {
  const places = new Map(pieces.map(({ label }, at) => [label, at]));
  const unions = new Unions(pieces.length);
  for (const [at, { touches }] of pieces.entries())
    for (const label of touches) unions.join(at, places.get(label) as number);
  return [...group(pieces, (_, at) => unions.find(at)).values()].map((parts) => {
    const total = (of: (piece: Piece) => number): number => sum(parts.map(of));
    return {
      dimension: parts[0].dimension,
      zones: total(({ zones }) => zones),
      size: total(({ size }) => size),
      sum: total((piece) => piece.sum),
      weightedSum: total(({ weightedSum }) => weightedSum),
      moments: [0, 1, 2].map((axis) => total(({ moments }) => moments[axis])),
      bounds: NO_BOUNDS.map((none, at) =>
        parts.reduce((end, { bounds }) => (at % 2 ? Math.max : Math.min)(end, bounds[at]), none),
      ),
    };
  });
}

/** Collective. In the order of their first zones. */
async function componentsOf(input: Dataset, context: RunContext): Promise<Component[]> {
  const { team, signal } = context;
  let made = 0;
  const found: (Places & { key: number; order: number[]; pieces: Piece[]; onRim: Piece[] })[] = [];
  await forEachBlock(input, context, 'Finding connected zones', (stored, { key }, place) => {
    const block = linearized(stored);
    const [pieces, pieceAt] = piecesOf(block, input.variable, () => made++ * team.size + team.index);
    const { nodes, points } = borderOf(
      block,
      signal,
      block.seamNodes?.map((flag, node) => flag && Number(pieceAt(node) !== undefined)),
    );
    const onRim = Array.from(nodes, pieceAt);
    found.push({ key, order: [block.domain, place], pieces, onRim, points, labels: onRim.map(({ label }) => label) });
  });
  for (const [at, others] of (await contacts(team, found)).entries())
    for (const [node, other] of others.entries()) if (other >= 0) found[at].onRim[node].touches.add(other);
  const entries = found.map(({ key, order, pieces }) => ({ key, value: pieces.map((piece) => ({ ...piece, order })) }));
  return gatherByKey(context, entries, (all) => {
    const pieces = all.flat();
    // Chunks are not in the order of their zones.
    if (input.chunked)
      pieces.sort((a, b) => a.order[0] - b.order[0] || a.order[1] - b.order[1] || a.firstZone - b.firstZone);
    return merged(pieces);
  });
}

const centroidOf = ({ moments, size }: Component): number[] => moments.map((moment) => moment / size);

function componentQuery(name: string, report: (components: Component[]) => Partial<QueryResult>): Query {
  return {
    name,
    async run(input, _args, context) {
      const components = await componentsOf(input, context);
      const count = components.length;
      const { value = count, text = '', details } = report(components);
      return {
        value,
        text: `Found ${count} connected component${count === 1 ? '' : 's'}\n${text}`,
        details: { connected_component_count: count, ...details },
      };
    },
  };
}

const listing = (name: string, label: string, key: string, of: (component: Component) => number[]): Query =>
  componentQuery(`Connected Component ${name}`, (components) => ({
    value: components.flatMap(of),
    text: components.map((one, at) => `Component ${at} ${label} = (${of(one).map(shown).join(', ')})\n`).join(''),
    details: { [key]: components.flatMap(of) },
  }));

function summary(components: Component[]): Attributes {
  const sizeName = ['length', 'length', 'area', 'volume'][components[0]?.dimension ?? 3];
  const byAxis = [...'xyz'].flatMap((name, axis) => [
    [`comp_${name}`, components.map((one) => centroidOf(one)[axis])],
    [`comp_bb_${name}_min`, components.map(({ bounds }) => bounds[axis * 2])],
    [`comp_bb_${name}_max`, components.map(({ bounds }) => bounds[axis * 2 + 1])],
  ]);
  return {
    comp_num_cells: components.map(({ zones }) => zones),
    [`comp_${sizeName}`]: components.map(({ size }) => size),
    comp_sum: components.map((one) => one.sum),
    comp_weighted_sum: components.map(({ weightedSum }) => weightedSum),
    ...Object.fromEntries(byAxis),
  };
}

export const COMPONENT_QUERIES: Query[] = [
  componentQuery('Number of Connected Components', () => ({})),
  componentQuery('Connected Components Summary', (components) => ({ details: summary(components) })),
  ...['Length', 'Area', 'Volume'].map((name) => listing(name, name, `${name.toLowerCase()}s`, ({ size }) => [size])),
  listing('Centroids', 'Centroid', 'centroids', centroidOf),
  listing('Variable Sum', 'Sum', 'sums', (one) => [one.sum]),
  listing('Weighted Variable Sum', 'Weighted Sum', 'weighted_sums', ({ weightedSum }) => [weightedSum]),
];
