import type { FloatArray, NumericArray } from '../../shared/values.ts';
import { realSpanOf } from './ghosts.ts';
import { nodeCount, zoneCount } from './grid.ts';
import { List, mapValues, pick } from './lists.ts';
import { pointsOf, readPoints } from './points.ts';
import type { Block, Field, MaterialSet, Mesh } from './types.ts';

/** Where the nodes of a new mesh come from. Undefined in its place means the same nodes. */
export type NodeSources =
  | { kind: 'kept'; nodes: Uint32Array }
  /** Node i lies at the fraction t[i] of the way from one old node to another. */
  | {
      kind: 'edges';
      from: Uint32Array;
      to: Uint32Array;
      t: Float64Array;
      /** Known to save a pass: no t is 0 or 1, and so many nodes at the start are not ghosts. */
      inside?: boolean;
      real?: number;
    }
  /** The `kept` old nodes, then weighted sums of them; sum i has the terms from starts[i] up to starts[i + 1]. */
  | { kind: 'added'; kept: number; starts: Uint32Array; nodes: Uint32Array; weights: Float64Array };

/** Collects new nodes as weighted sums of old ones. Cells that ask for a sum of the same nodes share it. */
export class AddedNodes {
  private readonly numbers = new Map<string, number>();
  private readonly starts = new List(Uint32Array);
  private readonly nodes = new List(Uint32Array);
  private readonly weights = new List(Float64Array);

  constructor(private readonly kept: number) {
    this.starts.push(0);
  }

  add(terms: [node: number, weight: number][]): number {
    const sorted = terms.toSorted((a, b) => a[0] - b[0]);
    const key = sorted.join(' ');
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    for (const [node, weight] of sorted) {
      this.nodes.push(node);
      this.weights.push(weight);
    }
    this.starts.push(this.nodes.length);
    this.numbers.set(key, this.kept + this.numbers.size);
    return this.kept + this.numbers.size - 1;
  }

  sources(): NodeSources | undefined {
    if (this.numbers.size === 0) return undefined;
    const { kept, starts, nodes, weights } = this;
    return { kind: 'added', kept, starts: starts.copy(), nodes: nodes.copy(), weights: weights.copy() };
  }
}

/** Nodal values at the new nodes. Whatever is interpolated comes out in double precision. */
export function deriveValues<Values extends NumericArray>(
  values: Values,
  components: number,
  sources: NodeSources | undefined,
): Values | Float64Array {
  if (!sources) return values;
  if (sources.kind === 'kept') return pick(values, sources.nodes, components);
  if (sources.kind === 'edges') return alongEdges(values, components, sources.from, sources.to, sources.t);
  const { kept, starts, nodes, weights } = sources;
  const result = new Float64Array((kept + starts.length - 1) * components);
  result.set(values);
  for (let sum = 0; sum < starts.length - 1; sum++) {
    for (let term = starts[sum]; term < starts[sum + 1]; term++) {
      for (let c = 0; c < components; c++) {
        result[(kept + sum) * components + c] += weights[term] * values[nodes[term] * components + c];
      }
    }
  }
  return result;
}

function alongEdges(
  values: NumericArray,
  components: number,
  from: Uint32Array,
  to: Uint32Array,
  t: Float64Array,
): Float64Array {
  const result = new Float64Array(t.length * components);
  for (let node = 0, at = 0; node < t.length; node++) {
    const a = from[node] * components;
    const b = to[node] * components;
    for (let c = 0; c < components; c++) result[at++] = mix(values[a + c], values[b + c], t[node]);
  }
  return result;
}

/** Exact at both ends, and where the two are equal. */
export function mix(a: number, b: number, t: number): number {
  if (t === 1) return b;
  return t === 0 || a === b ? a : a + t * (b - a);
}

export function derivePoints(mesh: Mesh, sources: NodeSources | undefined): FloatArray {
  if (mesh.kind !== 'rectilinear' || !sources || sources.kind === 'added') {
    return deriveValues(pointsOf(mesh), 3, sources);
  }
  if (sources.kind === 'kept') return readPoints(mesh, sources.nodes);
  const ends = readPoints(mesh, sources.to);
  return readPoints(mesh, sources.from).map((start, at) => mix(start, ends[at], sources.t[Math.floor(at / 3)]));
}

export const originalZone = (block: Block, zone: number): number =>
  block.originalZones?.[zone] ?? (block.firstZone ?? 0) + zone;
export const originalNode = (block: Block, node: number): number =>
  block.originalNodes?.[node] ?? (block.firstNode ?? 0) + node;

/** Where the zone or node of that stored number is in the block, or -1. */
export function placeOfOriginal(block: Block, centering: Field['centering'], number: number): number {
  const [listed, first = 0, count] =
    centering === 'node'
      ? [block.originalNodes, block.firstNode, nodeCount(block.mesh)]
      : [block.originalZones, block.firstZone, zoneCount(block.mesh)];
  const place = listed ? listed.indexOf(number) : number - first;
  return place >= 0 && place < count ? place : -1;
}

/** A block on a new mesh, with all that the source carries. `zones` gives the source of each new zone. */
export function deriveBlock(source: Block, mesh: Mesh, nodes: NodeSources | undefined, zones: Uint32Array): Block {
  const deriveField = ({ centering, components, values }: Field): Field => ({
    centering,
    components,
    values: centering === 'zone' ? pick(values, zones, components) : deriveValues(values, components, nodes),
  });
  const ghostZones = source.ghostZones && pick(source.ghostZones, zones);
  return {
    domain: source.domain,
    mesh,
    fields: mapValues(source.fields, deriveField),
    ghostZones: ghostZones?.some(Boolean) ? ghostZones : undefined,
    ghostNodes: source.ghostNodes && deriveGhostNodes(source.ghostNodes, nodes),
    seamNodes: source.seamNodes && deriveGhostNodes(source.seamNodes, nodes),
    materials: source.materials && mapValues(source.materials, (set) => deriveMaterials(set, zones)),
    originalZones: originalNumbers(zones, source.originalZones, source.firstZone),
    originalNodes: nodes ? deriveOriginalNodes(source, nodes) : source.originalNodes,
    firstNode: nodes ? undefined : source.firstNode,
  };
}

function originalNumbers(places: Uint32Array, known: Int32Array | undefined, first = 0): Int32Array {
  if (known) return pick(known, places);
  const numbers = new Int32Array(new Int32Array(places.buffer, places.byteOffset, places.length));
  if (first !== 0) addToAll(numbers, first | 0);
  return numbers;
}

function addToAll(numbers: Int32Array, added: number): void {
  for (let at = 0; at < numbers.length; at++) numbers[at] += added;
}

/** Blocks are immutable, so all whose nodes are new can share this list. */
let newNodes = new Int32Array(0);

function allNew(count: number): Int32Array {
  if (newNodes.length < count) newNodes = new Int32Array(Math.ceil(count * 1.25)).fill(-1);
  return newNodes.subarray(0, count);
}

function deriveOriginalNodes(source: Block, sources: NodeSources): Int32Array {
  if (sources.kind === 'kept') return originalNumbers(sources.nodes, source.originalNodes, source.firstNode);
  if (sources.kind === 'added') {
    const { kept, starts } = sources;
    return new Int32Array(kept + starts.length - 1).map((_, node) => (node < kept ? originalNode(source, node) : -1));
  }
  const { from, to, t } = sources;
  if (sources.inside) return allNew(t.length);
  const numbers = new Int32Array(t.length).fill(-1);
  for (let node = 0; node < t.length; node++) {
    if (t[node] === 0 || t[node] === 1) numbers[node] = originalNode(source, t[node] === 0 ? from[node] : to[node]);
  }
  return numbers;
}

/** A new node is a ghost, or on a seam, when all that it is made from are. */
function deriveGhostNodes(ghosts: Uint8Array, sources: NodeSources | undefined): Uint8Array {
  if (!sources) return ghosts;
  if (sources.kind === 'kept') return pick(ghosts, sources.nodes);
  if (sources.kind === 'edges') return ghostsOnEdges(ghosts, sources.from, sources.to, sources.real ?? 0);
  const { kept, starts, nodes } = sources;
  return new Uint8Array(kept + starts.length - 1).map((_, node) =>
    node < kept
      ? ghosts[node]
      : nodes.subarray(starts[node - kept], starts[node - kept + 1]).reduce((all, term) => all && ghosts[term], 1),
  );
}

function ghostsOnEdges(ghosts: Uint8Array, from: Uint32Array, to: Uint32Array, real: number): Uint8Array {
  const result = new Uint8Array(from.length);
  const [first, end] = realSpanOf(ghosts) ?? [0, 0];
  for (let node = real; node < from.length; node++) {
    if (from[node] < first || from[node] >= end) result[node] = ghosts[from[node]] && ghosts[to[node]];
  }
  return result;
}

export function deriveMaterials(set: MaterialSet, zones: Uint32Array): MaterialSet {
  const starts = new Uint32Array(zones.length + 1);
  const slots = new List(Uint32Array);
  zones.forEach((zone, at) => {
    for (let slot = set.starts[zone]; slot < set.starts[zone + 1]; slot++) slots.push(slot);
    starts[at + 1] = slots.length;
  });
  return {
    starts,
    materials: pick(set.materials, slots.view()),
    fractions: pick(set.fractions, slots.view()),
    values: mapValues(set.values, (values) => pick(values, slots.view())),
  };
}
