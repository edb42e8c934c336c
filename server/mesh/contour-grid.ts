import { Cells, meshOn, uniformTopology } from './cells.ts';
import { casesOf, crossingFraction } from './contour-cases.ts';
import { deriveBlock, derivePoints, mix, type NodeSources } from './derive.ts';
import { realZoneSpan } from './ghosts.ts';
import { type Grid, gridOf, type StructuredMesh } from './grid.ts';
import type { GridField } from './grid-fields.ts';
import { List } from './lists.ts';
import { HEXAHEDRON, SHAPES, type Shape, sequence, TRIANGLE } from './shapes.ts';
import { signedVolume } from './sizes.ts';
import type { Block, RectilinearMesh } from './types.ts';

/*
 * The contour of a structured solid. A bit per node says which side it is on, so 31 zones of a row are passed
 * over at once. It gives just what `contourCells` gives. Here a zone's corner is numbered x + 2y + 4z.
 */

const HEXAHEDRON_SHAPE = SHAPES[HEXAHEDRON] as Shape;
/** From this numbering to VTK's, and back. */
const SWAPPED = [0, 1, 3, 2, 4, 5, 7, 6];
/** Bytes per case: two counts, up to 12 crossings as below * 8 + above, then the corners of the triangles. */
const CASE = 64;
const TRIANGLES_AT = 14;
const MAX_CORNERS = CASE - TRIANGLES_AT;

const tables: Uint8Array[] = [];

function caseTable(mirrored: boolean): Uint8Array {
  const table = new Uint8Array(256 * CASE);
  for (let above = 0; above < 256; above++) {
    const corners = SWAPPED.reduce((bits, corner, at) => bits | (((above >> at) & 1) << corner), 0);
    const { crossings, simplices } = casesOf(HEXAHEDRON_SHAPE)(corners);
    const pairs = sequence(crossings.length / 2).map(
      (at) => SWAPPED[crossings[at * 2]] * 8 + SWAPPED[crossings[at * 2 + 1]],
    );
    const wound = simplices.map((corner, at) => (mirrored ? simplices[at + [0, 1, -1][at % 3]] : corner));
    table.set([pairs.length, simplices.length, ...pairs], above * CASE);
    table.set(wound, above * CASE + TRIANGLES_AT);
  }
  return table;
}

function isMirrored(mesh: StructuredMesh): boolean {
  const cells = new Cells(mesh);
  const samples = sequence(31).map((at) => Math.floor((at * cells.count) / 31));
  return (
    samples.reduce((sum, zone) => sum + Math.sign(signedVolume(cells.select(zone).points(), HEXAHEDRON_SHAPE)), 0) < 0
  );
}

/** Kept from call to call, because fresh memory costs more to touch than the work costs to do. */
const scratch = {
  crossed: new List(Int32Array),
  slots: new List(Int32Array),
  from: new List(Uint32Array),
  to: new List(Uint32Array),
  t: new List(Float64Array),
  points: new List(Float64Array),
  triangles: new List(Uint32Array),
  zones: new List(Uint32Array),
};

export function contourGrid(block: Block, mesh: StructuredMesh, field: GridField, signal?: AbortSignal): Block {
  const grid = gridOf(mesh);
  const { bits, hasNaN } = field;
  for (const list of Object.values(scratch)) list.length = 0;
  const span = realZoneSpan(block);
  const [first, end] = span?.map((zone) => zone / grid.zoneStrides[2]) ?? [0, grid.zones[2]];
  const ghosts = span ? undefined : block.ghostZones;
  const builder = new Builder(mesh, grid, field);
  for (let k = first; k < end; k++) {
    signal?.throwIfAborted();
    findCrossed(bits, grid.nodes[0], grid.nodes[1], k);
    if (ghosts || hasNaN) dropUnfit(grid, k, ghosts, hasNaN ? field : undefined);
    builder.addLayer(k);
  }
  const sources: NodeSources = { kind: 'edges', from: scratch.from.view(), to: scratch.to.view(), t: scratch.t.view() };
  const points = mesh.kind === 'rectilinear' ? scratch.points.copy() : derivePoints(mesh, sources);
  const surface = meshOn(points, uniformTopology(TRIANGLE, scratch.triangles.copy()));
  return deriveBlock({ ...block, ghostZones: undefined }, surface, sources, scratch.zones.view());
}

function wordAt(bits: Int32Array, node: number): number {
  const word = node >>> 5;
  return (bits[word] >>> node) | ((bits[word + 1] << 1) << ~node);
}

/** Lists i, j and the case of each zone of a layer that has corners on both sides. */
function findCrossed(bits: Int32Array, nx: number, ny: number, k: number): void {
  const { crossed } = scratch;
  crossed.length = 0;
  for (let j = 0; j < ny - 1; j++) {
    const row = (k * ny + j) * nx;
    const found = crossed.reserve(nx * 3);
    let length = crossed.length;
    for (let i = 0; i < nx - 1; i += 31) {
      const a = wordAt(bits, row + i);
      const b = wordAt(bits, row + i + nx);
      const c = wordAt(bits, row + i + nx * ny);
      const d = wordAt(bits, row + i + nx * ny + nx);
      const some = a | b | c | d;
      const all = a & b & c & d;
      let mixed = (some | (some >>> 1)) & ~(all & (all >>> 1)) & ~(-1 << Math.min(31, nx - 1 - i));
      for (; mixed !== 0; mixed &= mixed - 1) {
        const at = 31 - Math.clz32(mixed & -mixed);
        found[length++] = i + at;
        found[length++] = j;
        found[length++] =
          ((a >>> at) & 3) | (((b >>> at) & 3) << 2) | (((c >>> at) & 3) << 4) | (((d >>> at) & 3) << 6);
      }
    }
    crossed.length = length;
  }
}

/** Gives ghost zones, and zones with a NaN, the empty case. */
function dropUnfit(grid: Grid, k: number, ghosts?: Uint8Array, field?: GridField): void {
  const { nodes, zones } = grid;
  const { items, length } = scratch.crossed;
  for (let at = 0; at < length; at += 3) {
    const isNaNAt = (corner: number): boolean => {
      const [i, j] = [items[at] + (corner & 1), items[at + 1] + ((corner >> 1) & 1)];
      const layer = k + (corner >> 2);
      return Number.isNaN(field?.valueAt((layer * nodes[1] + j) * nodes[0] + i, i, j, layer));
    };
    const ghost = ghosts?.[(k * zones[1] + items[at + 1]) * zones[0] + items[at]];
    if (ghost || (field && SWAPPED.some(isNaNAt))) items[at + 2] = 0;
  }
}

/** Per node of two planes: the new node on its edge along x, y and z, and the one at the node itself. */
const SLOTS = 4;

/** Slots are never cleared. One is current if its node was made since the layer that first touched its plane. */
class Builder {
  private readonly table: Uint8Array;
  private readonly axes?: RectilinearMesh['axes'];
  private readonly slots: Int32Array;
  private readonly nodeOffsets: Int32Array;
  /** By crossing, and by corner for the node itself: the slot's offset from the zone's, and its first current node. */
  private readonly slotOffsets = new Int32Array(64);
  private readonly oldest = new Int32Array(64);
  private readonly numbers = new Int32Array(12);
  private layerStart = 0;

  constructor(
    mesh: StructuredMesh,
    private readonly grid: Grid,
    private readonly field: GridField,
  ) {
    const mirrored = isMirrored(mesh);
    tables[+mirrored] ??= caseTable(mirrored);
    this.table = tables[+mirrored];
    this.axes = mesh.kind === 'rectilinear' ? mesh.axes : undefined;
    const count = 2 * grid.nodeStrides[2] * SLOTS;
    this.slots = scratch.slots.reserve(count).fill(-1, 0, count);
    this.nodeOffsets = Int32Array.from(SWAPPED, (corner) => grid.corners[corner]);
  }

  private beginLayer(k: number): void {
    const [, row, plane] = this.grid.nodeStrides;
    const start = scratch.t.length;
    for (let pair = 0; pair < 64; pair++) {
      const low = (pair >> 3) & pair & 7;
      const along = (pair >> 3) ^ (pair & 7);
      const node = (low & 1) + ((low >> 1) & 1) * row + ((k + (low >> 2)) & 1) * plane;
      this.slotOffsets[pair] = node * SLOTS + (along === 0 ? 3 : along >> 1);
      this.oldest[pair] = ((pair >> 3) | pair) & 4 ? start : this.layerStart;
    }
    this.layerStart = start;
  }

  addLayer(k: number): void {
    this.beginLayer(k);
    const { table, slots, slotOffsets, oldest, numbers } = this;
    const [nx, ny] = this.grid.nodes;
    const { items: crossed, length } = scratch.crossed;
    const zoneCount = length / 3;
    for (const list of [scratch.from, scratch.to, scratch.t]) list.reserve(zoneCount * 12);
    if (this.axes) scratch.points.reserve(zoneCount * 36);
    const triangles = scratch.triangles.reserve(zoneCount * MAX_CORNERS);
    const zones = scratch.zones.reserve(zoneCount * MAX_CORNERS);
    let count = scratch.zones.length;
    for (let at = 0; at < length; at += 3) {
      const i = crossed[at];
      const j = crossed[at + 1];
      const entry = crossed[at + 2] * CASE;
      const base = (j * nx + i) * SLOTS;
      for (let c = 0, crossings = table[entry]; c < crossings; c++) {
        const pair = table[entry + 2 + c];
        const slot = base + slotOffsets[pair];
        let number = slots[slot];
        if (number < oldest[pair]) number = slots[slot] = this.addNode(i, j, k, pair);
        numbers[c] = number;
      }
      const zone = (k * (ny - 1) + j) * (nx - 1) + i;
      for (let s = entry + TRIANGLES_AT, end = s + table[entry + 1]; s < end; s += 3) {
        const a = numbers[table[s]];
        const b = numbers[table[s + 1]];
        const c = numbers[table[s + 2]];
        if (a === b || b === c || a === c) continue;
        triangles[count * 3] = a;
        triangles[count * 3 + 1] = b;
        triangles[count * 3 + 2] = c;
        zones[count++] = zone;
      }
    }
    scratch.zones.length = count;
    scratch.triangles.length = count * 3;
    scratch.from.length = scratch.to.length = scratch.t.length;
    if (this.axes) scratch.points.length = scratch.t.length * 3;
  }

  private addNode(i: number, j: number, k: number, pair: number): number {
    const { nodeOffsets, axes } = this;
    const { valueAt, level } = this.field;
    const { nodeStrides } = this.grid;
    const inPlane = j * nodeStrides[1] + i;
    const node = k * nodeStrides[2] + inPlane;
    const above = pair & 7;
    const high = valueAt(node + nodeOffsets[above], i + (above & 1), j + ((above >> 1) & 1), k + (above >> 2));
    const number = scratch.t.length;
    let below = pair >> 3;
    if (high === level) {
      below = above;
      const slot = inPlane * SLOTS + this.slotOffsets[above * 9];
      if (this.slots[slot] >= this.oldest[above * 9]) return this.slots[slot];
      this.slots[slot] = number;
    }
    const low = valueAt(node + nodeOffsets[below], i + (below & 1), j + ((below >> 1) & 1), k + (below >> 2));
    const t = crossingFraction(low, high, level);
    scratch.from.items[number] = node + nodeOffsets[below];
    scratch.to.items[number] = node + nodeOffsets[above];
    scratch.t.items[scratch.t.length++] = t;
    if (axes) {
      const { items } = scratch.points;
      items[number * 3] = mix(axes[0][i + (below & 1)], axes[0][i + (above & 1)], t);
      items[number * 3 + 1] = mix(axes[1][j + ((below >> 1) & 1)], axes[1][j + ((above >> 1) & 1)], t);
      items[number * 3 + 2] = mix(axes[2][k + (below >> 2)], axes[2][k + (above >> 2)], t);
    }
    return number;
  }
}
