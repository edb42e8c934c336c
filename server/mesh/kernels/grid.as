// AssemblyScript: the contour of a structured solid, a plane of nodes at a time.
//
// A bit per node says whether it is at or above the level, and XOR gives a bit per crossed edge. Crossed edges
// are numbered in order, so a zone finds its own by counting bits, with no table of edges to look through.
// The caller lays out memory. Every row of bits has `words` words, the last of them spare.

let nx: i32, ny: i32, words: i32;
let level: f64;
/** Bytes per value, or 0 when the value is the distance from a plane. */
let valueBytes: i32;
let values: usize, masks: usize, axes: usize, plane: usize, table: usize;
let nodesFrom: usize, nodesTo: usize, fractions: usize, points: usize, triangles: usize, zones: usize;

export let nodeCount: i32;
export let triangleCount: i32;
export let sawNaN: bool;
export let sawTie: bool;

/** `axes` is 0 for a mesh whose points the caller works out. `plane` holds an origin, a normal and a tolerance. */
export function begin(
  x: i32, y: i32, at: f64, bytes: i32, valuesAt: usize, masksAt: usize, axesAt: usize, planeAt: usize, tableAt: usize,
): void {
  nx = x; ny = y; words = ((x + 31) >> 5) + 1; level = at; valueBytes = bytes;
  values = valuesAt; masks = masksAt; axes = axesAt; plane = planeAt; table = tableAt;
  nodeCount = 0; triangleCount = 0; sawNaN = false; sawTie = false;
}

export function writeTo(t: usize, xyz: usize, from: usize, to: usize, corners: usize, sources: usize): void {
  fractions = t; points = xyz; nodesFrom = from; nodesTo = to; triangles = corners; zones = sources;
}

// Each of two planes has four sheets: its sides, then per axis a pair of words for each word of those: which
// edges are crossed, and the number of the first. Edges along z belong to the plane that they end on.
@inline function sidesOf(k: i32): usize { return masks + <usize>((k & 1) * 7 * ny * words) * 4; }
@inline function edgesOf(k: i32, axis: i32): usize { return sidesOf(k) + <usize>((1 + axis * 2) * ny * words) * 4; }
@inline function rowOf(j: i32, k: i32): usize { return values + <usize>((k & 1) * ny + j) * nx * valueBytes; }
@inline function coordinate(axis: i32, at: i32): f64 {
  return load<f64>(axes + (<usize>(at + (axis > 0 ? nx : 0) + (axis > 1 ? ny : 0)) << 3));
}

/** The bits of word w that are below a count. */
@inline function below(count: i32, w: i32): u32 {
  return <u32>(((<u64>1) << min(max(count - (w << 5), 0), 32)) - 1);
}

@inline function distance(i: i32, j: i32, k: i32): f64 {
  const d = (coordinate(0, i) - load<f64>(plane)) * load<f64>(plane, 24)
    + (coordinate(1, j) - load<f64>(plane, 8)) * load<f64>(plane, 32)
    + (coordinate(2, k) - load<f64>(plane, 16)) * load<f64>(plane, 40);
  return abs(d) <= load<f64>(plane, 48) ? 0 : d;
}

@inline function valueAt(i: i32, j: i32, k: i32): f64 {
  if (valueBytes == 4) return load<f32>(rowOf(j, k) + (<usize>i << 2));
  return valueBytes == 8 ? load<f64>(rowOf(j, k) + (<usize>i << 3)) : distance(i, j, k);
}

/** Reads on into the next row, whose bits are then cleared. */
function classifySingles(from: usize, to: usize, threshold: f32): void {
  const levels = f32x4.splat(threshold);
  let nan = i32x4.splat(0);
  for (const end = from + (<usize>nx << 2); from < end; from += 64, to += 2) {
    const a = v128.load(from), b = v128.load(from, 16), c = v128.load(from, 32), d = v128.load(from, 48);
    const low = i16x8.narrow_i32x4_s(f32x4.ge(a, levels), f32x4.ge(b, levels));
    const high = i16x8.narrow_i32x4_s(f32x4.ge(c, levels), f32x4.ge(d, levels));
    store<u16>(to, i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)));
    const sum = f32x4.add(f32x4.add(a, b), f32x4.add(c, d));
    nan = v128.or(nan, f32x4.ne(sum, sum));
  }
  if (v128.any_true(nan)) sawNaN = true;
}

function classifyDoubles(from: usize, to: usize): void {
  const levels = f64x2.splat(level);
  let nan = i32x4.splat(0);
  for (const end = from + (<usize>nx << 3); from < end; from += 64, to += 1) {
    const a = v128.load(from), b = v128.load(from, 16), c = v128.load(from, 32), d = v128.load(from, 48);
    const low = i64x2.bitmask(f64x2.ge(a, levels)) | (i64x2.bitmask(f64x2.ge(b, levels)) << 2);
    const high = i64x2.bitmask(f64x2.ge(c, levels)) | (i64x2.bitmask(f64x2.ge(d, levels)) << 2);
    store<u8>(to, low | (high << 4));
    const sum = f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
    nan = v128.or(nan, f64x2.ne(sum, sum));
  }
  if (v128.any_true(nan)) sawNaN = true;
}

/** Distance only rises or only falls along a row, so halving finds where it changes sign. */
function classifyDistances(j: i32, k: i32, to: usize): void {
  const startsAbove = distance(0, j, k) >= 0;
  let change = nx;
  if (startsAbove != distance(nx - 1, j, k) >= 0) {
    for (let same = 0; change - same > 1; ) {
      const middle = (same + change) >> 1;
      if (startsAbove == distance(middle, j, k) >= 0) same = middle;
      else change = middle;
    }
  }
  for (let w = 0; w < words; w++) store<u32>(to + (<usize>w << 2), below(change, w) ^ (startsAbove ? 0 : ~0));
}

/** The least single-precision number that is not below the level, so that comparing with it gives the same. */
function singleLevel(): f32 {
  const nearest = <f32>level;
  return nearest < level ? reinterpret<f32>(reinterpret<i32>(nearest) + (nearest < 0 ? -1 : 1)) : nearest;
}

/** Finds and numbers the crossed edges of plane k, and of the layer under it. Returns how many nodes there are then. */
export function classify(k: i32, first: bool): i32 {
  const sides = sidesOf(k), threshold = singleLevel(), rowBytes = <usize>words << 2;
  for (let j = 0, to = sides; j < ny; j++, to += rowBytes) {
    if (valueBytes == 4) classifySingles(rowOf(j, k), to, threshold);
    else if (valueBytes == 8) classifyDoubles(rowOf(j, k), to);
    else classifyDistances(j, k, to);
    store<u32>(to + rowBytes - 8, load<u32>(to + rowBytes - 8) & below(nx, words - 2));
    store<u32>(to + rowBytes - 4, 0);
  }
  let count = nodeCount;
  for (let j = 0, from = sides, to = edgesOf(k, 0); j < ny; j++) {
    for (let w = 0; w < words; w++, from += 4, to += 8) {
      const pair = load<u64>(from);
      count = number(to, <u32>(pair ^ (pair >> 1)) & below(nx - 1, w), count);
    }
  }
  count = numberBetween(sides, sides + rowBytes, edgesOf(k, 1), ny - 1, count);
  return first ? count : numberBetween(sidesOf(k - 1), sides, edgesOf(k, 2), ny, count);
}

@inline function number(to: usize, crossed: u32, count: i32): i32 {
  store<u32>(to, crossed);
  store<i32>(to, count, 4);
  return count + popcnt(crossed);
}

function numberBetween(a: usize, b: usize, to: usize, rows: i32, count: i32): i32 {
  for (const end = a + (<usize>(rows * words) << 2); a < end; a += 4, b += 4, to += 8) {
    count = number(to, load<u32>(a) ^ load<u32>(b), count);
  }
  return count;
}

/** A node on each crossed edge along one axis. The arithmetic is that of `crossingFraction` and `mix`. */
@inline function addNodes(k: i32, axis: i32): void {
  const di = i32(axis == 0), dj = i32(axis == 1), dk = i32(axis == 2), k0 = k - dk;
  const step = di + dj * nx + dk * nx * ny;
  let count = <usize>nodeCount;
  for (let j = 0, at = edgesOf(k, axis); j < ny - dj; j++) {
    for (let w = 0; w < words; w++, at += 8) {
      for (let crossed = load<u32>(at); crossed != 0; crossed &= crossed - 1, count++) {
        const i = (w << 5) + ctz(crossed);
        const a = valueAt(i, j, k0), b = valueAt(i + di, j + dj, k);
        const rises = i32(b >= level);
        const low = select(a, b, rises), high = select(b, a, rises);
        const node = (k0 * ny + j) * nx + i;
        let t = (level - low) / (high - low), from = node + (1 - rises) * step;
        const to = node + rises * step;
        if (!(t >= 0)) t = 1;
        if (high == level) { from = to; sawTie = true; }
        store<f64>(fractions + (count << 3), t);
        store<i32>(nodesFrom + (count << 2), from);
        store<i32>(nodesTo + (count << 2), to);
        if (axes == 0) continue;
        const point = points + count * 24, along = axis == 0 ? i : axis == 1 ? j : k0;
        const start = coordinate(axis, along + 1 - rises), end = coordinate(axis, along + rises);
        store<f64>(point, coordinate(0, i));
        store<f64>(point, coordinate(1, j), 8);
        store<f64>(point, coordinate(2, k0), 16);
        store<f64>(point + (<usize>axis << 3), t == 1 ? end : start + t * (end - start));
      }
    }
  }
  nodeCount = <i32>count;
}

@inline function numberAt(edges: usize, earlier: u32): u32 {
  return load<u32>(edges, 4) + popcnt(load<u32>(edges) & earlier);
}

/** Notes the numbers of a zone's two edges, at i and at i + 1, from one row of edges along y or z. */
@inline function notePair(to: usize, edges: usize, earlier: u32, bit: u32): void {
  const first = numberAt(edges, earlier);
  store<u32>(to, first);
  store<u32>(to, first + ((load<u32>(edges) >> bit) & 1), 4);
}

/**
 * The table has 64 bytes a case: a count of triangles, then their corners as offsets into the 12 numbers that
 * follow the table. A zone's corner is x + 2y + 4z, and its edges are four along x, four along y, four along z.
 */
function addTriangles(k: i32): void {
  const numbers = table + 256 * 64, row = <usize>words << 2;
  const lower = sidesOf(k - 1), upper = sidesOf(k), z = edgesOf(k, 2);
  const x0 = edgesOf(k - 1, 0), x1 = edgesOf(k, 0), y0 = edgesOf(k - 1, 1), y1 = edgesOf(k, 1);
  let corners = triangles + <usize>triangleCount * 12, sources = zones + (<usize>triangleCount << 2);
  for (let j = 0, at: usize = 0; j < ny - 1; j++, at += 4) {
    for (let w = 0; w < words - 1; w++, at += 4) {
      const a = load<u64>(lower + at), b = load<u64>(lower + at + row);
      const c = load<u64>(upper + at), d = load<u64>(upper + at + row);
      const some = a | b | c | d, all = a & b & c & d;
      let mixed = <u32>((some | (some >> 1)) & ~(all & (all >> 1)));
      if (mixed == 0) continue;
      const here = at << 1, next = (at + row) << 1, firstZone = ((k - 1) * (ny - 1) + j) * (nx - 1) + (w << 5);
      for (mixed &= below(nx - 1, w); mixed != 0; mixed &= mixed - 1) {
        const bit = ctz(mixed), earlier = ((<u32>1) << bit) - 1, s = <u64>bit;
        store<u32>(numbers, numberAt(x0 + here, earlier));
        store<u32>(numbers, numberAt(x0 + next, earlier), 4);
        store<u32>(numbers, numberAt(x1 + here, earlier), 8);
        store<u32>(numbers, numberAt(x1 + next, earlier), 12);
        notePair(numbers + 16, y0 + here, earlier, bit);
        notePair(numbers + 24, y1 + here, earlier, bit);
        notePair(numbers + 32, z + here, earlier, bit);
        notePair(numbers + 40, z + next, earlier, bit);
        let entry = table + (<usize>(((a >> s) & 3) | (((b >> s) & 3) << 2) | (((c >> s) & 3) << 4) | (((d >> s) & 3) << 6)) << 6);
        for (let left: i32 = load<u8>(entry); left > 0; left--, entry += 3, corners += 12, sources += 4) {
          store<u32>(corners, load<u32>(numbers + load<u8>(entry, 1)));
          store<u32>(corners, load<u32>(numbers + load<u8>(entry, 2)), 4);
          store<u32>(corners, load<u32>(numbers + load<u8>(entry, 3)), 8);
          store<i32>(sources, firstZone + bit);
        }
      }
    }
  }
  triangleCount = <i32>((sources - zones) >> 2);
}

/** Follows `classify`, once there is room for what it counted. */
export function build(k: i32, first: bool): void {
  addNodes(k, 0);
  addNodes(k, 1);
  if (first) return;
  addNodes(k, 2);
  addTriangles(k);
}
