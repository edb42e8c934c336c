import { type BinaryLayout, NUMBER_TYPES, type NumberSource, readBinary } from '../io/binary.ts';
import { type ByteSource, readBytes, readUpTo, requireBytes, sliceSource } from '../io/input-file.ts';
import { base64Source, decodeIfWrapped } from './base64.ts';
import { CODECS, type Codec, damagedBlock } from './codecs.ts';
import { POOLED_BYTES } from './inflate.ts';
import { canShare, inflateTogether, type StoredBlocks } from './shared-blocks.ts';

/** How a file stores its binary arrays: each is a header of sizes, then the data, perhaps in compressed blocks. */
export interface Packing {
  header: BinaryLayout;
  /** One of CODECS. */
  codec?: string;
}

export interface Payload {
  /** The array's own bytes. */
  data: NumberSource;
  /** How many bytes it takes in the file, at the least. */
  storedBytes: number;
  /** How many bytes must be decoded to read any one. */
  unitBytes: number;
}

const MAX_BLOCK_BYTES = 2 ** 32 - 1;
const BLOCKS_AT_ONCE = 8;

/** `stored` starts at the array's header and may run on past its end. */
export async function openPayload(stored: ByteSource, base64: boolean, { header, codec }: Packing): Promise<Payload> {
  const unwrapped = base64 ? await decodeIfWrapped(stored) : stored;
  const bytes = unwrapped ?? base64Source(stored);
  const [first] = await readBinary(bytes, 0, 1, header);
  const words = codec ? 3 + first : 1;
  const table = codec ? await readBinary(bytes, 0, words, header, Float64Array) : undefined;
  const headerBytes = words * NUMBER_TYPES[header.type].bytes;
  const headerChars = 4 * Math.ceil(headerBytes / 3);
  // Writers encode the header and the data either as one run or as two, and then padding ends the first.
  const apart = !unwrapped && (await readUpTo(stored, Math.ceil((4 * headerBytes) / 3), 1))[0] === 61;
  const body = apart ? base64Source(sliceSource(stored, headerChars)) : sliceSource(bytes, headerBytes);
  const bodyBytes = table ? table.subarray(3).reduce((sum, size) => sum + size, 0) : first;
  const packed = sliceSource(body, 0, bodyBytes);
  const storedBytes = Math.floor((headerBytes + bodyBytes) * (base64 ? 4 / 3 : 1));
  const wrappedBytes = base64 && unwrapped ? bodyBytes : 1;
  if (!codec || !table) return { data: packed, storedBytes, unitBytes: wrappedBytes };
  const { source: data, starts } = blockSource(packed, table, CODECS.get(codec) as Codec);
  const readTogether: NumberSource['readTogether'] = (values, layout) =>
    inflateTogether({ ...blocks, starts: starts.map((start) => start + (apart ? 0 : headerBytes)) }, values, layout);
  const source = apart ? sliceSource(stored, headerChars) : (unwrapped ?? stored);
  const blocks: StoredBlocks = { source, base64: !unwrapped, starts, codec, blockBytes: table[1] };
  return {
    data: table[2] <= table[1] && canShare(blocks) ? { ...data, readTogether } : data,
    storedBytes,
    unitBytes: Math.max(wrappedBytes, Math.min(table[1], data.size)),
  };
}

/** The table holds the number of blocks, their size, the size of the last, and each one's compressed size. */
function blockSource(
  packed: ByteSource,
  table: Float64Array,
  codec: Codec,
): { source: ByteSource; starts: Float64Array } {
  const [blocks, blockBytes, lastBytes] = table;
  const sizeOf = (block: number): number => (block === blocks - 1 && lastBytes > 0 ? lastBytes : blockBytes);
  const starts = new Float64Array(blocks + 1);
  for (let block = 0; block < blocks; block++) {
    if (sizeOf(block) > Math.min(table[3 + block] * codec.maxRatio, MAX_BLOCK_BYTES)) {
      throw new Error(`a compressed block of ${table[3 + block]} bytes claims to hold ${sizeOf(block)}`);
    }
    starts[block + 1] = starts[block] + table[3 + block];
  }
  const blockAt = (position: number): number => Math.min(blocks - 1, Math.floor(position / Math.max(1, blockBytes)));
  // Small blocks are decoded on the spot, and a promise for each would cost a tenth as much again.
  const decode = (block: number, bytes: Uint8Array, target: Uint8Array): Promise<void> | void => {
    const fail = (error: unknown): never => {
      throw damagedBlock(block, error);
    };
    try {
      return codec.decode(bytes, target)?.catch(fail);
    } catch (error) {
      fail(error);
    }
  };
  // Some writers make a whole array one block, which successive reads then share.
  let kept: { block: number; bytes: Uint8Array } | undefined;
  const source: ByteSource = {
    size: blocks === 0 ? 0 : (blocks - 1) * blockBytes + sizeOf(blocks - 1),
    async readInto(target, position) {
      requireBytes(source, position, target.length);
      if (target.length === 0) return;
      const place = (block: number, bytes: Uint8Array): void => {
        const offset = block * blockBytes - position;
        target.set(bytes.subarray(Math.max(0, -offset), target.length - offset), Math.max(0, offset));
      };
      let next = blockAt(position);
      const last = blockAt(position + target.length - 1);
      if (kept?.block === next) place(next++, kept.bytes);
      const base = starts[next];
      const bytes = await readBytes(packed, base, starts[last + 1] - base);
      const work = async (): Promise<void> => {
        while (next <= last) {
          const block = next++;
          const stored = bytes.subarray(starts[block] - base, starts[block + 1] - base);
          const offset = block * blockBytes - position;
          const inside = offset >= 0 && offset + sizeOf(block) <= target.length;
          const decoded = inside ? target.subarray(offset, offset + sizeOf(block)) : new Uint8Array(sizeOf(block));
          const decoding = decode(block, stored, decoded);
          if (decoding) await decoding;
          if (inside) continue;
          place(block, decoded);
          if (block === last) kept = { block, bytes: decoded };
        }
      };
      const atOnce = codec.decodeNow && blockBytes < POOLED_BYTES ? 1 : BLOCKS_AT_ONCE;
      await Promise.all(Array.from({ length: Math.min(atOnce, last + 1 - next) }, work));
    },
  };
  return { source, starts };
}
