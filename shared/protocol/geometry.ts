import type { Bounds, Range, Vec3 } from '../values.ts';
import type { Centering } from './catalog.ts';

/** A true value is offset + scale * value. That keeps doubles of a narrow range distinct, and huge ones finite. */
export interface Scaling {
  /** 0 if absent, which it is when the values span a wide range. */
  offset?: number;
  /** 1 if absent. */
  scale?: number;
}

/** One value per point, or per primitive when zonal. */
export interface PieceValues extends Scaling {
  centering: Centering;
  values: Float32Array;
}

/** Drawable primitives of one kind, from one domain or from several small ones. */
export interface SurfacePiece {
  kind: 'surface';
  primitive: 'triangles' | 'lines' | 'points';
  /** Positions are relative to this, so that single precision holds far from zero. */
  origin: Vec3;
  positions: Float32Array;
  /** Three, two or one per primitive. */
  indices: Uint32Array;
  normals?: Float32Array;
  /** What colours the piece: the plot's variable, or an index into `DrawSummary.categories`. */
  scalars?: PieceValues;
  /** Further values by role, such as `opacity` or `size`. */
  extras?: Record<string, PieceValues>;
  /** Faces that only hide what lies behind them, as in an opaque Mesh plot. */
  backdrop?: boolean;
}

/** The sample points of a Vector plot; the view builds the arrows. */
export interface GlyphPiece extends Scaling {
  kind: 'glyphs';
  origin: Vec3;
  positions: Float32Array;
  vectors: Float32Array;
}

/** Nodal samples of a regular grid, x fastest; NaN outside the mesh. */
export interface VolumePiece extends Scaling {
  kind: 'volume';
  dimensions: Vec3;
  bounds: Bounds;
  values: Float32Array;
}

export interface CurvePiece {
  kind: 'curve';
  /** For a histogram these are bin edges, one more than `y`. */
  x: Float64Array;
  y: Float64Array;
}

/** The places of a Label plot; the view chooses among them and writes the text. */
export interface LabelPiece {
  kind: 'labels';
  origin: Vec3;
  positions: Float32Array;
  /** Outward, on a solid. */
  normals?: Float32Array;
  /** A variable's values, the numbers of zones or nodes, or indices into `DrawSummary.categories`. */
  shows: 'values' | 'zones' | 'nodes' | 'categories';
  components: number;
  values: Float64Array;
}

export type Piece = SurfacePiece | GlyphPiece | VolumePiece | CurvePiece | LabelPiece;

export interface DrawSummary {
  /** After the operators: 2 for a projected slice, 1 for a curve. */
  spatialDimension: 1 | 2 | 3;
  /** Null when nothing is left. Original means before the operators. */
  bounds: Bounds | null;
  originalBounds: Bounds | null;
  range: Range | null;
  originalRange: Range | null;
  /** Legend entries of a plot coloured by set: contour levels, materials, domains. */
  categories?: string[];
  axisLabels?: string[];
  units?: string;
  time?: number;
  cycle?: number;
  triangles: number;
  /** Detail was dropped to fit the budget. */
  reduced: boolean;
  warnings: string[];
}
