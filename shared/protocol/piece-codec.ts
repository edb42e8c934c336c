import { decodeFrame, encodeFrame } from '../rpc/frames.ts';
import type { Piece } from './geometry.ts';

export async function packPiece(piece: Piece): Promise<Uint8Array> {
  return encodeFrame(piece);
}

export async function unpackPiece(packed: Uint8Array): Promise<Piece> {
  return decodeFrame(packed) as Piece;
}
