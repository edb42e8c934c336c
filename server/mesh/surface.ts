import { Cells, CellWriter } from './cells/cells.ts';
import { type Facets, unsharedFacets } from './cells/facets.ts';
import { linearized } from './cells/linear.ts';
import { polygonType, TETRA } from './cells/shapes.ts';
import { blockOfCells, withoutGhosts, withoutPadding } from './extract.ts';
import { realZoneSpan } from './ghosts.ts';
import { signedVolume, topologicalDimension } from './measures/sizes.ts';
import { type Block, GHOST_HIDDEN } from './types.ts';

/** What can be seen of one block: linear cells of at most two dimensions, with no ghosts. */
export interface BlockSurface {
  block: Block;
  /** The first this many zones are faces of solids, wound outwards. The rest were thin to begin with. */
  faces: number;
}

/** Faces against other blocks are still there unless ghost zones hide them; `forEachSurface` removes those too. */
export function blockSurface(stored: Block, signal?: AbortSignal, known?: Facets): BlockSurface {
  const block = linearized(stored);
  if (topologicalDimension(block.mesh) < 3)
    return { block: withoutGhosts(realZoneSpan(block) ? withoutPadding(block) : block), faces: 0 };
  const cells = new Cells(block.mesh);
  const writer = new CellWriter();
  const { zones, facets } = known ?? unsharedFacets(block, GHOST_HIDDEN, 3, signal);
  const even = block.mesh.kind === 'rectilinear';
  let inverted = false;
  for (let at = 0; at < zones.length; at++) {
    const shape = cells.select(zones[at]).shape();
    if (at === 0 || !even) inverted = signedVolume(cells.points(), shape) < 0;
    const face = shape.facets[facets[at]];
    let previous = cells.nodes[face[inverted ? 0 : face.length - 1]];
    let size = 0;
    for (let corner = 0; corner < face.length; corner++) {
      const node = cells.nodes[face[inverted ? face.length - 1 - corner : corner]];
      if (node === previous) continue;
      writer.node(node);
      previous = node;
      size++;
    }
    writer.close(polygonType(size), zones[at]);
  }
  if (block.mesh.kind === 'unstructured') {
    const { cellTypes } = block.mesh;
    for (let zone = 0; zone < cellTypes.length; zone++) {
      if (cellTypes[zone] >= TETRA || block.ghostZones?.[zone]) continue;
      writer.add(cells.select(zone).type, zone, cells.nodes, cells.size);
    }
  }
  return { block: blockOfCells(block, writer.topology(), writer.zones.view()), faces: zones.length };
}
