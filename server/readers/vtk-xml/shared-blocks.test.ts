import { deflateSync } from 'node:zlib';
import { afterAll, expect, it } from 'vitest';
import { allowSharing, isShared } from '../../threads/shared-memory.ts';
import { readBinary } from '../io/binary.ts';
import { memorySource } from '../io/input-file.ts';
import { words } from '../testing/samples.ts';
import { openPayload } from './payload.ts';

allowSharing(true);
afterAll(() => allowSharing(false));

const BLOCK = 32_768;
const PACKING = { header: { type: 'uint32', littleEndian: true }, codec: 'vtkZLibDataCompressor' } as const;
/** More than one batch of 64-bit integers, ending in a short block. */
const COUNT = 4_300_001;
const expected = new Uint32Array(COUNT).map((_, at) => at >> 9);
const wide = new Uint32Array(2 * COUNT);
for (let at = 0; at < COUNT; at++) wide[2 * at] = expected[at];

function blocksOf(bytes: Buffer): { table: Buffer; blocks: Buffer[] } {
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK) }, (_, at) =>
    deflateSync(bytes.subarray(at * BLOCK, (at + 1) * BLOCK), { level: 1 }),
  );
  return { table: words(blocks.length, BLOCK, bytes.length % BLOCK, ...blocks.map(({ length }) => length)), blocks };
}

const { table, blocks } = blocksOf(Buffer.from(wide.buffer));
const body = Buffer.concat(blocks);

async function read(stored: Buffer | string): Promise<Uint32Array> {
  const { data } = await openPayload(memorySource(Buffer.from(stored)), typeof stored === 'string', PACKING);
  expect(data.readTogether).toBeDefined();
  return readBinary(data, 0, COUNT, { type: 'int64', littleEndian: true }, Uint32Array);
}

it.each([
  ['raw', () => Buffer.concat([table, body])],
  ['base64 in one run', () => Buffer.concat([table, body]).toString('base64')],
  ['base64 in two', () => table.toString('base64') + body.toString('base64')],
  ['base64 in lines', () => Buffer.concat([table, body]).toString('base64').replace(/.{76}/g, '$&\n')],
])('inflates %s into shared memory', async (_, stored) => {
  const values = await read(stored());
  expect(isShared(values)).toBe(true);
  expect(Buffer.from(values.buffer).equals(Buffer.from(expected.buffer))).toBe(true);
});

it('turns big-endian values', async () => {
  const values = new Float32Array(1_100_000).map((_, at) => at >> 9);
  const swapped = blocksOf(Buffer.from(values.slice().buffer).swap32());
  const { data } = await openPayload(memorySource(Buffer.concat([swapped.table, ...swapped.blocks])), false, PACKING);
  const found = await readBinary(data, 0, values.length, { type: 'float32', littleEndian: false });
  expect([isShared(found), Buffer.from(found.buffer).equals(Buffer.from(values.buffer))]).toEqual([true, true]);
});

it('names a damaged block', async () => {
  const damaged = blocks.with(1030, Buffer.alloc(blocks[1030].length));
  await expect(read(Buffer.concat([table, ...damaged]))).rejects.toThrow('compressed block 1030 is damaged');
});
