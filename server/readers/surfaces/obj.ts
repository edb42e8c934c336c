import type { Mesh } from '../../mesh/types.ts';
import { pointMesh, polyMesh } from '../dataset/cells.ts';
import { streamedOpener } from '../dataset/streamed.ts';
import { quote } from '../io/failures.ts';
import { type ByteSource, headText } from '../io/input-file.ts';
import { forEachLine, GrowingArray } from '../io/lines.ts';
import type { Format } from '../types.ts';
import { CellListBuilder, SURFACE_INFO } from './surface.ts';

const FREE_FORM = ['curv', 'curv2', 'surf'];
const FEWEST_NODES: Record<string, number> = { p: 1, l: 2, f: 3 };

export const OBJ: Format = {
  name: 'OBJ',
  extensions: ['.obj'],
  recognises: () => false,
  resembles: (head) =>
    /^\s*v(?:[ \t]+[-+.\d]\S*){3}/.test(headText(head).replace(/^(?:#|(?:o|g|s|mtllib|usemtl)\b).*/gm, '')),
  open: streamedOpener('OBJ', async () => ({
    info: SURFACE_INFO,
    read: async (file) => ({ mesh: await readObj(file), fields: new Map() }),
  })),
};

async function readObj(file: ByteSource): Promise<Mesh> {
  const points = new GrowingArray(Float64Array);
  const cells: Record<string, CellListBuilder> = {
    p: new CellListBuilder(),
    l: new CellListBuilder(),
    f: new CellListBuilder(),
  };
  const vertex = new Float64Array(3);
  // A backslash at the end of a line continues the element on the next.
  let continued: string | undefined;
  let nodes = 0;
  await forEachLine(file, (line) => {
    const keyword = continued ?? line.word().toLowerCase();
    continued = undefined;
    if (keyword === 'v') {
      if (line.fill(vertex) < 3) throw new Error('a vertex has fewer than three coordinates');
      for (const coordinate of vertex) points.push(coordinate);
    } else if (Object.hasOwn(cells, keyword)) {
      for (let word = line.word(); word && word[0] !== '#'; word = line.word()) {
        if (word.endsWith('\\')) continued = keyword;
        if (word === '\\') break;
        if (!/^[+-]?\d+(?:[/\\]|$)/.test(word)) throw new Error(`${quote(word)} is not a vertex number`);
        const index = Number.parseInt(word, 10);
        cells[keyword].addNode(index < 0 ? points.length / 3 + index : index - 1);
        nodes++;
      }
      if (continued) return;
      if (nodes < FEWEST_NODES[keyword]) throw new Error('an element has too few vertices');
      cells[keyword].endCell();
      nodes = 0;
    } else if (FREE_FORM.includes(keyword)) throw new Error('free-form curves and surfaces are not supported');
  });
  if (points.length === 0) throw new Error('it has no vertices');
  if (cells.p.count + cells.l.count + cells.f.count === 0) return pointMesh(points.finish());
  return polyMesh(points.finish(), { verts: cells.p.finish(), lines: cells.l.finish(), polys: cells.f.finish() });
}
