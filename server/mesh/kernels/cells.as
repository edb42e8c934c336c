// AssemblyScript: the contour of unstructured cells with fixed shapes, by the arithmetic of contour/cells.ts.
// The caller lays out memory, with the table at its start.

/** Bytes per coordinate and per value. With 0 for the second, `values` holds a plane: origin, normal and tolerance. */
let pointBytes: i32, valueBytes: i32;
let level: f64;
let points: usize, values: usize, sides: usize;
/** Per old node, the address of the last record that leads to it. A new node's record: from, to, the record before, its number. */
let heads: usize, records: usize, recordsEnd: usize;
/** Room for the numbers of one cell's new nodes, from byte 64 for its corners, and from 320 for `fetchAhead`. */
let numbers: usize;

export let cutInside: bool;

const ABOVE = 1, BELOW = 2, UNKNOWN = 4, TIE = 8;

export function beginCells(
  at: f64, pointsAt: usize, perCoordinate: i32, valuesAt: usize, perValue: i32, sidesAt: usize, headsAt: usize,
  numbersAt: usize, recordsAt: usize,
): void {
  level = at; points = pointsAt; pointBytes = perCoordinate; values = valuesAt; valueBytes = perValue;
  sides = sidesAt; heads = headsAt; numbers = numbersAt; records = recordsEnd = recordsAt;
  cutInside = true;
}

export function cutNodeCount(): i32 { return <i32>((recordsEnd - records) >> 4); }

@inline function xyOf(node: u32, single: bool): v128 {
  return single ? f64x2.promote_low_f32x4(v128.load64_zero(points + node * 12)) : v128.load(points + node * 24);
}

@inline function yzOf(node: u32, single: bool): v128 {
  return single ? f64x2.promote_low_f32x4(v128.load64_zero(points + node * 12, 4)) : v128.load(points + node * 24, 8);
}

@inline function low(pair: v128): f64 { return f64x2.extract_lane(pair, 0); }
@inline function high(pair: v128): f64 { return f64x2.extract_lane(pair, 1); }

@inline function distanceOf(node: u32, single: bool): f64 {
  const terms = f64x2.mul(f64x2.sub(xyOf(node, single), v128.load(values)), v128.load(values, 24));
  return low(terms) + high(terms) + (high(yzOf(node, single)) - load<f64>(values, 16)) * load<f64>(values, 40);
}

@inline function valueOf(node: u32): f64 {
  if (valueBytes != 0) return valueBytes == 4 ? <f64>load<f32>(values + (node << 2)) : load<f64>(values + (node << 3));
  const distance = distanceOf(node, pointBytes == 4);
  return abs(distance) <= load<f64>(values, 48) ? 0 : distance;
}

/** Writes the sides of four nodes. Those between the two levels are ties. */
@inline function storeSides(to: usize, a: v128, b: v128, lowest: v128, highest: v128): void {
  const above = i32x4.shuffle(f64x2.ge(a, lowest), f64x2.ge(b, lowest), 0, 2, 4, 6);
  const notAbove = i32x4.shuffle(f64x2.le(a, highest), f64x2.le(b, highest), 0, 2, 4, 6);
  const ifAbove = v128.or(i32x4.splat(ABOVE), v128.and(notAbove, i32x4.splat(TIE)));
  const four = v128.bitselect(ifAbove, v128.bitselect(i32x4.splat(BELOW), i32x4.splat(UNKNOWN), notAbove), above);
  const halves = i16x8.narrow_i32x4_s(four, four);
  v128.store32_lane(to, i8x16.narrow_i16x8_s(halves, halves), 0);
}

@inline function classifyByPlane(count: u32, single: bool): void {
  const highest = v128.load64_splat(values, 48), lowest = f64x2.neg(highest);
  // Two nodes are three vectors: (x, y), (z, x) and (y, z).
  const originXY = v128.load(values), originYZ = v128.load(values, 8), originZX = i64x2.shuffle(originYZ, originXY, 1, 2);
  const normalXY = v128.load(values, 24), normalYZ = v128.load(values, 32), normalZX = i64x2.shuffle(normalYZ, normalXY, 1, 2);
  for (let to = sides, end = sides + count, from = points; to < end; to += 4, from += single ? 48 : 96) {
    const a = twoDistances(
      termsOf(from, 0, single, originXY, normalXY), termsOf(from, 1, single, originZX, normalZX), termsOf(from, 2, single, originYZ, normalYZ),
    );
    const b = twoDistances(
      termsOf(from, 3, single, originXY, normalXY), termsOf(from, 4, single, originZX, normalZX), termsOf(from, 5, single, originYZ, normalYZ),
    );
    storeSides(to, a, b, lowest, highest);
  }
}

@inline function termsOf(from: usize, pair: usize, single: bool, origin: v128, normal: v128): v128 {
  const coordinates = single ? f64x2.promote_low_f32x4(v128.load64_zero(from + pair * 8)) : v128.load(from + pair * 16);
  return f64x2.mul(f64x2.sub(coordinates, origin), normal);
}

@inline function twoDistances(xy: v128, zx: v128, yz: v128): v128 {
  return f64x2.add(f64x2.add(i64x2.shuffle(xy, zx, 0, 3), i64x2.shuffle(xy, yz, 1, 2)), i64x2.shuffle(zx, yz, 0, 3));
}

function classifyByValue(count: u32): void {
  const levels = f64x2.splat(level), single = valueBytes == 4, step = <usize>valueBytes << 2;
  for (let to = sides, end = sides + count, from = values; to < end; to += 4, from += step) {
    const a = single ? f64x2.promote_low_f32x4(v128.load64_zero(from)) : v128.load(from);
    const b = single ? f64x2.promote_low_f32x4(v128.load64_zero(from, 8)) : v128.load(from, 16);
    storeSides(to, a, b, levels, levels);
  }
}

export function classifyNodes(count: u32): void {
  if (valueBytes != 0) classifyByValue(count);
  else if (pointBytes == 4) classifyByPlane(count, true);
  else classifyByPlane(count, false);
}

/** As `EdgeNodes.between`. */
@inline function nodeBetween(below: u32, above: u32): u32 {
  const start = select(above, below, load<u8>(sides + above) & TIE), head = heads + (above << 2);
  let record = load<u32>(head);
  while (record != 0 && load<u32>(record) != start) record = load<u32>(record, 8);
  if (record == 0) {
    record = recordsEnd;
    recordsEnd = record + 16;
    v128.store(record, i32x4(start, above, load<u32>(head), (record - records) >> 4));
    store<u32>(head, record);
  }
  return load<u32>(record, 12);
}

/** a · (b × c) with the terms of `tripleProduct`, for vectors given as (x, y) and (y, z). */
@inline function triple(aXY: v128, aYZ: v128, bXY: v128, bYZ: v128, cXY: v128, cYZ: v128): f64 {
  const bZX = i64x2.shuffle(bYZ, bXY, 1, 2), cZX = i64x2.shuffle(cYZ, cXY, 1, 2);
  const terms = f64x2.mul(aXY, f64x2.sub(f64x2.mul(bYZ, cZX), f64x2.mul(bZX, cYZ)));
  return low(terms) + high(terms) + high(aYZ) * (low(bXY) * high(cXY) - high(bXY) * low(cXY));
}

@inline function isTetrahedronInverted(nodes: usize, single: bool): bool {
  const origin = load<u32>(nodes), a = load<u32>(nodes, 4), b = load<u32>(nodes, 8), c = load<u32>(nodes, 12);
  const xy = xyOf(origin, single), yz = yzOf(origin, single);
  return triple(
    f64x2.sub(xyOf(a, single), xy), f64x2.sub(yzOf(a, single), yz),
    f64x2.sub(xyOf(b, single), xy), f64x2.sub(yzOf(b, single), yz),
    f64x2.sub(xyOf(c, single), xy), f64x2.sub(yzOf(c, single), yz),
  ) < 0;
}

/** Twelve times the volume of a hexahedron with bilinear faces is a sum of three triple products. Other solids repeat corners. */
@inline function isSolidInverted(nodes: usize, shape: usize, single: bool): bool {
  const room = numbers + 64;
  for (let corner: usize = 0; corner < 8; corner++) {
    const node = load<u32>(nodes + load<u8>(shape + corner, 2));
    v128.store(room + (corner << 5), xyOf(node, single));
    v128.store(room + (corner << 5), yzOf(node, single), 16);
  }
  return volumeTerm(room, 3, 1, 7, 2, 3, 2) + volumeTerm(room, 4, 3, 5, 7, 4, 7) + volumeTerm(room, 1, 4, 2, 5, 1, 5) < 0;
}

@inline function edge(room: usize, to: usize, from: usize): v128 {
  return f64x2.sub(v128.load(room + (to << 5)), v128.load(room + (from << 5)));
}

/** Of (a - b) + (c - d), corner 6 - e and f - corner 0. */
@inline function volumeTerm(xy: usize, a: usize, b: usize, c: usize, d: usize, e: usize, f: usize): f64 {
  const yz = xy + 16;
  return triple(
    f64x2.add(edge(xy, a, b), edge(xy, c, d)), f64x2.add(edge(yz, a, b), edge(yz, c, d)),
    edge(xy, 6, e), edge(yz, 6, e), edge(xy, f, 0), edge(yz, f, 0),
  );
}

@inline function afterCell(at: usize): usize { return at + 8 + (<usize>load<u8>(load<u32>(load<u32>(at, 4) << 2)) << 2); }

/** Where one cell's first node is this near the next's, the processor fetches well enough on its own. */
const NEAR_NODES = 1024;
/** Keeps the loads of `fetchAhead` from being optimised away. */
export let fetched: u32;

/**
 * Brings what the next cells need into the processor's cache, and returns where they end. These loads do not wait
 * for one another, which matters where the nodes are in no order.
 */
function fetchAhead(first: usize, end: usize): usize {
  const pointSize = <usize>pointBytes * 3, stop = min(end, first + 1024);
  if (abs(load<i32>(afterCell(first), 8) - load<i32>(first, 8)) < NEAR_NODES) return stop;
  let at = first, sum: u32 = 0, list = numbers + 320;
  while (at < stop) {
    const last = afterCell(at);
    for (at += 8; at < last; at += 4, list += 4) {
      const node = load<u32>(at);
      sum += load<u8>(sides + node) + load<u32>(points + node * pointSize, 4);
      store<u32>(list, load<u32>(heads + (node << 2)));
    }
  }
  for (let head = numbers + 320; head < list; head += 4) sum += load<u32>(load<u32>(head));
  fetched = sum;
  return at;
}

@inline function aboveBit(nodes: usize, corner: u32): u32 {
  return (<u32>load<u8>(sides + load<u32>(nodes + (corner << 2))) & ABOVE) << corner;
}

/**
 * Cuts the cells that `gatherCells` wrote into triangles or segments, and returns how many. The table starts with
 * the address of each type's shape. Entries have 64 bytes: a shape is its number of corners, its number of faces and
 * its corners as a hexahedron's. Its cases follow: the lengths of their two lists, up to 12 pairs of corners, then the simplices.
 */
export function cutCells(at: usize, end: usize, corners: usize, zones: usize): i32 {
  const single = pointBytes == 4, found = numbers, firstZone = zones;
  for (let ready = at; at < end; ) {
    if (at >= ready) ready = fetchAhead(at, end);
    const zone = load<u32>(at), shape = load<u32>(load<u32>(at, 4) << 2), nodes = at + 8;
    const size = <u32>load<u8>(shape), faces = load<u8>(shape, 1);
    at = nodes + (size << 2);
    let above = aboveBit(nodes, 0) | aboveBit(nodes, 1) | aboveBit(nodes, 2);
    for (let corner: u32 = 3; corner < size; corner++) above |= aboveBit(nodes, corner);
    const entry = shape + 64 + (above << 6), simplicesEnd = entry + load<u8>(entry, 1);
    for (let pair = entry, last = entry + load<u8>(entry), to = found; pair < last; pair += 2, to += 4) {
      store<u32>(to, nodeBetween(load<u32>(nodes + load<u8>(pair, 2)), load<u32>(nodes + load<u8>(pair, 3))));
    }
    if (faces == 0) {
      for (let simplex = entry; simplex < simplicesEnd; simplex += 2) {
        const a = load<u32>(found + load<u8>(simplex, 26)), b = load<u32>(found + load<u8>(simplex, 27));
        if (a == b) continue;
        store<u32>(corners, a); store<u32>(corners, b, 4); store<u32>(zones, zone);
        corners += 8; zones += 4;
      }
      continue;
    }
    const turn = <usize>(faces == 4 ? isTetrahedronInverted(nodes, single) : isSolidInverted(nodes, shape, single)) << 2;
    for (let simplex = entry; simplex < simplicesEnd; simplex += 3) {
      const a = load<u32>(found + load<u8>(simplex, 26)), b = load<u32>(found + load<u8>(simplex, 27));
      const c = load<u32>(found + load<u8>(simplex, 28));
      if (a == b || b == c || a == c) continue;
      store<u32>(corners, a); store<u32>(corners + turn, b, 4); store<u32>(corners + 8 - turn, c); store<u32>(zones, zone);
      corners += 12; zones += 4;
    }
  }
  return <i32>((zones - firstZone) >> 2);
}

/** As `mix`, for a t that is not 1. */
@inline function mixed(a: v128, b: v128, t: v128): v128 {
  const same = v128.or(f64x2.eq(a, b), f64x2.eq(t, f64x2.splat(0)));
  return v128.bitselect(a, f64x2.add(a, f64x2.mul(t, f64x2.sub(b, a))), same);
}

/** Writes out each new node's fraction, position and ends. */
export function placeCutNodes(fractions: usize, positions: usize, from: usize, to: usize): void {
  const single = pointBytes == 4;
  for (let record = records, end = recordsEnd; record < end; record += 16, fractions += 8, positions += 24, from += 4, to += 4) {
    const start = load<u32>(record), stop = load<u32>(record, 4), below = valueOf(start);
    let t = (level - below) / (valueOf(stop) - below), first = start;
    if (!(t > 0 && t < 1)) {
      if (!(t >= 0)) t = 1;
      if (t == 1) first = stop;
      cutInside = false;
    }
    store<f64>(fractions, t);
    store<u32>(from, start);
    store<u32>(to, stop);
    const weight = f64x2.splat(t == 1 ? 0 : t);
    v128.store(positions, mixed(xyOf(first, single), xyOf(stop, single), weight));
    v128.store(positions, mixed(yzOf(first, single), yzOf(stop, single), weight), 8);
  }
}
