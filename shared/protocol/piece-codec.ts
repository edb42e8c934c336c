import { FarglassError } from '../errors.ts';
import { decodeFrame, encodeFrame } from '../rpc/frames.ts';
import type { Piece, PieceValues, SurfacePiece, VolumePiece } from './geometry.ts';
import { positionQuantizations, type Quantization, quantize, restore, valueQuantization } from './piece-numbers.ts';
import { decodeIndices, decodeNumbers, encodeIndices, encodeNumbers, parentsOf, type Stream } from './piece-streams.ts';

/** Gives the zlib format. */
export type Deflate = (bytes: Uint8Array) => Uint8Array;

type Column = Stream & { how: Quantization };
type PackedValues = Omit<PieceValues, 'values'> & { values: Column };

type Shape = Pick<SurfacePiece, 'positions' | 'indices'>;

interface PackedSurface extends Omit<SurfacePiece, 'kind' | keyof Shape | 'scalars' | 'extras'> {
  kind: 'packed-surface';
  shape?: { positions: Column[]; indices: Stream };
  scalars?: PackedValues;
  extras?: Record<string, PackedValues>;
}

type PackedVolume = Omit<VolumePiece, 'kind' | 'values'> & { kind: 'packed-volume'; values: Column };

/**
 * With `deflate`, surfaces and volumes are quantized and compressed; without, the numbers are kept as they are.
 * A `shapeless` surface is packed without its positions and indices.
 */
export async function packPiece(piece: Piece, deflate?: Deflate, shapeless = false): Promise<Uint8Array> {
  if (piece.kind === 'surface') {
    const packed = deflate && packSurface(piece, deflate, shapeless);
    return encodeFrame(packed ?? (shapeless ? { ...piece, positions: undefined, indices: undefined } : piece));
  }
  if (deflate && piece.kind === 'volume') {
    const values = packColumn(piece.values, 0, 1, valueQuantization(piece.values), deflate);
    return encodeFrame({ ...piece, kind: 'packed-volume', values } satisfies PackedVolume);
  }
  return encodeFrame(piece);
}

/** `earlier` is a whole packed piece, from which a shapeless one takes its shape. */
export async function unpackPiece(bytes: Uint8Array, earlier?: Uint8Array): Promise<Piece> {
  const packed = decodeFrame(bytes) as Piece | PackedSurface | PackedVolume;
  if (packed.kind === 'packed-surface') return unpackSurface(packed, earlier);
  if (packed.kind === 'surface' && !packed.indices) return { ...packed, ...(await shapeOf(earlier)) };
  if (packed.kind === 'packed-volume')
    return { ...packed, kind: 'volume', values: await unpackColumns([packed.values]) };
  return packed;
}

async function shapeOf(earlier: Uint8Array | undefined): Promise<Shape> {
  if (!earlier) throw new FarglassError('A piece came without its shape, and the earlier piece is gone.');
  const { positions, indices } = (await unpackPiece(earlier)) as SurfacePiece;
  return { positions, indices };
}

function packSurface(piece: SurfacePiece, deflate: Deflate, shapeless: boolean): PackedSurface | undefined {
  const { positions, indices, scalars, extras, ...rest } = piece;
  const stream = indices.length > 0 && encodeIndices(indices, positions.length / 3);
  if (!stream) return undefined;
  const parents = parentsOf(indices, positions.length / 3);
  const packShape = (): PackedSurface['shape'] => ({
    positions: positionQuantizations(piece).map((how, axis) => packColumn(positions, axis, 3, how, deflate, parents)),
    indices: { ...stream, tokens: deflate(stream.tokens) },
  });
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
    ...rest,
    kind: 'packed-surface',
    shape: shapeless ? undefined : packShape(),
    scalars: scalars && packValues(scalars),
    extras: extras && Object.fromEntries(Object.entries(extras).map(([role, values]) => [role, packValues(values)])),
  };
}

async function unpackSurface(
  { shape, scalars, extras, ...packed }: PackedSurface,
  earlier?: Uint8Array,
): Promise<SurfacePiece> {
  const borrowed = shape ? undefined : await shapeOf(earlier);
  const indices = shape ? decodeIndices(await inflated(shape.indices)) : (borrowed as Shape).indices;
  const parents = parentsOf(indices, indices.length);
  const unpackValues = async ({ values, ...rest }: PackedValues): Promise<PieceValues> => ({
    ...rest,
    values: await unpackColumns([values], rest.centering === 'node' ? parents : undefined),
  });
  const roles = Object.entries(extras ?? {}).map(async ([role, values]) => [role, await unpackValues(values)]);
  return {
    ...packed,
    kind: 'surface',
    positions: shape ? await unpackColumns(shape.positions, parents) : (borrowed as Shape).positions,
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
