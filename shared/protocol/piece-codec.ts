import { decodeFrame, encodeFrame } from '../rpc/frames.ts';
import type { Piece, PieceValues, SurfacePiece, VolumePiece } from './geometry.ts';
import { positionQuantizations, type Quantization, quantize, restore, valueQuantization } from './piece-numbers.ts';
import { decodeIndices, decodeNumbers, encodeIndices, encodeNumbers, parentsOf, type Stream } from './piece-streams.ts';

/** Gives the zlib format. */
export type Deflate = (bytes: Uint8Array) => Uint8Array;

type Column = Stream & { how: Quantization };
type PackedValues = Omit<PieceValues, 'values'> & { values: Column };

interface PackedSurface extends Omit<SurfacePiece, 'kind' | 'positions' | 'indices' | 'scalars' | 'extras'> {
  kind: 'packed-surface';
  points: number;
  positions: Column[];
  indices: Stream;
  scalars?: PackedValues;
  extras?: Record<string, PackedValues>;
}

type PackedVolume = Omit<VolumePiece, 'kind' | 'values'> & { kind: 'packed-volume'; values: Column };

/** With `deflate`, surfaces and volumes are quantized and compressed. Without, the piece is kept as it is. */
export async function packPiece(piece: Piece, deflate?: Deflate): Promise<Uint8Array> {
  if (deflate && piece.kind === 'surface') return encodeFrame(packSurface(piece, deflate) ?? piece);
  if (deflate && piece.kind === 'volume') {
    const values = packColumn(piece.values, 0, 1, valueQuantization(piece.values), deflate);
    return encodeFrame({ ...piece, kind: 'packed-volume', values } satisfies PackedVolume);
  }
  return encodeFrame(piece);
}

export async function unpackPiece(bytes: Uint8Array): Promise<Piece> {
  const packed = decodeFrame(bytes) as Piece | PackedSurface | PackedVolume;
  if (packed.kind === 'packed-surface') return unpackSurface(packed);
  if (packed.kind === 'packed-volume')
    return { ...packed, kind: 'volume', values: await unpackColumns([packed.values]) };
  return packed;
}

function packSurface(piece: SurfacePiece, deflate: Deflate): PackedSurface | undefined {
  const { positions, scalars, extras } = piece;
  const points = positions.length / 3;
  const indices = points > 0 && encodeIndices(piece.indices, points);
  if (!indices) return undefined;
  const parents = parentsOf(piece.indices, points);
  const packValues = ({ values, ...rest }: PieceValues): PackedValues => ({
    ...rest,
    values: packColumn(
      values,
      0,
      1,
      valueQuantization(values),
      deflate,
      rest.centering === 'node' ? parents : undefined,
    ),
  });
  return {
    ...piece,
    kind: 'packed-surface',
    points,
    positions: positionQuantizations(piece).map((how, axis) => packColumn(positions, axis, 3, how, deflate, parents)),
    indices: { ...indices, tokens: deflate(indices.tokens) },
    scalars: scalars && packValues(scalars),
    extras: extras && Object.fromEntries(Object.entries(extras).map(([role, values]) => [role, packValues(values)])),
  };
}

async function unpackSurface({ points, scalars, extras, ...packed }: PackedSurface): Promise<SurfacePiece> {
  const indices = decodeIndices(await inflated(packed.indices));
  const parents = parentsOf(indices, points);
  const unpackValues = async ({ values, ...rest }: PackedValues): Promise<PieceValues> => ({
    ...rest,
    values: await unpackColumns([values], rest.centering === 'node' ? parents : undefined),
  });
  const roles = Object.entries(extras ?? {}).map(async ([role, values]) => [role, await unpackValues(values)]);
  return {
    ...packed,
    kind: 'surface',
    positions: await unpackColumns(packed.positions, parents),
    indices,
    scalars: scalars && (await unpackValues(scalars)),
    extras: extras && Object.fromEntries(await Promise.all(roles)),
  };
}

function packColumn(
  values: Float32Array,
  first: number,
  stride: number,
  how: Quantization,
  deflate: Deflate,
  parents?: Uint32Array,
): Column {
  const { tokens, bits } = encodeNumbers(quantize(values, first, stride, how), parents);
  return { how, tokens: deflate(tokens), bits };
}

/** Interleaves the columns. */
async function unpackColumns(columns: Column[], parents?: Uint32Array): Promise<Float32Array> {
  const streams = await Promise.all(columns.map(inflated));
  const values = new Float32Array(streams[0].tokens.length * columns.length);
  columns.forEach(({ how }, at) => {
    restore(decodeNumbers(streams[at], parents), how, values, at, columns.length);
  });
  return values;
}

async function inflated({ tokens, bits }: Stream): Promise<Stream> {
  const stream = new Blob([tokens as Uint8Array<ArrayBuffer>]).stream().pipeThrough(new DecompressionStream('deflate'));
  return { tokens: new Uint8Array(await new Response(stream).arrayBuffer()), bits };
}
