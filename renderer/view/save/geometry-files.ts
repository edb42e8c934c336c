import { centreOf, diagonalOf, unionOf } from '../../../shared/bounds.ts';
import { FarglassError } from '../../../shared/errors.ts';
import type { Rgba, Vec3 } from '../../../shared/values.ts';
import { add, cross, length, subtract, tripleAt, unitOrZero } from '../../../shared/vectors.ts';
import { type Mesh, VERTICES_PER, valueAt } from '../geometry/parts.ts';
import { colorAt, positionOf } from '../plots/color-scale.ts';
import type { Item } from '../plots/layer.ts';
import { FileBuilder } from './file-builder.ts';

/** A drawn mesh, and the variable that colours it. */
export interface Drawn extends Item {
  variable: string;
}

/** Binary STL is in single precision, so a body this many times its size from the origin is written as text. */
const FAR_FROM_ORIGIN = 100;

const vertexCount = ({ positions }: Mesh): number => positions.length / 3;
const pointAt = ({ origin, positions }: Mesh, vertex: number): Vec3 => add(origin, tripleAt(positions, vertex));
const totalVertices = (drawn: Drawn[]): number => drawn.reduce((sum, { mesh }) => sum + vertexCount(mesh), 0);

function countOf(drawn: Drawn[], primitive: Mesh['primitive']): number {
  return (
    drawn.reduce((sum, { mesh }) => sum + (mesh.primitive === primitive ? mesh.indices.length : 0), 0) /
    VERTICES_PER[primitive]
  );
}

function eachVertex(drawn: Drawn[], visit: (one: Drawn, vertex: number) => void): void {
  for (const one of drawn) for (let vertex = 0; vertex < vertexCount(one.mesh); vertex++) visit(one, vertex);
}

/** `first` is the number of the mesh's first vertex among those of all meshes. */
function eachPrimitive(
  drawn: Drawn[],
  primitive: Mesh['primitive'],
  visit: (vertices: Uint32Array, first: number, mesh: Mesh) => void,
): void {
  const size = VERTICES_PER[primitive];
  let first = 0;
  for (const { mesh } of drawn) {
    for (let i = 0; mesh.primitive === primitive && i < mesh.indices.length; i += size)
      visit(mesh.indices.subarray(i, i + size), first, mesh);
    first += vertexCount(mesh);
  }
}

function colorOf({ mesh, material: { scale, color } }: Drawn, vertex: number): Rgba {
  if (!scale || !mesh.channels.color) return color;
  const position = positionOf(scale, valueAt(mesh.channels.color, vertex));
  if (Number.isNaN(position)) return [153, 153, 153, 255];
  return (position < 0 && scale.below) || (position > 1 && scale.above) || colorAt(scale, position);
}

export function asStl(drawn: Drawn[]): Blob {
  const count = countOf(drawn, 'triangles');
  const bounds = unionOf(drawn.map(({ mesh }) => mesh.bounds));
  if (count === 0 || !bounds) {
    throw new FarglassError('STL holds only surfaces, and this view has none.', {
      hint: 'OBJ, PLY and VTK also hold lines and points.',
    });
  }
  const text = length(centreOf(bounds)) > FAR_FROM_ORIGIN * diagonalOf(bounds);
  const file = new FileBuilder('little');
  if (text) file.text('solid farglass\n');
  else file.text('Farglass'.padEnd(80)).int32(count);
  eachPrimitive(drawn, 'triangles', (vertices, _, mesh) => {
    const corners = Array.from(vertices, (vertex) => pointAt(mesh, vertex));
    const normal = unitOrZero(cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0])));
    if (text) {
      const loop = corners.map((corner) => `vertex ${corner.join(' ')}\n`).join('');
      file.text(`facet normal ${normal.join(' ')}\nouter loop\n${loop}endloop\nendfacet\n`);
    } else {
      for (const triple of [normal, ...corners]) for (const value of triple) file.float32(value);
      file.byte(0).byte(0);
    }
  });
  return (text ? file.text('endsolid farglass\n') : file).finish();
}

export function asObj(drawn: Drawn[]): Blob {
  const file = new FileBuilder('little').text('# Farglass\n');
  eachVertex(drawn, ({ mesh }, vertex) => file.text(`v ${pointAt(mesh, vertex).join(' ')}\n`));
  for (const [primitive, word] of [
    ['triangles', 'f'],
    ['lines', 'l'],
    ['points', 'p'],
  ] as const) {
    eachPrimitive(drawn, primitive, (vertices, first) =>
      file.text(`${word} ${vertices.map((vertex) => first + vertex + 1).join(' ')}\n`),
    );
  }
  return file.finish();
}

export function asPly(drawn: Drawn[]): Blob {
  const edges = countOf(drawn, 'lines');
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `element vertex ${totalVertices(drawn)}`,
    ...['x', 'y', 'z'].map((name) => `property double ${name}`),
    ...['red', 'green', 'blue'].map((name) => `property uchar ${name}`),
    `element face ${countOf(drawn, 'triangles')}`,
    'property list uchar int vertex_indices',
    ...(edges > 0 ? [`element edge ${edges}`, 'property int vertex1', 'property int vertex2'] : []),
    'end_header\n',
  ];
  const file = new FileBuilder('little').text(header.join('\n'));
  eachVertex(drawn, (one, vertex) => {
    for (const value of pointAt(one.mesh, vertex)) file.float64(value);
    for (const byte of colorOf(one, vertex).slice(0, 3)) file.byte(byte);
  });
  for (const primitive of ['triangles', 'lines'] as const) {
    eachPrimitive(drawn, primitive, (vertices, first) => {
      if (primitive === 'triangles') file.byte(3);
      for (const vertex of vertices) file.int32(first + vertex);
    });
  }
  return file.finish();
}

/** Legacy polydata with one array for each variable, which is NaN on the other plots. */
export function asVtk(drawn: Drawn[]): Blob {
  const points = totalVertices(drawn);
  const file = new FileBuilder('big').text(
    `# vtk DataFile Version 3.0\nFarglass\nBINARY\nDATASET POLYDATA\nPOINTS ${points} double\n`,
  );
  eachVertex(drawn, ({ mesh }, vertex) => {
    for (const value of pointAt(mesh, vertex)) file.float64(value);
  });
  for (const [primitive, word] of [
    ['points', 'VERTICES'],
    ['lines', 'LINES'],
    ['triangles', 'POLYGONS'],
  ] as const) {
    const count = countOf(drawn, primitive);
    if (count > 0) file.text(`\n${word} ${count} ${count * (VERTICES_PER[primitive] + 1)}\n`);
    eachPrimitive(drawn, primitive, (vertices, first) => {
      file.int32(vertices.length);
      for (const vertex of vertices) file.int32(first + vertex);
    });
  }
  const variables = new Set(drawn.filter(({ mesh }) => mesh.channels.color).map(({ variable }) => variable));
  if (variables.size > 0) file.text(`\nPOINT_DATA ${points}\nFIELD FieldData ${variables.size}`);
  for (const name of variables) {
    file.text(`\n${encodeURI(name)} 1 ${points} double\n`);
    eachVertex(drawn, ({ mesh: { channels }, variable }, vertex) =>
      file.float64(variable === name && channels.color ? valueAt(channels.color, vertex) : Number.NaN),
    );
  }
  return file.text('\n').finish();
}
