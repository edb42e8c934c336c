import type { NumericArray } from '../../../shared/values.ts';
import { soleType, type Topology, uniformTopology } from '../../mesh/cells/cells.ts';
import { SHAPES } from '../../mesh/cells/shapes.ts';
import type { Span } from '../../mesh/ghosts.ts';
import { type CellList, POLY_KINDS, type PolyKind, polyCells } from './cells.ts';

/* Reads a run of a long list of cells, and none of the rest. */

export interface StoredList {
  /** Where entries start among the items. The one after the last says where that ends. */
  starts(first: number, count: number): Promise<NumericArray>;
  items(first: number, count: number): Promise<Uint32Array>;
}

export async function listRun(list: StoredList, [first, end]: Span): Promise<CellList> {
  const starts = await list.starts(first, end - first + 1);
  const offsets = new Uint32Array(starts.length);
  for (let at = 1; at < starts.length; at++) {
    offsets[at] = starts[at] - starts[0];
    if (starts[at] < starts[at - 1]) throw new Error(`its cell offsets run backwards at cell ${first + at - 1}`);
  }
  return { offsets, connectivity: await list.items(starts[0], starts[end - first] - starts[0]) };
}

/** Where the cells are all of one simple type, only the two ends of their offsets are read. */
export async function typedRun(cellTypes: Uint8Array, list: StoredList, zones: Span): Promise<Topology> {
  const type = soleType(cellTypes) ?? 0;
  const corners = SHAPES[type]?.corners;
  if (corners) {
    const [[start], [end]] = [await list.starts(zones[0], 1), await list.starts(zones[1], 1)];
    if (end - start === corners * cellTypes.length) return uniformTopology(type, await list.items(start, end - start));
  }
  return { cellTypes, ...(await listRun(list, zones)) };
}

export interface PolyList {
  count: number;
  /** Undefined if the run cannot be found without reading all that comes before it. */
  run(cells: Span): Promise<CellList | undefined>;
}

/** The zones of polygonal data are numbered through its four lists in turn. */
export async function polyRun(
  stored: Partial<Record<PolyKind, PolyList>>,
  [first, end]: Span,
): Promise<Topology | undefined> {
  const lists: Partial<Record<PolyKind, CellList>> = {};
  let before = 0;
  for (const kind of POLY_KINDS) {
    const list = stored[kind];
    if (!list) continue;
    const cells: Span = [Math.max(0, first - before), Math.min(list.count, end - before)];
    before += list.count;
    if (cells[0] >= cells[1]) continue;
    lists[kind] = await list.run(cells);
    if (!lists[kind]) return undefined;
  }
  return polyCells(lists);
}
