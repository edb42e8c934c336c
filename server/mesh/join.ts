import type { NumericArray } from '../../shared/values.ts';
import { Cells, CellWriter, meshOn, polyhedronFaces } from './cells/cells.ts';
import { linearized } from './cells/linear.ts';
import { POLYHEDRON } from './cells/shapes.ts';
import { withoutGhosts } from './extract.ts';
import { gridOf, nodeCount, type StructuredMesh, zoneCount } from './grid.ts';
import { joined } from './lists.ts';
import { nodePoint, pointsOf } from './points.ts';
import type { Block, Field, Mesh } from './types.ts';

/** Keeps the type of number where all have the same. */
export function concatenated<Values extends NumericArray>(parts: Values[]): Values {
  const alike = parts.every((part) => part.constructor === parts[0].constructor);
  return joined((alike ? parts[0].constructor : Float64Array) as new (length: number) => Values, parts);
}

/** The fields that all blocks have. Every block but the first leaves out its first `sharedNodes`. */
function joinedFields(blocks: Block[], sharedNodes: number): Map<string, Field> {
  const common = [...blocks[0].fields].filter(([name]) => blocks.every(({ fields }) => fields.has(name)));
  return new Map(
    common.map(([name, field]) => {
      const skipped = field.centering === 'node' ? sharedNodes * field.components : 0;
      const parts = blocks.map(({ fields }, at) => (fields.get(name) as Field).values.subarray(at > 0 ? skipped : 0));
      return [name, { ...field, values: concatenated(parts) }];
    }),
  );
}

function liesOn(upper: Mesh, lower: Mesh): boolean {
  if (upper.kind === 'unstructured' || lower.kind !== upper.kind) return false;
  const [above, below] = [gridOf(upper), gridOf(lower)];
  const plane = below.nodeStrides[2];
  const meetAt = (node: number): boolean =>
    String(nodePoint(upper, node)) === String(nodePoint(lower, nodeCount(lower) - plane + node));
  const sameLayers = [0, 1].every((axis) => above.nodes[axis] === below.nodes[axis]);
  return sameLayers && above.nodes[2] > 1 && below.nodes[2] > 1 && meetAt(0) && meetAt(plane - 1);
}

function stacked(slabs: Block[]): Block {
  const meshes = slabs.map(({ mesh }) => mesh as StructuredMesh);
  const [first] = meshes;
  const { nodes, nodeStrides } = gridOf(first);
  const plane = nodeStrides[2];
  const along = concatenated(
    meshes.map((mesh, at) =>
      mesh.kind === 'rectilinear'
        ? mesh.axes[2].subarray(at > 0 ? 1 : 0)
        : mesh.points.subarray(at > 0 ? plane * 3 : 0),
    ),
  );
  const mesh: Mesh =
    first.kind === 'rectilinear'
      ? { kind: 'rectilinear', axes: [first.axes[0], first.axes[1], along as Float64Array] }
      : { kind: 'curvilinear', dimensions: [nodes[0], nodes[1], along.length / 3 / plane], points: along };
  const ghostZones = slabs.some((slab) => slab.ghostZones)
    ? concatenated(slabs.map((slab) => slab.ghostZones ?? new Uint8Array(zoneCount(slab.mesh))))
    : undefined;
  return { domain: slabs[0].domain, mesh, fields: joinedFields(slabs, plane), ghostZones };
}

function sideBySide(given: Block[]): Block {
  const blocks = given.map((block) => withoutGhosts(linearized(block)));
  const writer = new CellWriter();
  let firstNode = 0;
  const moved = (node: number): number => firstNode + node;
  for (const { mesh } of blocks) {
    const cells = new Cells(mesh);
    for (let zone = 0; zone < cells.count; zone++) {
      const { type, nodes, size } = cells.select(zone);
      if (type === POLYHEDRON && mesh.kind === 'unstructured') {
        writer.addPolyhedron(
          zone,
          polyhedronFaces(mesh, zone).map((face) => face.map(moved)),
        );
      } else writer.add(type, zone, nodes.subarray(0, size).map(moved));
    }
    firstNode += nodeCount(mesh);
  }
  const points = concatenated(blocks.map(({ mesh }) => pointsOf(mesh)));
  return { domain: blocks[0].domain, mesh: meshOn(points, writer.topology()), fields: joinedFields(blocks, 0) };
}

/** One block of several that have no padding. The slabs of a grid become that grid again; other nodes are not merged. */
export function joinBlocks(blocks: Block[]): Block {
  if (blocks.length === 1) return blocks[0];
  const areSlabs = blocks.every(({ mesh }, at) => at === 0 || liesOn(mesh, blocks[at - 1].mesh));
  return areSlabs ? stacked(blocks) : sideBySide(blocks);
}
