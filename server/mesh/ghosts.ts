import { Cells } from './cells/cells.ts';
import { gridOf, nodeCount, slabAxis, zoneCount } from './grid.ts';
import { type Block, GHOST_PADDING } from './types.ts';

/** From a first index up to an end. */
export type Span = [first: number, end: number];

const paddings = new Map<string, Uint8Array>();
const realSpans = new WeakMap<Uint8Array, Span>();
const MAX_SHARED_PADDINGS = 12;

/** The flags with all outside the span marked as padding. Slabs of one size that have no flags share the result. */
export function padded(flags: Uint8Array | undefined, length: number, [first, end]: Span): Uint8Array | undefined {
  if (first === 0 && end === length) return flags;
  if (flags) return flags.map((flag, at) => (at < first || at >= end ? flag | GHOST_PADDING : flag));
  const key = `${length} ${first} ${end}`;
  if (!paddings.has(key)) {
    if (paddings.size >= MAX_SHARED_PADDINGS) paddings.clear();
    const made = new Uint8Array(length).fill(GHOST_PADDING, 0, first).fill(GHOST_PADDING, end);
    paddings.set(key, made);
    realSpans.set(made, [first, end]);
  }
  return paddings.get(key);
}

/** Where the flags are known to be 0 without reading them. */
export const realSpanOf = (flags: Uint8Array): Span | undefined => realSpans.get(flags);

/** The real zones, when they are known to be one run of whole layers. Otherwise `ghostZones` must be read. */
export function realZoneSpan({ mesh, ghostZones }: Block): Span | undefined {
  return ghostZones ? realSpanOf(ghostZones) : [0, zoneCount(mesh)];
}

/** The nodes of the real zones: one run, or else 1 for each that is. */
export function nodesOfRealZones(block: Block): Span | Uint8Array {
  const { mesh, ghostZones } = block;
  if (!ghostZones) return [0, nodeCount(mesh)];
  const span = realZoneSpan(block);
  if (span && mesh.kind !== 'unstructured') {
    const { nodes, nodeStrides, zoneStrides } = gridOf(mesh);
    const axis = slabAxis(nodes);
    return [(span[0] / zoneStrides[axis]) * nodeStrides[axis], (span[1] / zoneStrides[axis] + 1) * nodeStrides[axis]];
  }
  const used = new Uint8Array(nodeCount(mesh));
  const cells = new Cells(mesh);
  for (let zone = 0; zone < cells.count; zone++) {
    if (ghostZones[zone] !== 0) continue;
    const { nodes, size } = cells.select(zone);
    for (let at = 0; at < size; at++) used[nodes[at]] = 1;
  }
  return used;
}

/** The nodes or zones that `realTest` passes, when they are known to be one run. */
export function realRun(block: Block, centering: 'node' | 'zone'): Span | undefined {
  const zones = realZoneSpan(block);
  if (centering === 'zone' || !zones) return zones;
  const used = nodesOfRealZones(block);
  const owned = block.ghostNodes ? realSpanOf(block.ghostNodes) : used;
  if (!Array.isArray(used) || !Array.isArray(owned)) return undefined;
  return [Math.max(used[0], owned[0]), Math.min(used[1], owned[1])];
}

/** Whether a query counts a node or zone. A node does not count if it is marked as a ghost or all its zones are. */
export function realTest(block: Block, centering: 'node' | 'zone'): (index: number) => boolean {
  const { ghostZones, ghostNodes } = block;
  if (centering === 'zone') return ghostZones ? (zone) => ghostZones[zone] === 0 : () => true;
  const used = nodesOfRealZones(block);
  if (used instanceof Uint8Array) return (node) => used[node] === 1 && !ghostNodes?.[node];
  const [first, end] = used;
  return (node) => node >= first && node < end && !ghostNodes?.[node];
}
