import { bisectLeft } from 'd3-array';
import { meshOn, renumberedFaces, type Topology } from '../../mesh/cells/cells.ts';
import { mergeCells } from '../../mesh/cells/numbered.ts';
import { noteOwnNodes, padded } from '../../mesh/ghosts.ts';
import { joined, wordsOf } from '../../mesh/lists.ts';
import { NumberSet } from '../../mesh/number-set.ts';
import { type Block, GHOST_PADDING, type Polyhedra } from '../../mesh/types.ts';
import type { Values, Wanted } from './hosts.ts';
import type { Chunk, Surroundings } from './padding.ts';

/** A chunk with its padding, before it has any values. Zones and nodes keep the order that the domain gives them. */
export interface Skeleton extends Wanted {
  cells: Topology;
  /** GHOST_PADDING, or 0 for its own. */
  zoneFlags?: Uint8Array;
  /** 1 for the nodes of its own zones, and for those that it keeps because no zone uses them. */
  ownNodes: Uint8Array;
  seamNodes: Uint8Array;
}

export function skeletonOf(chunk: Chunk, { padding, reached, seam, unused }: Surroundings): Skeleton {
  const { numbers: zones, ...cells } = mergeCells([chunk.cells, ...padding]);
  const nodes = new NumberSet(reached, unused);
  const marked = (...lists: Uint32Array[]): Uint8Array =>
    marksAt(nodes.toPlaces(joined(Uint32Array, lists)), nodes.size);
  return {
    zones,
    nodes: nodes.toArray(),
    cells: {
      ...cells,
      connectivity: nodes.toPlaces(cells.connectivity),
      polyhedra: cells.polyhedra && placedFaces(cells.polyhedra, nodes),
    },
    zoneFlags: paddingFlags(zones, chunk.cells.numbers),
    ownNodes: marked(chunk.nodes.toArray(), unused),
    seamNodes: marked(seam),
  };
}

function marksAt(places: Uint32Array, count: number): Uint8Array {
  const marks = new Uint8Array(count);
  for (let at = 0; at < places.length; at++) marks[places[at]] = 1;
  return marks;
}

function placedFaces(polyhedra: Polyhedra, nodes: NumberSet): Polyhedra {
  const members = nodes.toArray();
  return renumberedFaces(polyhedra, (node) => bisectLeft(members, node));
}

function withPadding(stored: Uint8Array | undefined, own: Uint8Array): Uint8Array {
  const flags = stored?.slice() ?? new Uint8Array(own.length);
  for (let node = 0; node < own.length; node++) flags[node] |= (1 - own[node]) * GHOST_PADDING;
  return flags;
}

function paddingFlags(zones: Uint32Array, own: Uint32Array): Uint8Array | undefined {
  const first = bisectLeft(zones, own[0]);
  const end = first + own.length;
  if (zones[end - 1] === own[own.length - 1]) return padded(undefined, zones.length, [first, end]);
  const isOwn = marksAt(new NumberSet(zones).toPlaces(own.slice()), zones.length);
  return withPadding(undefined, isOwn);
}

/** `ghostZonesOf` gives the flags that the file itself has, from a block with no others. */
export function blockOf(
  domain: number,
  { cells, zones, nodes, zoneFlags, ownNodes, seamNodes }: Skeleton,
  { points, ...values }: Values,
  ghostZonesOf: (block: Block) => Uint8Array | undefined,
): Block {
  const plain: Block = { domain, mesh: meshOn(points as Float64Array, cells), ...values };
  const stored = ghostZonesOf(plain);
  const block: Block = {
    ...plain,
    ghostZones: stored && zoneFlags ? stored.map((flags, zone) => flags | zoneFlags[zone]) : (stored ?? zoneFlags),
    ghostNodes: zoneFlags ? withPadding(plain.ghostNodes, ownNodes) : plain.ghostNodes,
    originalZones: wordsOf(zones),
    originalNodes: wordsOf(nodes),
    seamNodes,
  };
  if (!stored) noteOwnNodes(block, ownNodes);
  return block;
}
