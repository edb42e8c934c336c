import { Cells } from '../mesh/cells/cells.ts';
import { indicesWhere } from '../mesh/lists.ts';
import type { Mesh } from '../mesh/types.ts';
import { BoxTree, holds } from './box-tree.ts';
import { cellWeights } from './cell-weights.ts';
import { type Locate, Location, TOLERANCE } from './location.ts';

/** For any mesh of linear cells. */
export function cellLocator(mesh: Mesh, ghostZones?: Uint8Array): Locate {
  const cells = new Cells(mesh);
  const real = indicesWhere(cells.count, (cell) => !ghostZones?.[cell]);
  const boxes = new Float64Array(cells.count * 6).fill(Number.NaN);
  for (const cell of real) writeBox(cells.select(cell), boxes);
  const tree = new BoxTree(boxes, real);
  const target = new Float64Array(3);
  let location = new Location();

  const accept = (cell: number): boolean => {
    const { type, size, nodes } = cells.select(cell);
    location.resize(size);
    if (!cellWeights(type, cells.shape(), cells.points(), target, location.weights)) return false;
    location.cell = cell;
    for (let at = 0; at < size; at++) location.nodes[at] = nodes[at];
    return true;
  };

  return (x, y, z, into) => {
    target[0] = x;
    target[1] = y;
    target[2] = z;
    location = into;
    // A path mostly stays in the cell that it was in.
    return (into.cell >= 0 && holds(boxes, into.cell * 6, x, y, z) && accept(into.cell)) || tree.find(x, y, z, accept);
  };
}

function writeBox(cell: Cells, boxes: Float64Array): void {
  const points = cell.points();
  const box = cell.zone * 6;
  let longest = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = axis; at < cell.size * 3; at += 3) {
      low = Math.min(low, points[at]);
      high = Math.max(high, points[at]);
    }
    boxes[box + axis * 2] = low;
    boxes[box + axis * 2 + 1] = high;
    longest = Math.max(longest, high - low);
  }
  for (let at = 0; at < 6; at++) boxes[box + at] += (at % 2 === 0 ? -longest : longest) * TOLERANCE;
}
