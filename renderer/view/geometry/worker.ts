import { type Failure, toFailure } from '../../../shared/errors.ts';
import { unpackPiece } from '../../../shared/protocol/piece-codec.ts';
import { buffersOf, type Part } from './parts.ts';
import { preparePiece } from './prepare.ts';

export interface DecodeRequest {
  id: number;
  packed: Uint8Array;
  /** The piece that has the shape which this one leaves out. */
  earlier?: Uint8Array;
}

export type DecodeReply = { id: number } & ({ part: Part } | { failure: Failure });

addEventListener('message', async ({ data: { id, packed, earlier } }: MessageEvent<DecodeRequest>) => {
  try {
    const part = preparePiece(await unpackPiece(packed, earlier));
    postMessage({ id, part } satisfies DecodeReply, { transfer: [...buffersOf(part)] });
  } catch (error) {
    postMessage({ id, failure: toFailure(error) } satisfies DecodeReply);
  }
});
