import type { Series } from '../../shared/protocol/horizons.ts';
import type { Field, UnstructuredMesh } from '../mesh/types.ts';

/** An apparent horizon through time, whichever code found it. */
export interface Horizon {
  /** From 1. */
  index: number;
  /** As its code calls it: `ah1`, `AhA`. */
  name: string;
  /** When it was found, rising. */
  times: ArrayLike<number>;
  /** By the names of `HORIZON_QUANTITIES` where one fits. Each is read when first asked for. */
  quantities: Map<string, () => Promise<Series>>;
  shapes?: Shapes;
}

export interface Shapes {
  /** Rising. */
  times: number[];
  cycles?: number[];
  /** The nodal scalars that each shape has. */
  variables: string[];
  /** The shape at `times[at]`. */
  read(at: number, signal?: AbortSignal): Promise<Shape>;
}

/** A closed surface whose faces are anticlockwise from outside. */
export interface Shape {
  mesh: UnstructuredMesh;
  fields: Map<string, Field>;
}
