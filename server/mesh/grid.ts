import type { Vec3 } from '../../shared/values.ts';
import { HEXAHEDRON, LINE, QUAD, VERTEX } from './cells/shapes.ts';
import type { CurvilinearMesh, Mesh, RectilinearMesh } from './types.ts';

export type StructuredMesh = RectilinearMesh | CurvilinearMesh;

/** How a structured mesh numbers its nodes and zones. */
export interface Grid {
  nodes: Vec3;
  /** 1 along an axis that has one node. */
  zones: Vec3;
  nodeStrides: Vec3;
  zoneStrides: Vec3;
  /** The axes that have more than one node. */
  axes: number[];
  cellType: number;
  /** Added to the number of a zone's first node, these give its corners. */
  corners: number[];
}

export function gridOf(mesh: StructuredMesh): Grid {
  const nodes = mesh.kind === 'curvilinear' ? mesh.dimensions : (mesh.axes.map((axis) => axis.length) as Vec3);
  const zones = nodes.map((count) => (count > 1 ? count - 1 : count)) as Vec3;
  const nodeStrides: Vec3 = [1, nodes[0], nodes[0] * nodes[1]];
  const axes = [0, 1, 2].filter((axis) => nodes[axis] > 1);
  const [u, v, w] = axes.map((axis) => nodeStrides[axis]);
  return {
    nodes,
    zones,
    nodeStrides,
    zoneStrides: [1, zones[0], zones[0] * zones[1]],
    axes,
    cellType: [VERTEX, LINE, QUAD, HEXAHEDRON][axes.length],
    corners: [0, u, u + v, v, w, u + w, u + v + w, v + w].slice(0, 2 ** axes.length),
  };
}

/** The axis along which a grid with so many nodes is cut into slabs: z, or y where it is flat. */
export const slabAxis = (nodes: Vec3): 1 | 2 => (nodes[2] > 1 ? 2 : 1);

const product = ([x, y, z]: Vec3): number => x * y * z;

export function nodeCount(mesh: Mesh): number {
  return mesh.kind === 'rectilinear' ? product(gridOf(mesh).nodes) : mesh.points.length / 3;
}

export function zoneCount(mesh: Mesh): number {
  return mesh.kind === 'unstructured' ? mesh.cellTypes.length : product(gridOf(mesh).zones);
}

export function firstNodeOf({ zones, nodes }: Grid, zone: number): number {
  const row = Math.floor(zone / zones[0]);
  const layer = Math.floor(row / zones[1]);
  return zone - row * zones[0] + (row - layer * zones[1] + layer * nodes[1]) * nodes[0];
}
