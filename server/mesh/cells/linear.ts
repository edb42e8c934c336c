import { FarglassError } from '../../../shared/errors.ts';
import { AddedNodes, deriveBlock, derivePoints, type NodeSources } from '../derive.ts';
import { nodeCount } from '../grid.ts';
import { perObject } from '../lists.ts';
import type { Block, Mesh, UnstructuredMesh } from '../types.ts';
import { Cells, CellWriter, meshOn, polyhedronFaces, soleType, uniformType } from './cells.ts';
import { EMPTY, POLYGON, POLYHEDRON, SHAPES } from './shapes.ts';
import { type Subdivision, subdivisionOf } from './subdivisions.ts';

/** A mesh of linear cells, and how it came from the mesh as stored. Both are absent when it is that mesh. */
interface LinearMesh {
  mesh: Mesh;
  /** Per linear cell, rising: the stored zone that it is part of. */
  parents?: Uint32Array;
  nodes?: NodeSources;
}

const linearMeshes = new WeakSet<Mesh>();

/**
 * Splits quadratic and Lagrange cells, strips and poly-lines into cells that have a `Shape`, puts the nodes of
 * voxels and pixels in order, and winds the faces of each polyhedron one way. Stored nodes keep their numbers.
 */
export function linearMesh(mesh: Mesh): LinearMesh {
  // A weak map keeps its values until the whole heap is collected, so a cut's short-lived mesh stays out of it.
  return mesh.kind !== 'unstructured' || linearMeshes.has(mesh) || uniformType(mesh) !== undefined
    ? { mesh }
    : lookedThrough(mesh);
}

const lookedThrough = perObject((mesh: UnstructuredMesh): LinearMesh => {
  if (isLinear(mesh)) return { mesh };
  const split = subdivide(mesh);
  return { ...split, mesh: knownLinear(split.mesh) };
});

/** For a mesh that is made linear, with its polyhedra wound one way, and need not be looked through. */
export function knownLinear<Kind extends Mesh>(mesh: Kind): Kind {
  linearMeshes.add(mesh);
  return mesh;
}

export const isKnownLinear = (mesh: Mesh): boolean => mesh.kind !== 'unstructured' || linearMeshes.has(mesh);

/** The block on its `linearMesh`. */
export function linearized(block: Block): Block {
  const { mesh, parents, nodes } = linearMesh(block.mesh);
  return parents ? deriveBlock(block, mesh, nodes, parents) : block;
}

function isLinear(mesh: UnstructuredMesh): boolean {
  const { cellTypes, offsets, connectivity } = mesh;
  const corners = SHAPES[soleType(cellTypes) ?? EMPTY]?.corners;
  if (corners && connectivity.length === corners * cellTypes.length) return true;
  for (let zone = 0; zone < cellTypes.length; zone++) {
    const size = offsets[zone + 1] - offsets[zone];
    if (SHAPES[cellTypes[zone]]?.corners !== size && !(cellTypes[zone] === POLYGON && size >= 3)) return false;
  }
  return true;
}

function subdivide(mesh: UnstructuredMesh): LinearMesh {
  const cells = new Cells(mesh);
  const writer = new CellWriter();
  const added = new AddedNodes(nodeCount(mesh));
  const subdivisions = new Map<number | string, Subdivision>();
  for (let zone = 0; zone < cells.count; zone++) {
    const { type, size, nodes } = cells.select(zone);
    if (type === POLYHEDRON) {
      writer.addPolyhedron(zone, woundAlike(polyhedronFaces(mesh, zone), zone));
      continue;
    }
    const degrees = mesh.degrees?.[zone * 3] ? [...mesh.degrees.subarray(zone * 3, zone * 3 + 3)] : undefined;
    const key = degrees ? `${type} ${size} ${degrees}` : size * 256 + type;
    const subdivision = subdivisions.get(key) ?? subdivisionOf(type, size, degrees);
    subdivisions.set(key, subdivision);
    const extra = subdivision.added.map((blend) => added.add([...blend].map(([at, weight]) => [nodes[at], weight])));
    for (const cell of subdivision.cells) {
      for (const at of cell.nodes) writer.node(at < size ? nodes[at] : extra[at - size]);
      writer.close(cell.type, zone);
    }
  }
  const nodes = added.sources();
  return { mesh: meshOn(derivePoints(mesh, nodes), writer.topology()), parents: writer.zones.copy(), nodes };
}

/** Files often list a face the same way for both of its cells. Two faces agree when they run opposite ways along their edge. */
function woundAlike(stored: number[][], zone: number): number[][] {
  const faces = stored.filter((face) => face.length >= 3);
  if (faces.length === 0) throw new FarglassError(`Zone ${zone} is a polyhedron with no faces.`);
  const edgesOf = (face: number[], backwards: boolean): string[] =>
    face.map((node, at) => {
      const next = face[(at + 1) % face.length];
      return backwards ? `${next} ${node}` : `${node} ${next}`;
    });
  const wound: number[][] = [];
  const taken = new Set<string>();
  const touches = (face: number[], backwards: boolean): boolean => edgesOf(face, backwards).some((e) => taken.has(e));
  while (faces.length > 0) {
    const next = faces.findIndex((face) => touches(face, true) || touches(face, false));
    const [face] = faces.splice(Math.max(next, 0), 1);
    const turned = touches(face, false) ? face.toReversed() : face;
    for (const edge of edgesOf(turned, false)) taken.add(edge);
    wound.push(turned);
  }
  return wound;
}
