import { deflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { GHOST_DUPLICATE, GHOST_HIDDEN } from '../../mesh/types.ts';
import { describeSource } from '../open.ts';
import { readAll, scratch, valuesOf } from '../testing/read.ts';
import { image, words } from '../testing/samples.ts';

const { write } = scratch();
const ZLIB = 'compressor="vtkZLibDataCompressor"';
const read = async (content: string | Buffer) => (await readAll(write('a.vti', content)))[0];

function inline(count: number, body: string, root = ''): string {
  return image(`1 ${count} 0 0 0 0`, 'type="UInt32" format="binary"', { body, root });
}

function compressed(count: number, blocks: Buffer[], size: number, last = 0): string {
  const table = words(blocks.length, size, last, ...blocks.map((block) => block.length));
  return inline(count, table.toString('base64') + Buffer.concat(blocks).toString('base64'), ZLIB);
}

it('reads base64 in one run, in two, and broken into lines', async () => {
  const values = Array.from({ length: 9000 }, (_, i) => i);
  const joint = words(36_000, ...values).toString('base64');
  const apart = words(36_000).toString('base64') + words(...values).toString('base64');
  const wrapped = [joint, apart].map((text) => text.replace(/.{76}/g, '$&\r\n'));
  for (const body of [joint, `\n  ${apart}\n  <InformationKey/>`, ...wrapped]) {
    expect(valuesOf(await read(inline(9000, body))).v.join()).toBe(values.join());
  }
});

it.each([1, 2, 3, 4])('tells the padding of %i bytes of data from that of the header', async (count) => {
  const data = Buffer.from([9, 8, 7, 6].slice(0, count));
  for (const header of [words(count), words(count, 0)]) {
    const root = `header_type="UInt${8 * header.length}"`;
    for (const body of [
      Buffer.concat([header, data]).toString('base64'),
      header.toString('base64') + data.toString('base64'),
    ]) {
      expect(
        valuesOf(await read(image(`1 ${count} 0 0 0 0`, 'type="UInt8" format="binary"', { body, root }))).v,
      ).toEqual([...data]);
    }
  }
});

it.each([1001, 300_000, 6_000_000])('reads compressed blocks of %i bytes', async (size) => {
  const values = Uint32Array.from({ length: 1_200_000 }, (_, i) => i % 1000);
  const bytes = Buffer.from(values.buffer);
  const blocks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
    deflateSync(bytes.subarray(i * size, (i + 1) * size), { level: 1 }),
  );
  const block = await read(compressed(values.length, blocks, size, bytes.length % size));
  expect(bytes.equals(new Uint8Array(block.fields.get('v')!.values.buffer))).toBe(true);
});

it('refuses bombs and claims beyond the file', async () => {
  const bomb = deflateSync(Buffer.alloc(2 ** 24));
  const good = deflateSync(words(1, 2));
  await expect(read(compressed(2, [bomb], 8))).rejects.toThrow('damaged or of the wrong size');
  await expect(read(compressed(2, [Buffer.concat([good.subarray(0, -4), words(0)])], 8))).rejects.toThrow('damaged');
  await expect(read(compressed(3, [good], 12))).rejects.toThrow('damaged');
  await expect(read(compressed(2, [bomb], 2 ** 24))).rejects.toThrow('where the mesh needs 8');
  await expect(read(compressed(1e8, [good], 4e8))).rejects.toThrow('claims to hold 400000000');
  await expect(read(inline(2, words(4e9, 8, 0).toString('base64'), ZLIB))).rejects.toThrow('truncated');
  await expect(read(image('0 999 0 999 0 999', 'type="Float64"', { body: '1 2' }))).rejects.toThrow('truncated');
  await expect(read(image('0 1e9 0 1e9 0 1e9', 'type="Float64"'))).rejects.toThrow('beyond the limit');
  await expect(read(inline(2, 'AAAA', 'compressor="vtkZstdDataCompressor"'))).rejects.toThrow(
    '"vtkZstdDataCompressor" is not supported',
  );
  expect(valuesOf(await read(compressed(2, [good], 8))).v).toEqual([1, 2]);
});

it('finds a half-written file when it is opened', async () => {
  const head = image('0 9 0 0 0 0', 'type="UInt32" format="appended" offset="0"', {
    after: '<AppendedData encoding="raw">_',
  });
  await expect(describeSource(write('half.vti', Buffer.concat([Buffer.from(head), words(40, 1, 2)])))).rejects.toThrow(
    'still being written',
  );
});

it('takes ghost arrays for flags, and hides the zones at a hidden node', async () => {
  const ghosts = (body: string) => `<DataArray Name="vtkGhostType" type="UInt8">${body}</DataArray>`;
  const xml = image('0 3 0 0 0 0', 'type="Bit"', { body: '1 0 1 1' }).replace(
    '</PointData>',
    `${ghosts('1 0 0 2')}</PointData><CellData>${ghosts('1 0 0')}</CellData>`,
  );
  const block = await read(xml);
  expect([...block.ghostZones!]).toEqual([GHOST_DUPLICATE, 0, GHOST_HIDDEN]);
  expect(valuesOf(block)).toEqual({ v: [1, 0, 1, 1] });
});

function grid(cells: Record<string, string>): string {
  const arrays = Object.entries(cells).map(
    ([name, body]) => `<DataArray Name="${name}" type="Int64">${body}</DataArray>`,
  );
  return `<VTKFile type="UnstructuredGrid" version="2.3"><UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="2">
<Points><DataArray type="Float32" NumberOfComponents="3">0 0 0 1 0 0 0 1 0 0 0 1</DataArray></Points>
<Cells>${arrays.join('')}</Cells></Piece></UnstructuredGrid></VTKFile>`;
}

it('reads polyhedra that refer to a list of faces', async () => {
  const faces = {
    face_connectivity: '0 2 1 0 1 3 1 2 3 2 0 3',
    face_offsets: '3 6 9 12',
    polyhedron_to_faces: '3 2 1 0',
    polyhedron_offsets: '0 4',
  };
  expect((await read(grid({ connectivity: '0 0 1 2 3', offsets: '1 5', types: '1 42', ...faces }))).mesh).toMatchObject(
    {
      polyhedra: {
        starts: Int32Array.of(-1, 0),
        faces: Uint32Array.of(4, 3, 2, 0, 3, 3, 1, 2, 3, 3, 0, 1, 3, 3, 0, 2, 1),
      },
    },
  );
});

it.each([
  [{ connectivity: '0 4' }, 'uses point 4, but there are only 4'],
  [{ connectivity: '0 -1' }, 'does not fit'],
  [{ types: '1 99' }, 'cell type 99, which is not supported'],
  [{ types: '1 10' }, 'has 1 nodes where its type, 10, has 4'],
  [{ offsets: '3 2', types: '2 2' }, 'run backwards'],
  [{ types: '1 42' }, 'no "faceoffsets"'],
])('refuses cells with %j', async (fault, cause) => {
  await expect(read(grid({ connectivity: '0 1', offsets: '1 2', types: '1 1', ...fault }))).rejects.toThrow(cause);
});
