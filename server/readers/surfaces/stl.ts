import { statSync } from 'node:fs';
import type { Mesh } from '../../mesh/types.ts';
import { polyMesh, sequence } from '../dataset/cells.ts';
import { type Streamed, streamedOpener } from '../dataset/streamed.ts';
import { allocate } from '../io/binary.ts';
import { quote, truncated } from '../io/failures.ts';
import { asNarrowText, type ByteSource, headText, readBytes, readUpTo } from '../io/input-file.ts';
import { forEachLine, GrowingArray } from '../io/lines.ts';
import type { Format } from '../types.ts';
import { CellListBuilder, SURFACE_INFO } from './surface.ts';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const FACETS_AT_ONCE = 65536;

/** The size of the file, were it binary. */
function binarySize(head: Uint8Array): number {
  if (head.length < HEADER_BYTES) return Infinity;
  return HEADER_BYTES + FACET_BYTES * new DataView(head.buffer, head.byteOffset).getUint32(80, true);
}

/** Binary files may begin with "solid" too. */
function isAscii(head: Uint8Array): boolean {
  return /^\s*solid\b[^\0]*?[\r\n]\s*(?:facet|endsolid)\b/i.test(headText(head));
}

export const STL: Format = {
  name: 'STL',
  extensions: ['.stl'],
  recognises: isAscii,
  resembles: (head, path) => binarySize(head) > HEADER_BYTES && binarySize(head) === statSync(path).size,
  open: streamedOpener('STL', scanStl, async (file) =>
    isAscii(await readUpTo(file, 0, 4096)) ? asNarrowText(file) : file,
  ),
};

async function scanStl(file: ByteSource): Promise<Streamed> {
  const head = await readUpTo(file, 0, 4096);
  const ascii = isAscii(head);
  if (ascii) {
    const tail = await readUpTo(file, Math.max(0, file.size - 1024), 1024);
    if (!/end\s*solid/i.test(tail.toString('latin1'))) throw truncated('it does not end with "endsolid"');
  } else if (binarySize(head) > file.size) throw truncated('it holds fewer triangles than its header says');
  const facets = (binarySize(head) - HEADER_BYTES) / FACET_BYTES;
  if (facets === 0 && file.size >= HEADER_BYTES + FACET_BYTES)
    throw new Error('its header counts no triangles, yet data follows');
  return {
    info: SURFACE_INFO,
    read: async (source) => ({
      mesh: await (ascii ? readAscii(source) : readFacets(source, facets)),
      fields: new Map(),
    }),
  };
}

async function readFacets(file: ByteSource, count: number): Promise<Mesh> {
  const points = allocate(Float32Array, 9 * count);
  for (let first = 0; first < count; first += FACETS_AT_ONCE) {
    const length = Math.min(FACETS_AT_ONCE, count - first);
    const view = new DataView((await readBytes(file, HEADER_BYTES + first * FACET_BYTES, length * FACET_BYTES)).buffer);
    for (let facet = 0; facet < length; facet++) {
      for (let i = 0; i < 9; i++)
        points[9 * (first + facet) + i] = view.getFloat32(facet * FACET_BYTES + 12 + 4 * i, true);
    }
  }
  return polyMesh(points, { polys: { offsets: sequence(count + 1, 3), connectivity: sequence(3 * count) } });
}

async function readAscii(file: ByteSource): Promise<Mesh> {
  const points = new GrowingArray(Float64Array);
  const polys = new CellListBuilder();
  const vertex = new Float64Array(3);
  let corners = 0;
  await forEachLine(file, (line) => {
    for (let word = line.word().toLowerCase(); word; word = line.word().toLowerCase()) {
      if (word === 'vertex') {
        if (line.fill(vertex) < 3) throw new Error('a vertex has fewer than three coordinates');
        polys.addNode(points.length / 3);
        for (const coordinate of vertex) points.push(coordinate);
        corners++;
      } else if (word === 'endloop') {
        if (corners < 3) throw new Error('a facet has fewer than three vertices');
        polys.endCell();
        corners = 0;
      } else if (word === 'normal') line.skip(3);
      else if (/^(?:solid|endsolid|end|color|#.*)$/.test(word)) return;
      else if (!/^(?:facet|outer|loop|endfacet)$/.test(word)) throw new Error(`${quote(word)} is not an STL keyword`);
    }
  });
  return polyMesh(points.finish(), { polys: polys.finish() });
}
