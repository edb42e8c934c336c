import { Cells, CellWriter, meshOn, polyhedronFaces } from '../mesh/cells/cells.ts';
import { knownLinear } from '../mesh/cells/linear.ts';
import { POLYHEDRON } from '../mesh/cells/shapes.ts';
import { deriveBlock, derivePoints, type NodeSources } from '../mesh/derive.ts';
import { List } from '../mesh/lists.ts';
import type { Block, UnstructuredMesh } from '../mesh/types.ts';

/** These zones of a linear block, each on nodes of its own. */
export function separateZones(block: Block, zones: Uint32Array): Block {
  const cells = new Cells(block.mesh);
  const writer = new CellWriter();
  const copied = new List(Uint32Array);
  for (const zone of zones) {
    const { type, nodes, size } = cells.select(zone);
    const first = copied.length;
    for (let at = 0; at < size; at++) copied.push(nodes[at]);
    if (type === POLYHEDRON) {
      const faces = polyhedronFaces(block.mesh as UnstructuredMesh, zone);
      writer.addPolyhedron(
        zone,
        faces.map((face) => face.map((node) => first + nodes.indexOf(node))),
      );
    } else {
      for (let node = first; node < copied.length; node++) writer.node(node);
      writer.close(type, zone);
    }
  }
  const sources: NodeSources = { kind: 'kept', nodes: copied.view() };
  const mesh = knownLinear(meshOn(derivePoints(block.mesh, sources), writer.topology()));
  return deriveBlock(block, mesh, sources, zones);
}
