import type { Centering } from '../../shared/protocol/catalog.ts';
import type { FloatArray, Vec3 } from '../../shared/values.ts';
import { nodeCount, zoneCount } from '../mesh/grid.ts';
import { pointsOf } from '../mesh/points.ts';
import type { Block, Field, Mesh } from '../mesh/types.ts';
import { validated } from '../readers/dataset/cells.ts';

/*
 * The data that plugins take and return, which docs/plugins.md promises. It is copied both ways, so that a plugin
 * cannot change what the caches hold, and our own types are free to change.
 */

export type Numbers = ArrayLike<number>;

export type PlainMesh =
  | { kind: 'rectilinear'; x: Numbers; y?: Numbers; z?: Numbers }
  | { kind: 'curvilinear'; dimensions: Numbers; points: Numbers }
  | { kind: 'unstructured'; points: Numbers; cellTypes: Numbers; offsets: Numbers; connectivity: Numbers };

export interface PlainVariable {
  centering: Centering;
  components?: number;
  values: Numbers;
}

export interface PlainBlock {
  mesh: PlainMesh;
  points: Numbers;
  variables: Record<string, PlainVariable>;
  ghostZones: Numbers;
}

export function toPlainBlock({ mesh, fields, ghostZones }: Block): PlainBlock {
  const points = Float64Array.from(pointsOf(mesh));
  const variables = [...fields].map(([name, { centering, components, values }]) => [
    name,
    { centering, components, values: Float64Array.from(values) },
  ]);
  return {
    mesh: toPlainMesh(mesh, points),
    points,
    variables: Object.fromEntries(variables),
    ghostZones: ghostZones?.map((flags) => Math.sign(flags)) ?? new Uint8Array(zoneCount(mesh)),
  };
}

function toPlainMesh(mesh: Mesh, points: Numbers): PlainMesh {
  if (mesh.kind === 'curvilinear') return { kind: mesh.kind, dimensions: [...mesh.dimensions], points };
  if (mesh.kind === 'rectilinear') {
    const [x, y, z] = mesh.axes.map((axis) => axis.slice());
    return { kind: mesh.kind, x, y, z };
  }
  const { kind, cellTypes, offsets, connectivity } = mesh;
  return { kind, points, cellTypes: cellTypes.slice(), offsets: offsets.slice(), connectivity: connectivity.slice() };
}

export function numbersFrom(list: unknown, name: string): Float64Array {
  const isTyped = ArrayBuffer.isView(list) && 'length' in list;
  if (isTyped || (Array.isArray(list) && list.every((value) => typeof value === 'number'))) {
    return Float64Array.from(list as Numbers);
  }
  throw new Error(`${name} must be a list of numbers`);
}

function wholeNumbersFrom(list: unknown, name: string, limit = 2 ** 32): Uint32Array {
  const numbers = numbersFrom(list, name);
  const bad = numbers.find((value) => !(Number.isInteger(value) && value >= 0 && value < limit));
  if (bad !== undefined) throw new Error(`${name} cannot hold ${bad}`);
  return Uint32Array.from(numbers);
}

export function pointsFrom(list: unknown, nodes?: number): FloatArray {
  const points = numbersFrom(list, 'points');
  if (nodes === undefined ? points.length % 3 === 0 : points.length === nodes * 3) return points;
  throw new Error(
    `points has ${points.length} numbers, which is not three for each ${nodes ? `of ${nodes} nodes` : 'node'}`,
  );
}

export function meshFrom(mesh: PlainMesh | undefined): Mesh {
  switch (mesh?.kind) {
    case 'rectilinear': {
      const axis = (name: 'x' | 'y' | 'z'): Float64Array => {
        const values = numbersFrom(mesh[name] ?? (name === 'x' ? undefined : [0]), name);
        if (values.length > 0 && values.every((value, at) => value > (values[at - 1] ?? -Infinity))) return values;
        throw new Error(`${name} must hold rising coordinates`);
      };
      return { kind: mesh.kind, axes: [axis('x'), axis('y'), axis('z')] };
    }
    case 'curvilinear': {
      const dimensions = [...wholeNumbersFrom(mesh.dimensions, 'dimensions')] as Vec3;
      if (dimensions.length !== 3 || dimensions.includes(0))
        throw new Error('dimensions must be three counts of nodes');
      const points = pointsFrom(mesh.points, dimensions[0] * dimensions[1] * dimensions[2]);
      return { kind: mesh.kind, dimensions, points };
    }
    case 'unstructured':
      return validated({
        kind: mesh.kind,
        points: pointsFrom(mesh.points),
        cellTypes: Uint8Array.from(wholeNumbersFrom(mesh.cellTypes, 'cellTypes', 256)),
        offsets: wholeNumbersFrom(mesh.offsets, 'offsets'),
        connectivity: wholeNumbersFrom(mesh.connectivity, 'connectivity'),
      });
    default:
      throw new Error('it must return a mesh whose kind is rectilinear, curvilinear or unstructured');
  }
}

export function shapeOf(variable: Omit<PlainVariable, 'values'> | undefined, name: string): Omit<Field, 'values'> {
  const { centering, components = 1 } = variable ?? {};
  if (centering !== 'node' && centering !== 'zone') throw new Error(`the centering of ${name} must be node or zone`);
  if (!Number.isInteger(components) || components < 1) throw new Error(`${name} cannot have ${components} components`);
  return { centering, components };
}

export function fieldFrom(variable: PlainVariable | undefined, name: string, mesh: Mesh): Field {
  const { centering, components } = shapeOf(variable, name);
  const values = numbersFrom(variable?.values, `the values of ${name}`);
  const count = centering === 'node' ? nodeCount(mesh) : zoneCount(mesh);
  if (values.length === count * components) return { centering, components, values };
  throw new Error(`${name} has ${values.length} values, where ${count} ${centering}s need ${count * components}`);
}

export function fieldsFrom(variables: Record<string, PlainVariable> | undefined, mesh: Mesh): Map<string, Field> {
  return new Map(Object.entries(variables ?? {}).map(([name, variable]) => [name, fieldFrom(variable, name, mesh)]));
}
