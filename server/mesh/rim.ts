import { Cells, CellWriter } from './cells/cells.ts';
import { type Facets, unsharedFacets } from './cells/facets.ts';
import { linearized } from './cells/linear.ts';
import { LINE } from './cells/shapes.ts';
import { blockOfCells } from './extract.ts';
import { type Block, GHOST_HIDDEN } from './types.ts';

/** The edges that only one polygon of a linear block has, each as its zone and its two nodes. */
export function rimEdges(block: Block, signal: AbortSignal, known?: Facets): [zone: number, nodes: number[]][] {
  const { zones, facets } = known ?? unsharedFacets(block, GHOST_HIDDEN, 2, signal);
  const cells = new Cells(block.mesh);
  return Array.from(zones, (zone, at) => [
    zone,
    cells
      .select(zone)
      .shape()
      .facets[facets[at]].map((corner) => cells.nodes[corner]),
  ]);
}

/** The outline of a block of polygons. */
export function rimOf(stored: Block, signal: AbortSignal, known?: Facets): Block {
  const block = linearized(stored);
  const writer = new CellWriter();
  for (const [zone, nodes] of rimEdges(block, signal, known)) writer.add(LINE, zone, nodes);
  return blockOfCells(block, writer.topology(), writer.zones.view());
}
