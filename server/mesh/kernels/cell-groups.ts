import type { UnstructuredMesh } from '../types.ts';

/*
 * A mesh that is cut again and again, as when a plane is dragged, gets an index: for each group of consecutive cells,
 * the pages of consecutive nodes that they use. A group whose pages all lie on one side is then passed over unread.
 */

export const GROUP_ZONES = 256;
const PAGE_SHIFT = 5;
/** Making the index costs about two passes over the cells. */
const PASSES_WITHOUT = 2;
const FEWEST_ZONES = 2 ** 16;
/** With more pages to a group than this on average, as where cells are in no order, the index would not pay. */
const MOST_PAGES = GROUP_ZONES / 4;

/** Group g uses the pages from starts[g] up to starts[g + 1]. */
interface Index {
  starts: Int32Array;
  pages: Int32Array;
}

const known = new WeakMap<Uint32Array, { passes: number; index?: Index }>();

/** Returns where the list ends. `lastUser` gives each page's last group, counted from 1. */
function listPages(nodes: Uint32Array, user: number, lastUser: Int32Array, pages: Int32Array, from: number): number {
  let end = from;
  for (let at = 0; at < nodes.length; at++) {
    const page = nodes[at] >>> PAGE_SHIFT;
    if (lastUser[page] === user) continue;
    lastUser[page] = user;
    pages[end++] = page;
  }
  return end;
}

function indexOf({ offsets, connectivity, points, cellTypes }: UnstructuredMesh): Index | undefined {
  const groups = Math.ceil(cellTypes.length / GROUP_ZONES);
  const starts = new Int32Array(groups + 1);
  const pages = new Int32Array(groups * MOST_PAGES);
  const lastUser = new Int32Array(((points.length / 3) >>> PAGE_SHIFT) + 1);
  for (let group = 0; group < groups; group++) {
    const end = Math.min(cellTypes.length, (group + 1) * GROUP_ZONES);
    const nodes = connectivity.subarray(offsets[group * GROUP_ZONES], offsets[end]);
    starts[group + 1] = listPages(nodes, group + 1, lastUser, pages, starts[group]);
    if (starts[group + 1] > pages.length) return undefined;
  }
  return { starts, pages: pages.slice(0, starts[groups]) };
}

/** Each page's sides together, in the four bytes of a word. */
function addSides(words: Int32Array, ofPage: Int32Array): void {
  for (let at = 0; at < words.length; at++) ofPage[at >> (PAGE_SHIFT - 2)] |= words[at];
}

function markCrossed(starts: Int32Array, pages: Int32Array, ofPage: Int32Array, crossed: Uint8Array): void {
  for (let group = 0; group < crossed.length; group++) {
    let seen = 0;
    for (let at = starts[group]; at < starts[group + 1]; at++) seen |= ofPage[pages[at]];
    crossed[group] = Number((seen & 0x01010101) !== 0) & Number((seen & 0x02020202) !== 0);
  }
}

/**
 * Per group: 0 where no cell has nodes on both sides. Undefined while the mesh has no index. `sides` is per node, as in
 * edge-nodes.ts, and starts at the start of a word.
 */
export function groupsCrossed(mesh: UnstructuredMesh, sides: Uint8Array): Uint8Array | undefined {
  if (mesh.cellTypes.length < FEWEST_ZONES) return undefined;
  const entry = known.get(mesh.connectivity) ?? { passes: 0 };
  known.set(mesh.connectivity, entry);
  if (entry.passes++ === PASSES_WITHOUT) entry.index = indexOf(mesh);
  if (!entry.index) return undefined;
  const { starts, pages } = entry.index;
  const ofPage = new Int32Array((sides.length >>> PAGE_SHIFT) + 1);
  const whole = sides.length >>> 2;
  addSides(new Int32Array(sides.buffer, sides.byteOffset, whole), ofPage);
  for (let node = whole * 4; node < sides.length; node++) ofPage[node >>> PAGE_SHIFT] |= sides[node];
  const crossed = new Uint8Array(starts.length - 1);
  markCrossed(starts, pages, ofPage, crossed);
  return crossed;
}
