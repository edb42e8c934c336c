/** Where a point lies in a mesh. One object is reused for every search. */
export class Location {
  /** The cell of the searched mesh, or -1 before the first find. */
  cell = -1;
  /** How many of `nodes` and `weights` are in use. */
  size = 0;
  nodes = new Uint32Array(8);
  weights = new Float64Array(8);

  resize(size: number): void {
    this.size = size;
    if (size <= this.nodes.length) return;
    this.nodes = new Uint32Array(size);
    this.weights = new Float64Array(size);
  }
}

/** Whether a real cell holds the point. If one does, `into` says where. */
export type Locate = (x: number, y: number, z: number, into: Location) => boolean;

/** How far outside a cell, as a fraction of its size, still counts as inside. Single precision needs this much. */
export const TOLERANCE = 1e-5;
