import { Cells, CellWriter, meshOn, polyhedronFaces, renumberedFaces, type Topology } from './cells/cells.ts';
import { isKnownLinear, knownLinear } from './cells/linear.ts';
import { POLYHEDRON } from './cells/shapes.ts';
import { deriveBlock, derivePoints, type NodeSources } from './derive.ts';
import { realSpanOf, type Span } from './ghosts.ts';
import { gridOf, nodeCount, slabAxis, zoneCount } from './grid.ts';
import { layersOf } from './layers.ts';
import { indicesWhere, pick, renumber } from './lists.ts';
import { type Block, GHOST_PADDING, type Polyhedra } from './types.ts';

/** These zones whole, as stored, on only the nodes that they use. */
export function extractZones(block: Block, zones: Uint32Array): Block {
  const { mesh } = block;
  const cells = new Cells(mesh);
  const writer = new CellWriter();
  for (const zone of zones) {
    const { type, nodes, size } = cells.select(zone);
    if (type === POLYHEDRON && mesh.kind === 'unstructured') writer.addPolyhedron(zone, polyhedronFaces(mesh, zone));
    else writer.add(type, zone, nodes, size);
  }
  const degrees = mesh.kind === 'unstructured' && mesh.degrees ? pick(mesh.degrees, zones, 3) : undefined;
  const extracted = blockOfCells(block, { ...writer.topology(), degrees }, zones);
  if (isKnownLinear(mesh)) knownLinear(extracted.mesh);
  return extracted;
}

export function withoutGhosts(block: Block): Block {
  const { ghostZones } = block;
  if (!ghostZones) return block;
  return extractZones(
    block,
    indicesWhere(zoneCount(block.mesh), (zone) => ghostZones[zone] === 0),
  );
}

/** Drops the zones that belong to the next slabs. A structured block stays structured. */
export function withoutPadding(block: Block): Block {
  const { mesh, ghostZones } = block;
  const known = ghostZones && realSpanOf(ghostZones);
  if (!ghostZones || !(known || ghostZones.some((flags) => flags & GHOST_PADDING))) return block;
  const isOwn = (flags: number): boolean => !(flags & GHOST_PADDING);
  const span = known ?? [ghostZones.findIndex(isOwn), ghostZones.findLastIndex(isOwn) + 1];
  if (mesh.kind === 'unstructured' || span[0] < 0) {
    return extractZones(
      block,
      indicesWhere(ghostZones.length, (zone) => isOwn(ghostZones[zone])),
    );
  }
  const { nodes, zoneStrides } = gridOf(mesh);
  const own = layersOf(block, span.map((zone) => zone / zoneStrides[slabAxis(nodes)]) as Span);
  return !known && own.ghostZones?.some(Boolean) ? own : { ...own, ghostZones: undefined };
}

/** A block of new cells on the source's nodes, with the unused nodes dropped. `zones` gives each cell's source. */
export function blockOfCells(source: Block, topology: Topology, zones: Uint32Array): Block {
  const { indices, nodes } = renumber(topology.connectivity, nodeCount(source.mesh));
  const kept: NodeSources = { kind: 'kept', nodes };
  const polyhedra = topology.polyhedra && renumberFaces(topology.polyhedra, nodes);
  const mesh = meshOn(derivePoints(source.mesh, kept), { ...topology, connectivity: indices, polyhedra });
  return deriveBlock(source, mesh, kept, zones);
}

function renumberFaces(polyhedra: Polyhedra, nodes: Uint32Array): Polyhedra {
  const numbers = new Uint32Array(nodes.reduce((most, node) => Math.max(most, node), 0) + 1);
  for (let at = 0; at < nodes.length; at++) numbers[nodes[at]] = at;
  return renumberedFaces(polyhedra, (node) => numbers[node]);
}
