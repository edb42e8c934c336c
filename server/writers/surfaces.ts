import { FarglassError } from '../../shared/errors.ts';
import { unitOrZero } from '../../shared/vectors.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { polygonNormal, triangulate } from '../mesh/cells/polygons.ts';
import { List } from '../mesh/lists.ts';
import { pointsOf } from '../mesh/points.ts';
import { bytesOf, type Chunks, type Content, columnsOf, numberLines } from './content.ts';

/* Formats that hold only triangles. The block is a surface already. */

function trianglesOf({ block: { mesh } }: Content, format: string): Uint32Array {
  const [cells, points, corners] = [new Cells(mesh), pointsOf(mesh), new List(Uint32Array)];
  for (let zone = 0; zone < cells.count; zone++) {
    const { nodes, size } = cells.select(zone);
    if (cells.shape().dimension === 2) for (const at of triangulate(points, nodes, size)) corners.push(nodes[at]);
  }
  if (corners.length === 0)
    throw new FarglassError(`${format} holds surfaces, and this plot has only lines or points.`);
  return corners.view();
}

export function* stl(content: Content): Chunks {
  const [corners, points] = [trianglesOf(content, 'STL'), pointsOf(content.block.mesh)];
  const count = corners.length / 3;
  const facetAt = (at: number): number[] => {
    const nodes = corners.subarray(at * 3, at * 3 + 3);
    const places = [...nodes].flatMap((node) => [...points.subarray(node * 3, node * 3 + 3)]);
    return [...unitOrZero(polygonNormal(points, nodes)), ...places];
  };
  if (content.binary) {
    const bytes = Buffer.alloc(84 + count * 50);
    bytes.writeUInt32LE(count, 80);
    for (let at = 0; at < count; at++) bytes.set(bytesOf(Float32Array.from(facetAt(at))), 84 + at * 50);
    return yield bytes;
  }
  yield 'solid surface\n';
  for (let at = 0; at < count; at++) {
    const facet = Float64Array.from(facetAt(at));
    yield `facet normal ${facet.subarray(0, 3).join(' ')}\nouter loop\n`;
    yield* numberLines(facet.subarray(3), 3, 'vertex ');
    yield 'endloop\nendfacet\n';
  }
  yield 'endsolid surface\n';
}

export function* obj(content: Content): Chunks {
  const fromOne = trianglesOf(content, 'WavefrontOBJ').map((node) => node + 1);
  yield* numberLines(pointsOf(content.block.mesh), 3, 'v ');
  yield* numberLines(fromOne, 3, 'f ');
}

/** Nodal variables become properties of the vertices. */
export function* ply(content: Content): Chunks {
  const corners = trianglesOf(content, 'PLY');
  const points = pointsOf(content.block.mesh);
  const nodal = content.fields.filter(([, { centering }]) => centering === 'node').flatMap(columnsOf);
  const names = [...'xyz', ...nodal.map(([name]) => name.replace(/\s/g, '_'))];
  const [nodes, faces] = [points.length / 3, corners.length / 3];
  const table = new Float64Array(nodes * names.length).map((_, at) => {
    const [node, column] = [Math.floor(at / names.length), at % names.length];
    return column < 3 ? points[node * 3 + column] : nodal[column - 3][1][node];
  });
  yield `ply\nformat ${content.binary ? 'binary_little_endian' : 'ascii'} 1.0\nelement vertex ${nodes}\n`;
  for (const name of names) yield `property double ${name}\n`;
  yield `element face ${faces}\nproperty list uchar int vertex_indices\nend_header\n`;
  if (!content.binary) {
    yield* numberLines(table, names.length);
    return yield* numberLines(corners, 3, '3 ');
  }
  const list = Buffer.alloc(faces * 13, 3);
  for (let face = 0; face < faces; face++) list.set(bytesOf(corners.subarray(face * 3, face * 3 + 3)), face * 13 + 1);
  yield bytesOf(table);
  yield list;
}
