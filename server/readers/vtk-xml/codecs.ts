import { toFailure } from '../../../shared/errors.ts';
import { inflateBlock, inflateNow } from './inflate.ts';

export interface Codec {
  /** No valid stream expands more than this, so a header that says otherwise is refused unread. */
  maxRatio: number;
  /** Fills the target exactly, or fails. */
  decode(packed: Uint8Array, target: Uint8Array): Promise<void> | void;
  /** The same with no wait, as spare threads need. */
  decodeNow?(packed: Uint8Array, target: Uint8Array): void;
}

export const CODECS = new Map<string, Codec>([
  ['vtkZLibDataCompressor', { maxRatio: 1040, decode: inflateBlock, decodeNow: inflateNow }],
  ['vtkLZ4DataCompressor', { maxRatio: 256, decode: decodeLz4, decodeNow: decodeLz4 }],
  ['vtkLZMADataCompressor', { maxRatio: 8000, decode: decodeXz }],
]);

export const damagedBlock = (block: number, error: unknown): Error =>
  new Error(`compressed block ${block} is damaged or of the wrong size (${toFailure(error).message})`);

async function decodeXz(packed: Uint8Array, bytes: Uint8Array): Promise<void> {
  const { XzReadableStream } = (await import('xz-decompress')).default;
  const reader = new XzReadableStream(new Blob([new Uint8Array(packed)]).stream()).getReader();
  const size = bytes.length;
  let length = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    if (length + part.value.length > size) {
      await reader.cancel();
      throw new Error('too long');
    }
    bytes.set(part.value, length);
    length += part.value.length;
  }
  if (length < size) throw new Error('too short');
}

/** An LZ4 block: runs of literal bytes, each followed by a copy of earlier output. */
function decodeLz4(packed: Uint8Array, bytes: Uint8Array): void {
  const size = bytes.length;
  let from = 0;
  let to = 0;
  const extended = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = packed[from++] === 255) length += packed[from];
    return length;
  };
  while (from < packed.length) {
    const token = packed[from++];
    const literals = extended(token >> 4);
    if (!(from + literals <= packed.length && to + literals <= size)) throw new Error('literals out of range');
    for (const end = to + literals; to < end; ) bytes[to++] = packed[from++];
    if (from === packed.length) break;
    const distance = packed[from++] + 256 * packed[from++];
    const end = to + extended(token & 15) + 4;
    if (!(distance > 0 && distance <= to && end <= size)) throw new Error('match out of range');
    for (; to < end; to++) bytes[to] = bytes[to - distance];
  }
  if (to < size) throw new Error('too short');
}
