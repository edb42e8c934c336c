// AssemblyScript: which cells of a run have nodes on both sides of a level.
// Memory starts with a byte per node: 1 at or above the level, 2 below it and 4 for NaN. A fourth bit is not looked at.

@inline function sidesOfFour(nodes: usize): u32 {
  const a = <u32>load<u8>(load<u32>(nodes)) | <u32>load<u8>(load<u32>(nodes, 4));
  return a | <u32>load<u8>(load<u32>(nodes, 8)) | <u32>load<u8>(load<u32>(nodes, 12));
}

@inline function noteCell(to: usize, cell: i32, seen: u32): usize {
  store<u32>(to, cell);
  return to + (<usize>((seen & 7) == 3) << 2);
}

/** Lists the cells, of four nodes each, by their places in the run. Returns where the list ends. */
export function findAmongFours(nodes: usize, count: i32, to: usize): usize {
  let cell = 0;
  for (; cell + 4 <= count; cell += 4, nodes += 64) {
    const a = sidesOfFour(nodes), b = sidesOfFour(nodes + 16), c = sidesOfFour(nodes + 32), d = sidesOfFour(nodes + 48);
    if (((a | b | c | d) & 3) == 3) to = noteCell(noteCell(noteCell(noteCell(to, cell, a), cell + 1, b), cell + 2, c), cell + 3, d);
  }
  for (; cell < count; cell++, nodes += 16) to = noteCell(to, cell, sidesOfFour(nodes));
  return to;
}

export function findAmongEights(nodes: usize, count: i32, to: usize): usize {
  for (let cell = 0; cell < count; cell++, nodes += 32) to = noteCell(to, cell, sidesOfFour(nodes) | sidesOfFour(nodes + 16));
  return to;
}

/** The same for any cells. `nodes` is where the mesh's first node would be. */
export function findAmongAny(nodes: usize, offsets: usize, count: i32, to: usize): usize {
  let at = nodes + (load<u32>(offsets) << 2);
  for (let cell = 0; cell < count; cell++, offsets += 4) {
    const end = nodes + (load<u32>(offsets, 4) << 2);
    let seen = 0;
    for (; at + 4 < end; at += 8) seen |= load<u8>(load<u32>(at)) | load<u8>(load<u32>(at, 4));
    if (at < end) seen |= load<u8>(load<u32>(at));
    at = end;
    to = noteCell(to, cell, seen);
  }
  return to;
}

/** Returns where the list ends once the ghosts are left out. */
export function dropGhosts(list: usize, end: usize, ghosts: usize): usize {
  let to = list;
  for (; list < end; list += 4) {
    const cell = load<u32>(list);
    store<u32>(to, cell);
    to += <usize>(load<u8>(ghosts + cell) == 0) << 2;
  }
  return to;
}

/** Writes each listed cell's zone, type and nodes, and returns where they end. Without `offsets`, each has `size` nodes. */
export function gatherCells(
  list: usize, end: usize, firstZone: u32, types: usize, nodes: usize, offsets: usize, size: u32, to: usize,
): usize {
  for (; list < end; list += 4) {
    const cell = load<u32>(list);
    let from = nodes + (offsets ? load<u32>(offsets + (cell << 2)) << 2 : (cell * size) << 2);
    const last = offsets ? nodes + (load<u32>(offsets + (cell << 2), 4) << 2) : from + (size << 2);
    store<u32>(to, firstZone + cell);
    store<u32>(to, load<u8>(types + cell), 4);
    const next = to + 8 + (last - from);
    for (; from < last; from += 16, to += 16) v128.store(to, v128.load(from), 8);
    to = next;
  }
  return to;
}
