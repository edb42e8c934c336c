import type { CurvePiece, DrawSummary, LabelPiece, SurfacePiece } from '../../../shared/protocol/geometry.ts';
import type { Bounds, Range, Vec3 } from '../../../shared/values.ts';
import { finiteRange } from '../math.ts';

/** One value for each vertex. The true value is `offset + scale * value`. */
export interface Channel {
  values: Float32Array;
  offset: number;
  scale: number;
  /** Of the true values. */
  range: Range | null;
}

/** Ready for the GPU. Zonal values are flat because no vertex is shared by primitives that differ. */
export interface Mesh {
  kind: 'mesh';
  primitive: SurfacePiece['primitive'];
  origin: Vec3;
  positions: Float32Array;
  indices: Uint32Array;
  /** Triangles have them. */
  normals?: Float32Array;
  /** The vertices at which a surface may go on in another domain. */
  rim?: Uint32Array;
  /** By role: `color`, `opacity`, `size`, `radius`. */
  channels: Partial<Record<string, Channel>>;
  backdrop?: boolean;
  bounds: Bounds | null;
}

export interface Glyphs {
  kind: 'glyphs';
  origin: Vec3;
  positions: Float32Array;
  vectors: Float32Array;
  magnitudes: Channel;
  bounds: Bounds | null;
}

export interface Grid {
  kind: 'volume';
  dimensions: Vec3;
  samples: Channel;
  bounds: Bounds;
}

export type Labels = LabelPiece & { bounds: Bounds | null };

export type Part = Mesh | Glyphs | Grid | Labels | (CurvePiece & { bounds: Bounds | null });

/** What one request has given so far. It is replaced as a whole, and its parts never change. */
export interface Drawing {
  dimension: 1 | 2 | 3;
  parts: Part[];
  /** Present once it is complete. */
  summary?: DrawSummary;
}

export const VERTICES_PER = { triangles: 3, lines: 2, points: 1 } as const;

export const partsOf = <Kind extends Part['kind']>({ parts }: Drawing, kind: Kind): Extract<Part, { kind: Kind }>[] =>
  parts.filter((part): part is Extract<Part, { kind: Kind }> => part.kind === kind);

export function channelOf(values: Float32Array, offset = 0, scale = 1): Channel {
  const range = finiteRange(values);
  return { values, offset, scale, range: range && [offset + scale * range[0], offset + scale * range[1]] };
}

export const valueAt = ({ values, offset, scale }: Channel, i: number): number => offset + scale * values[i];

export function boundsOf(origin: Vec3, positions: Float32Array): Bounds | null {
  const ends = origin.flatMap((shift, axis) => finiteRange(positions, axis, 3)?.map((end) => end + shift) ?? []);
  return ends.length === 6 ? (ends as Bounds) : null;
}

/** The tuples at `sources`, in that order. */
export function gather(values: Float32Array, sources: Uint32Array, width = 1): Float32Array {
  const result = new Float32Array(sources.length * width);
  for (let i = 0; i < sources.length; i++) {
    for (let k = 0; k < width; k++) result[i * width + k] = values[sources[i] * width + k];
  }
  return result;
}

export function gatherChannels(channels: Mesh['channels'], sources: Uint32Array): Mesh['channels'] {
  const entries = Object.entries(channels as Record<string, Channel>);
  return Object.fromEntries(entries.map(([role, from]) => [role, { ...from, values: gather(from.values, sources) }]));
}

export function buffersOf(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === 'object' && value) for (const item of Object.values(value)) buffersOf(item, found);
  return found;
}

export const bytesOf = (value: unknown): number => [...buffersOf(value)].reduce((sum, one) => sum + one.byteLength, 0);
