import type { NumericArray } from '../../../shared/values.ts';
import { sharedArray } from '../../threads/shared-memory.ts';
import { type Chore, SharedWork } from '../../threads/spare-threads.ts';
import { type BinaryLayout, decodeValues, NUMBER_TYPES } from '../io/binary.ts';
import type { ByteSource } from '../io/input-file.ts';
import { decodeBase64, encodedSpan } from './base64.ts';
import { CODECS, damagedBlock } from './codecs.ts';

/** An array's compressed blocks as the file holds them. */
export interface StoredBlocks {
  source: ByteSource;
  base64: boolean;
  /** Where each block starts, then where the last ends, in bytes after any base64 decoding. */
  starts: Float64Array;
  codec: string;
  blockBytes: number;
}

/** Some of the blocks: `stored` is the source from `position` on, and `starts` begins with block `first`. */
interface Batch extends Omit<StoredBlocks, 'source'> {
  stored: Uint8Array;
  position: number;
  first: number;
  layout: BinaryLayout;
  values: NumericArray;
}

const ITEM_BYTES = 2 ** 19;
const ITEMS_PER_BATCH = 64;
const blocksPerItem = (blockBytes: number): number => Math.ceil(ITEM_BYTES / blockBytes);

/** Larger blocks go to Node's own pool of threads, and a value must not lie across two. */
export const canShare = ({ codec, blockBytes }: StoredBlocks): boolean =>
  CODECS.get(codec)?.decodeNow !== undefined && blockBytes > 0 && blockBytes <= 4 * ITEM_BYTES && blockBytes % 8 === 0;

/** Fills values in shared memory from all the blocks. The next batch is read while threads inflate this one. */
export async function inflateTogether(
  { source, ...blocks }: StoredBlocks,
  values: NumericArray,
  layout: BinaryLayout,
): Promise<void> {
  const perItem = blocksPerItem(blocks.blockBytes);
  const perBatch = perItem * ITEMS_PER_BATCH;
  const batches = Array.from({ length: Math.ceil((blocks.starts.length - 1) / perBatch) }, (_, at) => {
    const starts = blocks.starts.slice(at * perBatch, (at + 1) * perBatch + 1);
    const span = [starts[0], starts[starts.length - 1]] as const;
    const [position, end] = blocks.base64 ? encodedSpan(...span) : span;
    return { first: at * perBatch, starts, position, length: Math.min(end, source.size) - position };
  });
  const longest = Math.max(...batches.map(({ length }) => length));
  const buffers = batches.slice(0, 2).map(() => sharedArray(Uint8Array, longest));
  const storedOf = (at: number): Uint8Array => buffers[at % 2].subarray(0, batches[at].length);
  const read = (at: number): Promise<void> => source.readInto(storedOf(at), batches[at].position);
  const inflate = async (at: number): Promise<void> => {
    const batch: Batch = { ...blocks, ...batches[at], stored: storedOf(at), layout, values };
    Array.from(new SharedWork(INFLATE, batch, Math.ceil((batch.starts.length - 1) / perItem)).results());
  };
  await read(0);
  for (let at = 0; at < batches.length; at++) await Promise.all([at + 1 < batches.length && read(at + 1), inflate(at)]);
}

let scratch = Buffer.alloc(0);

export const INFLATE: Chore<Batch, void> = {
  name: 'inflate',
  run({ stored, position, base64, starts, first, codec, blockBytes, layout, values }, item) {
    const [from, to] = [item, item + 1].map((at) => Math.min(at * blocksPerItem(blockBytes), starts.length - 1));
    const [start, end] = base64 ? encodedSpan(starts[from], starts[to]) : [starts[from], starts[to]];
    const own = stored.subarray(start - position, end - position);
    const packed = base64 ? decodeBase64(own, starts[from], starts[to]) : own;
    const { bytes } = NUMBER_TYPES[layout.type];
    const target = values.subarray(((first + from) * blockBytes) / bytes, ((first + to) * blockBytes) / bytes);
    if (scratch.length < target.length * bytes) scratch = Buffer.allocUnsafeSlow(target.length * bytes);
    const inflated = scratch.subarray(0, target.length * bytes);
    for (let block = from; block < to; block++) {
      try {
        CODECS.get(codec)?.decodeNow?.(
          packed.subarray(starts[block] - starts[from], starts[block + 1] - starts[from]),
          inflated.subarray((block - from) * blockBytes, (block - from + 1) * blockBytes),
        );
      } catch (error) {
        throw damagedBlock(first + block, error);
      }
    }
    decodeValues(inflated, layout, target);
  },
};
