import type { NumericArray } from '../../../shared/values.ts';
import { HEXAHEDRON, PYRAMID, QUAD, TETRA, TRIANGLE, WEDGE } from '../cells/shapes.ts';

/** The unstructured cells that a kernel can cut. */
export const KERNEL_TYPES = [TRIANGLE, QUAD, TETRA, HEXAHEDRON, WEDGE, PYRAMID];

/** Nodal values and a level, or a plane: its origin, its normal and its tolerance. */
export type LevelSet = { values: NumericArray; level: number } | { plane: number[] };

/** What a contour kernel makes. Views of its memory are valid until it next runs. */
export interface Surface {
  /** Per new node: where it lies on the edge between two old ones. */
  from: Uint32Array;
  to: Uint32Array;
  t: Float64Array;
  /** Absent where the caller is to work them out. */
  points?: Float64Array;
  /** No node lies at an end of its edge. */
  inside: boolean;
  /** Of triangles, or of segments in a flat mesh. */
  corners: Uint32Array;
  zones: Uint32Array;
}
