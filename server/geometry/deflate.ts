import { constants, deflateSync } from 'node:zlib';
import type { Deflate } from '../../shared/protocol/piece-codec.ts';

/** Runs and Huffman codes get nearly all that there is to get from a piece's tokens, without a search for repeats. */
export const deflateTokens: Deflate = (bytes) =>
  new Uint8Array(
    deflateSync(bytes, {
      strategy: constants.Z_HUFFMAN_ONLY,
      memLevel: 9,
      chunkSize: Math.max(1024, bytes.length >> 1),
    }),
  );
