import { Cells, CellWriter, meshOn, polyhedronFaces } from '../cells/cells.ts';
import { POLYHEDRON } from '../cells/shapes.ts';
import { deriveBlock, derivePoints } from '../derive.ts';
import { nodeCount, zoneCount } from '../grid.ts';
import { sequence } from '../lists.ts';
import type { Block, UnstructuredMesh } from '../types.ts';

function permutation(count: number, seed: number): Uint32Array {
  let state = seed;
  const keys = sequence(count).map(() => {
    state = (state * 48271) % 2147483647;
    return state;
  });
  return Uint32Array.from(sequence(count).sort((a, b) => keys[a] - keys[b]));
}

/** The same unstructured block as a mesher might store it, with its zones and nodes in no order. */
export function shuffled(block: Block, seed = 1): Block {
  const mesh = block.mesh as UnstructuredMesh;
  const [zones, nodes] = [permutation(zoneCount(mesh), seed), permutation(nodeCount(mesh), seed + 1)];
  const numbers: number[] = [];
  nodes.forEach((old, node) => {
    numbers[old] = node;
  });
  const [cells, writer] = [new Cells(mesh), new CellWriter()];
  const renamed = (list: Iterable<number>) => [...list].map((node) => numbers[node]);
  for (const zone of zones) {
    const { type, size } = cells.select(zone);
    if (type === POLYHEDRON) writer.addPolyhedron(zone, polyhedronFaces(mesh, zone).map(renamed));
    else writer.add(type, zone, renamed(cells.nodes.subarray(0, size)));
  }
  const kept = { kind: 'kept', nodes } as const;
  const made = deriveBlock(block, meshOn(derivePoints(mesh, kept), writer.topology()), kept, zones);
  return { ...made, originalZones: undefined, originalNodes: undefined };
}
