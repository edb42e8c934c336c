// AssemblyScript: the contour of a structured mesh, a plane of nodes at a time.
//
// A bit per node says whether it is at or above the level, and XOR gives a bit per crossed edge. Crossed edges
// are numbered in order and zones are visited in order, so counters follow the numbers of a zone's edges.
// Set bits are first listed and then worked on, because a branch on each would be mispredicted half the time.
// The caller lays out memory. Every row of bits has `words` words of 64, and a place is a bit's number in its plane.
// A flat grid comes as planes of one row.

let nx: i32, ny: i32, words: i32, firstZone: i32;
let level: f64, tolerance: f64;
/** Bytes per value, or 0 when the value is the distance from a plane. */
let valueBytes: i32;
let values: usize, axes: usize, table: usize;
/** For a plane: each coordinate's part of the distance from it, and where that changes sign in each row. */
let offsets: usize, changes: usize;
/** The rows outside these have no crossed edge in this layer. */
let firstRow: i32, rowCount: i32;
/** Per word: the sides of two planes, and the row. Then three lists of the words that have set bits, and one of places. */
let masks: usize, rows: usize, busyWords: usize, places: usize;
let endX: usize, endY: usize, endZ: usize;
let nodesFrom: usize, nodesTo: usize, fractions: usize, points: usize, corners: usize, zones: usize;
/** The number of the first node along x in rows 0 and 1, and along y, in this plane and the last; along z in rows 0 and 1. */
let x0: i32, x1: i32, y0: i32, lastX0: i32, lastX1: i32, lastY0: i32, z0: i32, z1: i32;

export let nodeCount: i32;
export let cellCount: i32;
export let sawNaN: bool;
/** Whether a new node lies on an old one: because that has the level's value, or for any reason. */
export let sawTie: bool;
export let sawEnd: bool;

/**
 * `axes` is 0 for a mesh whose points the caller works out.
 * `room` has 68 bytes a word, 4 a node and 128 more.
 */
export function begin(
  x: i32, y: i32, zone: i32, at: f64, bytes: i32, valuesAt: usize, axesAt: usize, tableAt: usize, room: usize,
): void {
  nx = x; ny = y; words = (x + 63) >> 6; firstZone = zone; level = at; valueBytes = bytes;
  values = valuesAt; axes = axesAt; table = tableAt;
  const count = <usize>(words * y);
  masks = room; busyWords = masks + count * 16 + 16; rows = busyWords + (count + 1) * 48; places = rows + count * 4;
  for (let word = 0; word < <i32>count; word++) store<i32>(rows + (<usize>word << 2), word / words);
  firstRow = 0; rowCount = y; nodeCount = 0; cellCount = 0; sawNaN = false; sawTie = false; sawEnd = false;
}

export function writeTo(t: usize, xyz: usize, from: usize, to: usize, cells: usize, sources: usize): void {
  fractions = t; points = xyz; nodesFrom = from; nodesTo = to; corners = cells; zones = sources;
}

@inline function sidesOf(k: i32): usize { return masks + <usize>((k & 1) * ny * words) * 8; }
@inline function firstPlace(): u32 { return <u32>(firstRow * words) << 6; }
@inline function busySidesOf(k: i32): usize { return sidesOf(k) + (firstPlace() >> 3); }
@inline function busyAlong(axis: i32): usize { return busyWords + <usize>(axis * (ny * words + 1)) * 16; }
@inline function rowAt(place: u32): i32 { return load<i32>(rows + (<usize>(place >> 6) << 2)); }
@inline function valuesOf(k: i32): usize { return values + <usize>((k & 1) * ny) * nx * valueBytes; }
@inline function coordinatesOf(axis: i32): usize { return axes + (<usize>((axis > 0 ? nx : 0) + (axis > 1 ? ny : 0)) << 3); }
@inline function f64At(list: usize, at: i32): f64 { return load<f64>(list + (<usize>at << 3)); }

/** The lowest so many bits of a word. */
@inline function lowBits(count: i32): u64 { return select<u64>(~0, ((<u64>1) << count) - 1, count >= 64); }

@inline function offsetsOf(axis: i32): usize { return offsets + (coordinatesOf(axis) - axes); }
@inline function offsetAlong(axis: i32, at: i32): f64 { return f64At(offsetsOf(axis), at); }
@inline function snapped(distance: f64): f64 { return abs(distance) <= tolerance ? 0 : distance; }

/** `plane` holds an origin, a normal and a tolerance. `room` has 8 bytes for each coordinate and each row. */
export function cutByPlane(plane: usize, nz: i32, room: usize): void {
  offsets = room;
  changes = room + (<usize>(nx + ny + nz) << 3);
  memory.fill(changes, 0xff, <usize>ny << 3);
  tolerance = f64At(plane, 6);
  for (let axis = 0; axis < 3; axis++) {
    for (let at = 0, count = axis == 0 ? nx : axis == 1 ? ny : nz; at < count; at++) {
      store<f64>(offsetsOf(axis) + (<usize>at << 3), (f64At(coordinatesOf(axis), at) - f64At(plane, axis)) * f64At(plane, 3 + axis));
    }
  }
}

/** Reads on into the next row, whose bits are then cleared. */
@inline function classifySingles(from: usize, to: usize, threshold: f32): void {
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

@inline function classifyDoubles(from: usize, to: usize): void {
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

/** The least single-precision number that is not below the level, so that comparing with it gives the same. */
function singleLevel(): f32 {
  const nearest = <f32>level;
  return nearest < level ? reinterpret<f32>(reinterpret<i32>(nearest) + (nearest < 0 ? -1 : 1)) : nearest;
}

function classifyValues(k: i32): void {
  const threshold = singleLevel(), rowBytes = <usize>words << 3, last = lowBits(nx - ((words - 1) << 6));
  for (let j = 0, from = valuesOf(k), to = sidesOf(k); j < ny; j++, from += nx * valueBytes, to += rowBytes) {
    if (valueBytes == 4) classifySingles(from, to, threshold);
    else classifyDoubles(from, to);
    store<u64>(to + rowBytes - 8, load<u64>(to + rowBytes - 8) & last);
  }
}

/**
 * Distance only rises or only falls along a row, and changes sign near where it did in the row before. That place is
 * kept for each row of two planes, which shows the rows that need no new bits and those that the cut comes near.
 */
function classifyDistances(k: i32, first: bool): void {
  const count = nx, falls = offsetAlong(0, 0) > offsetAlong(0, count - 1), rowBytes = <usize>words << 3;
  const last = lowBits(count - ((words - 1) << 6)), least = -tolerance, z = offsetAlong(2, k);
  const bits = select<u64>(~0, 0, falls), xs = offsets, ys = offsetsOf(1);
  const here = changes + <usize>((k & 1) * ny) * 4, below = changes + <usize>((~k & 1) * ny) * 4;
  let from = first ? 0 : ny, until = first ? ny : 0;
  for (let j = 0, change = 0, to = sidesOf(k); j < ny; j++, to += rowBytes) {
    const y = f64At(ys, j), before = change, slot = <usize>j << 2;
    while (change < count && f64At(xs, change) + y + z >= least == falls) change++;
    while (change > 0 && f64At(xs, change - 1) + y + z >= least != falls) change--;
    if ((change > 0 && change < count) || (change != before && j > 0) || change != load<i32>(below + slot)) {
      from = min(from, j);
      until = max(until, j + 1);
    }
    if (change == load<i32>(here + slot)) continue;
    store<i32>(here + slot, change);
    const turn = to + (<usize>(change >> 6) << 3), end = to + rowBytes;
    for (let at = to; at < end; at += 8) store<u64>(at, select<u64>(bits, ~bits, at < turn));
    if (turn < end) store<u64>(turn, (((<u64>1) << change) - 1) ^ ~bits);
    store<u64>(end - 8, load<u64>(end - 8) & last);
  }
  firstRow = max(from - 1, 0);
  rowCount = max(min(until + 1, ny) - firstRow, 1);
}

/** Each node's bit, in the place of the node before it. */
@inline function nextBits(at: usize): u64 { return (load<u64>(at) >> 1) | (load<u64>(at, 8) << 63); }

/** Adds a word to a list unless it is 0. `first` is the place of its lowest bit. */
@inline function noteWord(to: usize, bits: u64, first: u32): usize {
  store<u64>(to, bits);
  store<u32>(to, first, 8);
  return to + (<usize>(bits != 0) << 4);
}

function noteAlongRows(from: usize, to: usize): usize {
  const rowBytes = <usize>words << 3, last = lowBits(nx - 1 - ((words - 1) << 6));
  for (let j = rowCount, first = firstPlace(); j > 0; j--, from += 8, first += 64) {
    for (const end = from + rowBytes - 8; from < end; from += 8, first += 64) to = noteWord(to, load<u64>(from) ^ nextBits(from), first);
    to = noteWord(to, (load<u64>(from) ^ nextBits(from)) & last, first);
  }
  return to;
}

function noteBetween(a: usize, b: usize, count: i32, to: usize): usize {
  for (let first = firstPlace(), end = first + (<u32>count << 6); first < end; first += 64, a += 8, b += 8) {
    to = noteWord(to, load<u64>(a) ^ load<u64>(b), first);
  }
  return to;
}

/** How many bits a list of words has before a place. */
function countBits(at: usize, end: usize, before: u32): i32 {
  let count = 0;
  for (; at < end && load<u32>(at, 8) < before; at += 16) count += <i32>popcnt(load<u64>(at));
  return count;
}

/** Finds the crossed edges of plane k, and of the layer under it. Returns how many nodes there are then. */
export function classify(k: i32, first: bool): i32 {
  if (valueBytes == 0) classifyDistances(k, first);
  else classifyValues(k);
  const sides = busySidesOf(k), rowBits = <u32>words << 6;
  endX = noteAlongRows(sides, busyAlong(0));
  endY = noteBetween(sides, sides + (<usize>words << 3), (rowCount - 1) * words, busyAlong(1));
  endZ = noteBetween(busySidesOf(k - 1), sides, first ? 0 : rowCount * words, busyAlong(2));
  lastX0 = x0; lastX1 = x1; lastY0 = y0;
  x0 = nodeCount;
  x1 = x0 + countBits(busyAlong(0), endX, rowBits);
  y0 = x0 + countBits(busyAlong(0), endX, ~0);
  z0 = y0 + countBits(busyAlong(1), endY, ~0);
  z1 = z0 + countBits(busyAlong(2), endZ, rowBits);
  return z0 + countBits(busyAlong(2), endZ, ~0);
}

/** Fills `places` from a list of words, four at a time whether or not a word has so many. Returns where they end. */
function listPlaces(at: usize, end: usize): usize {
  let to = places;
  for (; at < end; at += 16) {
    let bits = load<u64>(at);
    const first = load<u32>(at, 8), next = to + (<usize>popcnt(bits) << 2);
    do {
      store<u32>(to, first + <u32>ctz(bits)); bits &= bits - 1;
      store<u32>(to, first + <u32>ctz(bits), 4); bits &= bits - 1;
      store<u32>(to, first + <u32>ctz(bits), 8); bits &= bits - 1;
      store<u32>(to, first + <u32>ctz(bits), 12); bits &= bits - 1;
      to += 16;
    } while (bits != 0);
    to = next;
  }
  return to;
}

/** Chooses by bits, since V8 makes a branch of `select` between doubles. */
@inline function either(a: f64, b: f64, first: i32): f64 {
  return reinterpret<f64>(select<u64>(reinterpret<u64>(a), reinterpret<u64>(b), first));
}

/** A node on each crossed edge along one axis. The arithmetic is that of `crossingFraction` and `mix`. */
@inline function addNodes(k: i32, axis: i32, busyEnd: usize): void {
  const di = i32(axis == 0), dj = i32(axis == 1), dk = i32(axis == 2), k0 = k - dk;
  const width = nx, rowBits = <u32>words << 6, bytes = valueBytes, at = level, hasPoints = axes != 0;
  const step = di + dj * width + dk * width * ny, firstNode = k0 * ny * width;
  const starts = valuesOf(k0), ends = valuesOf(k) + <usize>((di + dj * width) * bytes);
  const xs = coordinatesOf(0), ys = coordinatesOf(1), along = coordinatesOf(axis);
  const z = hasPoints ? f64At(coordinatesOf(2), k0) : 0;
  const offsetsX = offsets, offsetsY = offsetsOf(1);
  const startZ = bytes == 0 ? offsetAlong(2, k0) : 0, stopZ = bytes == 0 ? offsetAlong(2, k) : 0;
  let count = <usize>nodeCount;
  for (let place = places, end = listPlaces(busyAlong(axis), busyEnd); place < end; place += 4, count++) {
    const j = rowAt(load<u32>(place)), i = <i32>(load<u32>(place) - j * rowBits), node = j * width + i;
    const offset = <usize>(node * bytes);
    let a: f64, b: f64;
    if (bytes == 4) { a = load<f32>(starts + offset); b = load<f32>(ends + offset); }
    else if (bytes == 8) { a = load<f64>(starts + offset); b = load<f64>(ends + offset); }
    else {
      a = snapped(f64At(offsetsX, i) + f64At(offsetsY, j) + startZ);
      b = snapped(f64At(offsetsX, i + di) + f64At(offsetsY, j + dj) + stopZ);
    }
    const rises = i32(b >= at), low = either(a, b, rises), high = either(b, a, rises);
    let t = (at - low) / (high - low), from = firstNode + node + (1 - rises) * step;
    const to = firstNode + node + rises * step;
    if (!(t > 0 && t < 1)) {
      if (!(t >= 0)) t = 1;
      if (high == at) { from = to; sawTie = true; }
      sawEnd = true;
    }
    store<f64>(fractions + (count << 3), t);
    store<i32>(nodesFrom + (count << 2), from);
    store<i32>(nodesTo + (count << 2), to);
    if (!hasPoints) continue;
    const point = points + count * 24, index = axis == 0 ? i : axis == 1 ? j : k0;
    const start = f64At(along, index + 1 - rises), stop = f64At(along, index + rises);
    const between = t == 1 ? stop : start + t * (stop - start);
    store<f64>(point, axis == 0 ? between : f64At(xs, i));
    store<f64>(point, axis == 1 ? between : f64At(ys, j), 8);
    store<f64>(point, axis == 2 ? between : z, 16);
  }
  nodeCount = <i32>count;
}

/** Lists the zones under plane k that have nodes on both sides. `across` leads to a zone's second row in a plane. */
function listZones(k: i32, count: i32, across: usize): usize {
  const rowBytes = <usize>words << 3, last = lowBits(nx - 1 - ((words - 1) << 6));
  let to = busyWords, first = firstPlace();
  for (let j = 0, a = busySidesOf(k - 1), c = busySidesOf(k); j < count; j++) {
    for (const end = a + rowBytes; a < end; a += 8, c += 8, first += 64) {
      const p = v128.load(a), q = v128.load(a + across), r = v128.load(c), s = v128.load(c + across);
      const differ = v128.or(v128.xor(p, q), v128.or(v128.xor(p, r), v128.xor(p, s)));
      const here = <u64>i64x2.extract_lane(differ, 0), ahead = <u64>i64x2.extract_lane(differ, 1);
      const mixed = here | (here >> 1) | (ahead << 63) | (load<u64>(a) ^ nextBits(a));
      to = noteWord(to, mixed & select<u64>(last, ~0, a + 8 == end), first);
    }
  }
  return listPlaces(busyWords, to);
}

/** The sides of the node at a place and of the next. */
@inline function pairAt(sides: usize, place: u32): u32 { return (<u32>load<u16>(sides + (place >> 3)) >> (place & 7)) & 3; }

@inline function addTriangle(to: usize, numbers: usize, entry: usize): void {
  store<u32>(to, load<u32>(numbers + load<u8>(entry, 1)));
  store<u32>(to, load<u32>(numbers + load<u8>(entry, 2)), 4);
  store<u32>(to, load<u32>(numbers + load<u8>(entry, 3)), 8);
}

/**
 * A zone's corner is x + 2y + 4z. Its 12 numbers, which follow the table, are of its edges along x, then of those
 * along y and z at its start, then of those at its end. The table has 128 bytes a case: a count of cells and their
 * corners as offsets into the numbers, and from byte 64 a word per number that is 1 if the edge is crossed.
 * Three triangles are written for every zone, and the next zone writes over those that are too many.
 */
function addTriangles(at: usize, end: usize, lower: usize, upper: usize, layerZone: i32): void {
  const numbers = table + 256 * 128, row = <usize>words << 3, rowBits = <u32>words << 6, width = <u32>nx - 1;
  let alongX = i32x4(lastX0, lastX1, x0, x1), across = i32x4(lastY0, y0, z0, z1);
  let to = corners + <usize>cellCount * 12, sources = zones + (<usize>cellCount << 2);
  for (; at < end; at += 4) {
    const place = load<u32>(at), j = rowAt(place), i = place - j * rowBits, zone = layerZone + j * width + i;
    const low = lower + (place >> 3), high = upper + (place >> 3);
    // The four pairs of sides, 16 bits apart, are shifted together and gathered by a product.
    const pairs = <u64>load<u16>(low) | (<u64>load<u16>(low + row) << 16) | (<u64>load<u16>(high) << 32) | (<u64>load<u16>(high + row) << 48);
    const entry = table + (<usize>((((pairs >> (place & 7)) & 0x0003000300030003) * 0x0100040010004000) >> 56) << 7);
    v128.store(numbers, alongX);
    v128.store(numbers, across, 16);
    alongX = i32x4.add(alongX, v128.load(entry, 64));
    across = i32x4.add(across, v128.load(entry, 80));
    v128.store(numbers, across, 32);
    if (i + 1 == width) across = i32x4.add(across, v128.load(entry, 96));
    const count = <usize>load<u8>(entry);
    addTriangle(to, numbers, entry);
    addTriangle(to + 12, numbers, entry + 3);
    addTriangle(to + 24, numbers, entry + 6);
    v128.store(sources, i32x4.splat(zone));
    for (let more: usize = 3; more < count; more++) {
      addTriangle(to + more * 12, numbers, entry + more * 3);
      store<u32>(sources + (more << 2), zone);
    }
    to += count * 12;
    sources += count << 2;
  }
  cellCount = <i32>((sources - zones) >> 2);
}

/** For a flat grid, whose cases are numbered by corners x + 2z and use the numbers of row 0. */
function addSegments(at: usize, end: usize, lower: usize, upper: usize, layerZone: i32): void {
  const numbers = table + 256 * 128;
  let alongX = i32x4(lastX0, 0, x0, 0), across = i32x4(0, 0, z0, 0);
  for (; at < end; at += 4) {
    const place = load<u32>(at);
    let entry = table + (<usize>(pairAt(lower, place) | (pairAt(upper, place) << 2)) << 7);
    v128.store(numbers, alongX);
    v128.store(numbers, across, 16);
    alongX = i32x4.add(alongX, v128.load(entry, 64));
    across = i32x4.add(across, v128.load(entry, 80));
    v128.store(numbers, across, 32);
    for (let left: i32 = load<u8>(entry); left > 0; left--, entry += 2, cellCount++) {
      store<u32>(corners + (<usize>cellCount << 3), load<u32>(numbers + load<u8>(entry, 1)));
      store<u32>(corners + (<usize>cellCount << 3), load<u32>(numbers + load<u8>(entry, 2)), 4);
      store<u32>(zones + (<usize>cellCount << 2), layerZone + place);
    }
  }
}

/** Follows `classify`, once there is room for what it counted. */
export function build(k: i32, first: bool): void {
  addNodes(k, 0, endX);
  addNodes(k, 1, endY);
  if (first) return;
  addNodes(k, 2, endZ);
  const layerZone = firstZone + (k - 1) * max(ny - 1, 1) * (nx - 1);
  const end = ny == 1 ? listZones(k, 1, 0) : listZones(k, rowCount - 1, <usize>words << 3);
  if (ny == 1) addSegments(places, end, sidesOf(k - 1), sidesOf(k), layerZone);
  else addTriangles(places, end, sidesOf(k - 1), sidesOf(k), layerZone);
}
