import { bisectLeft } from 'd3-array';
import { meshOn, renumberedFaces, type Topology } from '../../mesh/cells/cells.ts';
import { mergeCells } from '../../mesh/cells/numbered.ts';
import { noteOwnNodes, padded } from '../../mesh/ghosts.ts';
import { NumberSet } from '../../mesh/number-set.ts';
import { type Block, GHOST_PADDING } from '../../mesh/types.ts';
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
  const marked = (...lists: Uint32Array[]): Uint8Array => {
    const marks = new Uint8Array(nodes.size);
    for (const list of lists) for (let at = 0; at < list.length; at++) marks[nodes.placeOf(list[at])] = 1;
    return marks;
  };
  return {
    zones,
    nodes: nodes.toArray(),
    cells: {
      ...cells,
      connectivity: nodes.toPlaces(cells.connectivity),
      polyhedra: cells.polyhedra && renumberedFaces(cells.polyhedra, (node) => nodes.placeOf(node)),
    },
    zoneFlags: paddingFlags(zones, chunk.cells.numbers),
    ownNodes: marked(chunk.nodes.toArray(), unused),
    seamNodes: marked(seam),
  };
}

function paddingFlags(zones: Uint32Array, own: Uint32Array): Uint8Array | undefined {
  const first = bisectLeft(zones, own[0]);
  const end = first + own.length;
  if (zones[end - 1] === own[own.length - 1]) return padded(undefined, zones.length, [first, end]);
  const flags = new Uint8Array(zones.length);
  for (let zone = 0, next = 0; zone < zones.length; zone++) {
    if (next < own.length && zones[zone] === own[next]) next++;
    else flags[zone] = GHOST_PADDING;
  }
  return flags;
}

const signed = ({ buffer, byteOffset, length }: Uint32Array): Int32Array => new Int32Array(buffer, byteOffset, length);

/** `ghostZonesOf` gives the flags that the file itself has, from a block with no others. */
export function blockOf(
  domain: number,
  { cells, zones, nodes, zoneFlags, ownNodes, seamNodes }: Skeleton,
  { points, ...values }: Values,
  ghostZonesOf: (block: Block) => Uint8Array | undefined,
): Block {
  const plain: Block = { domain, mesh: meshOn(points as Float64Array, cells), ...values };
  const stored = ghostZonesOf(plain);
  const ghostNodes = zoneFlags && (plain.ghostNodes?.slice() ?? new Uint8Array(ownNodes.length));
  for (let node = 0; ghostNodes && node < ownNodes.length; node++)
    if (ownNodes[node] === 0) ghostNodes[node] |= GHOST_PADDING;
  const block: Block = {
    ...plain,
    ghostZones: stored && zoneFlags ? stored.map((flags, zone) => flags | zoneFlags[zone]) : (stored ?? zoneFlags),
    ghostNodes: ghostNodes ?? plain.ghostNodes,
    originalZones: signed(zones),
    originalNodes: signed(nodes),
    seamNodes,
  };
  if (!stored) noteOwnNodes(block, ownNodes);
  return block;
}
