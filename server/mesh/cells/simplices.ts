import { AddedNodes, deriveBlock, derivePoints } from '../derive.ts';
import { nodeCount } from '../grid.ts';
import { sequence } from '../lists.ts';
import type { Block } from '../types.ts';
import { Cells, CellWriter, meshOn } from './cells.ts';
import { linearized } from './linear.ts';
import { fromLowest, isLower, triangulate } from './polygons.ts';
import { POLYHEDRON, TETRA, TRIANGLE } from './shapes.ts';

/**
 * The block as tetrahedra, triangles, lines and vertices. Faces are split by position, not by node number, so the
 * splits agree between cells and between domains. A polyhedron gains a node in its middle, and must be
 * star-shaped about it. The tetrahedra have either handedness.
 */
export function simplices(stored: Block): Block {
  const block = linearized(stored);
  const cells = new Cells(block.mesh);
  const writer = new CellWriter();
  const added = new AddedNodes(nodeCount(block.mesh));
  for (let zone = 0; zone < cells.count; zone++) {
    const { type, nodes, size } = cells.select(zone);
    const shape = cells.shape();
    if (size === shape.dimension + 1) {
      writer.add(type === POLYHEDRON ? TETRA : size === 3 ? TRIANGLE : type, zone, nodes, size);
      continue;
    }
    const points = cells.points();
    const write = (ring: number[], apex?: number): void => {
      const triangles = triangulate(points, ring);
      for (let at = 0; at < triangles.length; at += 3) {
        const corners = [0, 1, 2].map((corner) => nodes[ring[triangles[at + corner]]]);
        if (apex !== undefined) corners.push(apex);
        if (new Set(corners).size === corners.length) writer.add(apex === undefined ? TRIANGLE : TETRA, zone, corners);
      }
    };
    if (shape.dimension === 2) {
      write(sequence(size));
    } else if (type === POLYHEDRON) {
      const middle = added.add(sequence(size).map((at) => [nodes[at], 1 / size]));
      for (const face of shape.facets) write(agreed(points, face), middle);
    } else {
      const [apex] = fromLowest(points, sequence(size));
      for (const face of shape.facets) if (!face.includes(apex)) write(agreed(points, face), nodes[apex]);
    }
  }
  const nodes = added.sources();
  return deriveBlock(block, meshOn(derivePoints(block.mesh, nodes), writer.topology()), nodes, writer.zones.view());
}

/** The face from its lowest corner, towards the lower of that corner's neighbours: the same for both its cells. */
function agreed(points: Float64Array, face: number[]): number[] {
  const [first, ...rest] = fromLowest(points, face);
  return [first, ...(isLower(points, rest[0], rest[rest.length - 1]) ? rest : rest.reverse())];
}
