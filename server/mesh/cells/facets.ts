import { realZoneSpan } from '../ghosts.ts';
import { gridOf, nodeCount, type StructuredMesh } from '../grid.ts';
import { grouped } from '../groups.ts';
import { List, sequence } from '../lists.ts';
import { distance } from '../measures/simplex.ts';
import type { Block, UnstructuredMesh } from '../types.ts';
import { Cells } from './cells.ts';
import { SHAPES, type Shape, TETRA } from './shapes.ts';

/** Facet facets[i] of the shape of zone zones[i], in the order of the zones. */
export interface Facets {
  zones: Uint32Array;
  facets: Uint32Array;
}

const ZONES_PER_CHECK = 0xffff;

/**
 * The facets of real zones that no other zone shares, where zones with a flag in `absent` do not count as
 * neighbours. Only zones of at least `lowest` dimensions are looked at. The block must be linear.
 */
export function unsharedFacets(block: Block, absent: number, lowest: number, signal?: AbortSignal): Facets {
  const { mesh } = block;
  return mesh.kind === 'unstructured'
    ? unstructuredFacets(mesh, block.ghostZones, absent, lowest, signal)
    : structuredFacets(block, mesh, absent, lowest);
}

function structuredFacets(block: Block, mesh: StructuredMesh, absent: number, lowest: number): Facets {
  const { zones: counts, zoneStrides, nodeStrides, axes, cellType, corners } = gridOf(mesh);
  const zones = new List(Uint32Array);
  const facets = new List(Uint32Array);
  const { ghostZones } = block;
  const shape = SHAPES[cellType] as Shape;
  const sides = shape.facets.map((facet) => {
    const along = (axis: number, corner: number): number =>
      Math.floor(corners[corner] / nodeStrides[axis]) % (axis < 2 ? counts[axis] + 1 : 2);
    const axis = axes.find((axis) => facet.every((corner) => along(axis, corner) === along(axis, facet[0]))) as number;
    const high = along(axis, facet[0]) === 1;
    return { axis, edge: high ? counts[axis] - 1 : 0, step: high ? zoneStrides[axis] : -zoneStrides[axis] };
  });
  // With no ghosts but whole layers, a row that is inside the mesh has facets only at its ends.
  const layered = realZoneSpan(block) !== undefined;
  const place = [0, 0, 0];
  const visit = (zone: number): boolean => {
    let acrossRows = false;
    for (let facet = 0; facet < sides.length; facet++) {
      const { axis, edge, step } = sides[facet];
      if (place[axis] !== edge && !(ghostZones && ghostZones[zone + step] & absent)) continue;
      zones.push(zone);
      facets.push(facet);
      acrossRows ||= axis > 0;
    }
    return acrossRows;
  };
  for (let row = 0; shape.dimension >= lowest && row < counts[1] * counts[2]; row++) {
    place[1] = row % counts[1];
    place[2] = Math.floor(row / counts[1]);
    for (place[0] = 0; place[0] < counts[0]; place[0]++) {
      const zone = row * counts[0] + place[0];
      const open = !ghostZones?.[zone] && visit(zone);
      if (layered && !open) place[0] = Math.max(place[0], counts[0] - 2);
    }
  }
  return { zones: zones.view(), facets: facets.view() };
}

/** Words per entry: the next entry, two sums that identify the facet, its zone, and its number there. */
const ENTRY = 5;

/** The facets seen once so far, listed under their lowest nodes. A second sighting removes one. */
class OpenFacets {
  /** Keeps the compiler from leaving out `fetchZones`. */
  fetched = 0;
  private readonly heads: Int32Array;
  private entries = new Int32Array(ENTRY * 1024);
  private used = ENTRY;
  private free = 0;

  constructor(nodes: number) {
    this.heads = new Int32Array(nodes);
  }

  toggle(lowest: number, a: number, b: number, zone: number, facet: number): void {
    const { heads, entries } = this;
    for (let at = heads[lowest], before = 0; at !== 0; before = at, at = entries[at]) {
      if (entries[at + 1] !== a || entries[at + 2] !== b) continue;
      if (before === 0) heads[lowest] = entries[at];
      else entries[before] = entries[at];
      entries[at] = this.free;
      entries[at + 3] = -1;
      this.free = at;
      return;
    }
    this.insert(lowest, a, b, zone, facet);
  }

  private insert(lowest: number, a: number, b: number, zone: number, facet: number): void {
    let at = this.free;
    if (at !== 0) {
      this.free = this.entries[at];
    } else {
      at = this.used;
      this.used += ENTRY;
      if (this.used > this.entries.length) {
        const grown = new Int32Array(this.entries.length * 2);
        grown.set(this.entries);
        this.entries = grown;
      }
    }
    const { heads, entries } = this;
    entries[at] = heads[lowest];
    entries[at + 1] = a;
    entries[at + 2] = b;
    entries[at + 3] = zone;
    entries[at + 4] = facet;
    heads[lowest] = at;
  }

  remaining(ghostZones: Uint8Array | undefined): Facets {
    const FACETS = 2 ** 20;
    const keys = new List(Float64Array);
    for (let at = ENTRY; at < this.used; at += ENTRY) {
      const zone = this.entries[at + 3];
      if (zone >= 0 && !ghostZones?.[zone]) keys.push(zone * FACETS + this.entries[at + 4]);
    }
    const sorted = keys.view().sort();
    return {
      zones: new Uint32Array(sorted.map((key) => key / FACETS)),
      facets: new Uint32Array(sorted.map((key) => key % FACETS)),
    };
  }
}

function scramble(node: number): number {
  const once = Math.imul(node ^ (node >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

function toggleTriangle(open: OpenFacets, a: number, b: number, c: number, zone: number, facet: number): void {
  open.toggle(Math.min(a, b, c), (a + b + c) | 0, Math.max(a, b, c), zone, facet);
}

const SAMPLED_ZONES = 64;
/** Past the few zones that a writer may have made of one cube. */
const NEAR_ZONES = 7;
const MANY_ZONES = 2 ** 15;

/**
 * Whether zones that are stored close together lie as far apart as any two, as in the files of some meshers. Nearly all facets would then be
 * open at once, in long lists all over memory. Taken by their lowest nodes, they are matched several times faster.
 */
function isScattered({ points, offsets, connectivity, cellTypes }: UnstructuredMesh): boolean {
  if (cellTypes.length < MANY_ZONES) return false;
  const zones = sequence(SAMPLED_ZONES).map((turn) => Math.floor((turn * cellTypes.length) / (SAMPLED_ZONES + 0.382)));
  const gap = (a: number, b: number): number => distance(points, connectivity[offsets[a]], connectivity[offsets[b]]);
  const median = (gaps: number[]): number => gaps.sort((a, b) => a - b)[gaps.length >> 1];
  const [near, far] = [
    zones.map((zone) => gap(zone, zone + NEAR_ZONES)),
    zones.map((zone, turn) => gap(zone, zones.at(turn - 23) as number)),
  ];
  return median(near) > median(far) / 2;
}

function lowestNodes(offsets: Uint32Array, connectivity: Uint32Array): Uint32Array {
  const lowest = new Uint32Array(offsets.length - 1);
  for (let zone = 0; zone < lowest.length; zone++) {
    let least = connectivity[offsets[zone]] | 0;
    for (let at = offsets[zone] + 1; at < offsets[zone + 1]; at++) least = Math.min(least, connectivity[at] | 0);
    lowest[zone] = least;
  }
  return lowest;
}

const AHEAD = 256;

/** Brings scattered zones into the processor's cache. A loop as plain as this waits for many at once. */
function fetchZones(types: Uint8Array, offsets: Uint32Array, connectivity: Uint32Array, zones: Uint32Array): number {
  let seen = 0;
  for (let at = 0; at < zones.length; at++) seen ^= types[zones[at]] ^ connectivity[offsets[zones[at]]];
  return seen;
}

function unstructuredFacets(
  mesh: UnstructuredMesh,
  ghostZones: Uint8Array | undefined,
  absent: number,
  lowest: number,
  signal?: AbortSignal,
): Facets {
  const { cellTypes, offsets, connectivity } = mesh;
  const open = new OpenFacets(nodeCount(mesh));
  const cells = new Cells(mesh);
  const order = isScattered(mesh) ? grouped(nodeCount(mesh), lowestNodes(offsets, connectivity)).items : undefined;
  for (let turn = 0; turn < cellTypes.length; turn++) {
    if ((turn & ZONES_PER_CHECK) === 0) signal?.throwIfAborted();
    if (order && turn % AHEAD === 0)
      open.fetched ^= fetchZones(cellTypes, offsets, connectivity, order.subarray(turn, turn + AHEAD));
    const zone = order ? order[turn] : turn;
    if (ghostZones && ghostZones[zone] & absent) continue;
    const start = offsets[zone];
    if (cellTypes[zone] === TETRA) {
      const a = connectivity[start] | 0;
      const b = connectivity[start + 1] | 0;
      const c = connectivity[start + 2] | 0;
      const d = connectivity[start + 3] | 0;
      toggleTriangle(open, a, b, c, zone, 0);
      toggleTriangle(open, a, b, d, zone, 1);
      toggleTriangle(open, b, c, d, zone, 2);
      toggleTriangle(open, c, a, d, zone, 3);
    } else {
      const shape = SHAPES[cellTypes[zone]] ?? cells.select(zone).shape();
      if (shape.dimension >= lowest) toggleFacets(open, shape, connectivity, start, zone);
    }
  }
  return open.remaining(ghostZones);
}

function toggleFacets(open: OpenFacets, shape: Shape, connectivity: Uint32Array, start: number, zone: number): void {
  for (let facet = 0; facet < shape.facets.length; facet++) {
    const corners = shape.facets[facet];
    // Wedges and tetrahedra are often stored as hexahedra with repeated nodes, so repeats do not count.
    let previous = corners.length > 1 ? connectivity[start + corners[corners.length - 1]] | 0 : -1;
    let distinct = 0;
    let lowest = 0x7fffffff;
    let highest = 0;
    let sum = 0;
    let hash = 0;
    for (let at = 0; at < corners.length; at++) {
      const node = connectivity[start + corners[at]] | 0;
      if (node === previous) continue;
      previous = node;
      distinct++;
      if (node < lowest) lowest = node;
      if (node > highest) highest = node;
      sum = (sum + node) | 0;
      hash = (hash + scramble(node)) | 0;
    }
    if (distinct >= shape.dimension) open.toggle(lowest, sum, distinct > 3 ? hash : highest, zone, facet);
  }
}
