import type { GlyphPiece, Piece, PieceValues, SurfacePiece } from '../../../shared/protocol/geometry.ts';
import { length, tripleAt } from '../../../shared/vectors.ts';
import { finiteRange } from '../math.ts';
import { type Split, splitAtCreases } from './normals.ts';
import { boundsOf, channelOf, type Glyphs, gather, type Mesh, type Part, VERTICES_PER } from './parts.ts';
import { rimOf } from './seams.ts';

/** Turns a piece from the engine into what the view draws. */
export function preparePiece(piece: Piece): Part {
  switch (piece.kind) {
    case 'surface':
      return prepareSurface(piece);
    case 'glyphs':
      return prepareGlyphs(piece);
    case 'labels':
      return { ...piece, bounds: boundsOf(piece.origin, piece.positions) };
    case 'volume': {
      const samples = channelOf(piece.values, piece.offset, piece.scale);
      return { kind: 'volume', dimensions: piece.dimensions, bounds: piece.bounds, samples };
    }
    case 'curve': {
      const [x, y] = [finiteRange(piece.x), finiteRange(piece.y)];
      return { ...piece, bounds: x && y && [...x, ...y, 0, 0] };
    }
  }
}

export function prepareSurface(piece: SurfacePiece): Mesh {
  const { primitive, origin, backdrop } = piece;
  const roles: [string, PieceValues][] = Object.entries(piece.extras ?? {});
  if (piece.scalars) roles.push(['color', piece.scalars]);
  const zonal = roles.filter(([, { centering }]) => centering === 'zone').map(([, { values }]) => values);

  const creased = primitive === 'triangles' ? splitAtCreases(piece.positions, piece.indices) : undefined;
  const flat =
    zonal.length > 0 ? splitByZone(creased?.indices ?? piece.indices, VERTICES_PER[primitive], zonal) : undefined;
  const sources = flat && creased ? flat.sources.map((copy) => creased.sources[copy]) : (flat ?? creased)?.sources;
  const spread = (values: Float32Array, from: Uint32Array | undefined, width: number): Float32Array =>
    from ? gather(values, from, width) : values;

  const positions = spread(piece.positions, sources, 3);
  const channels = roles.map(([role, { centering, values, offset, scale }]) => [
    role,
    channelOf(spread(values, centering === 'zone' ? flat?.zones : sources, 1), offset, scale),
  ]);
  return {
    kind: 'mesh',
    primitive,
    origin,
    backdrop,
    positions,
    indices: (flat ?? creased ?? piece).indices,
    normals: creased && spread(creased.normals, flat?.sources, 3),
    rim: creased && copiesOf(rimOf(creased.indices, creased.sources.length), flat?.sources),
    channels: Object.fromEntries(channels),
    bounds: boundsOf(origin, positions),
  };
}

function copiesOf(vertices: Uint32Array, sources?: Uint32Array): Uint32Array {
  if (!sources) return vertices;
  const wanted = new Set(vertices);
  return sources.map((_, copy) => copy).filter((copy) => wanted.has(sources[copy]));
}

/** Copies a vertex whenever the next primitive to use it has other values than the last. */
function splitByZone(
  corners: Uint32Array,
  perPrimitive: number,
  arrays: Float32Array[],
): Split & { zones: Uint32Array } {
  const lastCopy = new Int32Array((finiteRange(corners)?.[1] ?? 0) + 1).fill(-1);
  const indices = new Uint32Array(corners.length);
  const sources = new Uint32Array(corners.length);
  const zones = new Uint32Array(corners.length);
  let count = 0;
  for (let corner = 0; corner < corners.length; corner++) {
    const zone = Math.floor(corner / perPrimitive);
    const vertex = corners[corner];
    let copy = lastCopy[vertex];
    for (let i = 0; i < arrays.length && copy >= 0; i++) if (arrays[i][zones[copy]] !== arrays[i][zone]) copy = -1;
    if (copy < 0) {
      copy = count++;
      lastCopy[vertex] = copy;
      sources[copy] = vertex;
      zones[copy] = zone;
    }
    indices[corner] = copy;
  }
  return { indices, sources: sources.subarray(0, count), zones: zones.subarray(0, count) };
}

function prepareGlyphs({ origin, positions, vectors, scale }: GlyphPiece): Glyphs {
  const magnitudes = Float32Array.from({ length: vectors.length / 3 }, (_, i) => length(tripleAt(vectors, i)));
  const bounds = boundsOf(origin, positions);
  return { kind: 'glyphs', origin, positions, vectors, magnitudes: channelOf(magnitudes, 0, scale), bounds };
}
