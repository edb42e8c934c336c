import type { Centering } from '../../shared/protocol/catalog.ts';
import type { FloatArray, NumericArray, Vec3 } from '../../shared/values.ts';

/* Meshes, fields and blocks are immutable, since caches and pipelines share them. x varies fastest. */

/** Uniform grids too. An unused axis has one coordinate. */
export interface RectilinearMesh {
  kind: 'rectilinear';
  axes: [Float64Array, Float64Array, Float64Array];
}

export interface CurvilinearMesh {
  kind: 'curvilinear';
  /** Nodes along each axis. */
  dimensions: Vec3;
  /** x, y, z per node. */
  points: FloatArray;
}

/** Cell types and node order are VTK's. A point mesh has one vertex cell per point. */
export interface UnstructuredMesh {
  kind: 'unstructured';
  points: FloatArray;
  cellTypes: Uint8Array;
  /** Cell i uses `connectivity` from offsets[i] up to offsets[i + 1]. */
  offsets: Uint32Array;
  connectivity: Uint32Array;
  polyhedra?: Polyhedra;
  /** Three per cell, for Lagrange quadrilaterals, hexahedra and wedges whose order differs by axis. */
  degrees?: Uint8Array;
}

export interface Polyhedra {
  /** Per cell: where its entry starts in `faces`, or -1. */
  starts: Int32Array;
  /** Per polyhedron: its number of faces, then for each face its number of nodes and the nodes. */
  faces: Uint32Array;
}

export type Mesh = RectilinearMesh | CurvilinearMesh | UnstructuredMesh;

export interface Field {
  centering: Centering;
  components: number;
  /** Components are interleaved. */
  values: NumericArray;
}

/** Zone z holds the slots from starts[z] up to starts[z + 1]; a clean zone has one. */
export interface MaterialSet {
  starts: Uint32Array;
  /** Per slot: an index into `MaterialInfo.materials`. */
  materials: Uint16Array;
  fractions: FloatArray;
  /** Per slot, for the zonal variables that have a value per material. */
  values: Map<string, FloatArray>;
}

/** Another domain owns the zone. It is not drawn or counted, and faces against it are inside the mesh. */
export const GHOST_DUPLICATE = 1;
/** A finer level covers the zone. It is treated like a duplicate. */
export const GHOST_REFINED = 2;
/** The zone is not part of the mesh, so faces against it are outer faces. */
export const GHOST_HIDDEN = 4;
/** The zone or node belongs to the next slab, or the node to another chunk, of the same domain. It is like a duplicate that the file never had. */
export const GHOST_PADDING = 8;
export const ANY_GHOST = 0xff;

/** One domain of one mesh, or a slab or chunk of it, with the variables that were asked for. */
export interface Block {
  domain: number;
  mesh: Mesh;
  fields: Map<string, Field>;
  /** Per zone: 0, or GHOST_ flags. */
  ghostZones?: Uint8Array;
  /** Per node: not 0 where another domain owns it. */
  ghostNodes?: Uint8Array;
  /** Per node of a chunk: 1 where another chunk may have it too. `withNodesOnce` settles which of them counts it. */
  seamNodes?: Uint8Array;
  materials?: Map<string, MaterialSet>;
  /** Each zone's and node's number in the domain as stored, once they differ; -1 for a new node. */
  originalZones?: Int32Array;
  originalNodes?: Int32Array;
  /** Where a slab starts in its domain, while it has no such lists. Read both with `originalZone` and `originalNode`. */
  firstZone?: number;
  firstNode?: number;
}
