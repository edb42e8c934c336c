import type { Centering, NamedExpression } from '../../../shared/protocol/catalog.ts';
import type { Bounds, NumericArray, Vec3 } from '../../../shared/values.ts';
import type { Topology } from '../../mesh/cells/cells.ts';
import type { Span } from '../../mesh/ghosts.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { ArrayType } from '../io/binary.ts';
import type { ByteSource } from '../io/input-file.ts';

/* What a scan of a file's headers learns. It holds positions, never data, and reads through the file it is given. */

export interface StoredArray {
  name: string;
  components: number;
  /** `first` and `count` are in values, not tuples. */
  read<T extends NumericArray = NumericArray>(
    file: ByteSource,
    first: number,
    count: number,
    as?: ArrayType<T>,
  ): Promise<T>;
}

export interface Attribute {
  centering: Centering;
  array: StoredArray;
}

/** Node planes along the grid's `slabAxis`, both included. */
export type Slab = [first: number, last: number];

export interface Geometry {
  nodes: number;
  zones: number;
  /** The mesh may turn out to have more zones than that, so it cannot be cut by their numbers. */
  mayHaveMore?: boolean;
  /** Of a structured piece. */
  dimensions?: Vec3;
  bounds?: Bounds;
  /** The z that all nodes share, if they do. */
  planeZ(file: ByteSource): Promise<number | undefined>;
  mesh(file: ByteSource, slab?: Slab): Promise<Mesh>;
  /** Of an unstructured piece that can be read in runs. */
  runs?: {
    points: StoredArray;
    /** As `Domain.readCells`, but unchecked. */
    cells(file: ByteSource, zones: Span): Promise<Topology | undefined>;
  };
}

export interface Piece extends Geometry {
  attributes: Attribute[];
}

export interface Dataset {
  pieces: Piece[];
  notes: string[];
  meshName?: string;
  time?: number;
  cycle?: number;
  expressions?: NamedExpression[];
}
