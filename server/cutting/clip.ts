import type { NumericArray } from '../../shared/values.ts';
import { Cells, CellWriter, meshOn, polyhedronFaces } from '../mesh/cells/cells.ts';
import { knownLinear, linearized, linearMesh } from '../mesh/cells/linear.ts';
import { POLYHEDRON, polygonType, SHAPES } from '../mesh/cells/shapes.ts';
import { crossingFraction } from '../mesh/contour/cases.ts';
import { deriveBlock, derivePoints, deriveValues, type NodeSources } from '../mesh/derive.ts';
import { List } from '../mesh/lists.ts';
import type { Block, UnstructuredMesh } from '../mesh/types.ts';
import { type CellPiece, piecesOf, pieceTable } from './pieces.ts';

export const UNDER = 1;
export const OVER = 2;
const UNKNOWN = 4;
const ZONES_PER_CHECK = 0xffff;

export interface Clipped {
  block: Block;
  /** Per new zone: the linear cell that it came from, and UNDER or OVER. */
  zones: Uint32Array;
  sides: Uint8Array;
}

/** Numbers the nodes of the result, old and new, in the order of their first use. */
class ClipNodes {
  private readonly old: Uint32Array;
  private readonly crossings = new Map<number, number>();
  private readonly from = new List(Uint32Array);
  private readonly to = new List(Uint32Array);
  private readonly t = new List(Float64Array);

  constructor(
    private readonly values: NumericArray,
    private readonly level: number,
  ) {
    this.old = new Uint32Array(values.length);
  }

  kept(node: number): number {
    if (this.old[node] === 0) this.old[node] = this.add(node, node, 0) + 1;
    return this.old[node] - 1;
  }

  /** Always from the lower value to the higher, so that two domains get the same bits. */
  between(inside: number, outside: number): number {
    const { values, level } = this;
    if (inside === outside || values[outside] === level) return this.kept(outside);
    const rising = values[inside] < values[outside];
    const below = rising ? inside : outside;
    const above = rising ? outside : inside;
    const key = below * values.length + above;
    const known = this.crossings.get(key);
    if (known !== undefined) return known;
    const made = this.add(below, above, crossingFraction(values[below], values[above], level));
    this.crossings.set(key, made);
    return made;
  }

  sources(): NodeSources {
    return { kind: 'edges', from: this.from.view(), to: this.to.view(), t: this.t.view() };
  }

  private add(from: number, to: number, t: number): number {
    this.from.push(from);
    this.to.push(to);
    this.t.push(t);
    return this.t.length - 1;
  }
}

const withoutRepeats = (ring: number[]): number[] => ring.filter((node, at) => node !== ring[(at + 1) % ring.length]);

/** A cut through a corner makes several vertices one node, and may leave nothing of a face. */
function writePiece(writer: CellWriter, zone: number, { type, faces }: CellPiece, nodes: number[]): void {
  if (type !== POLYHEDRON && nodes.every((node, at) => nodes.indexOf(node) === at)) {
    writer.add(type, zone, nodes);
  } else if (faces) {
    const rings = faces.map((face) => withoutRepeats(face.map((at) => nodes[at]))).filter(({ length }) => length >= 3);
    if (rings.length >= 4) writer.addPolyhedron(zone, rings);
  } else {
    const ring = withoutRepeats(nodes);
    if (ring.length >= 3) writer.add(polygonType(ring.length), zone, ring);
  }
}

function writeWhole(writer: CellWriter, cell: Cells, made: ClipNodes): void {
  const { type, zone, nodes, size } = cell;
  if (type === POLYHEDRON) {
    const faces = polyhedronFaces(cell.mesh as UnstructuredMesh, zone);
    writer.addPolyhedron(
      zone,
      faces.map((face) => face.map((node) => made.kept(node))),
    );
    return;
  }
  for (let at = 0; at < size; at++) writer.node(made.kept(nodes[at]));
  writer.close(type, zone);
}

function writeCut(writer: CellWriter, cell: Cells, made: ClipNodes, nodeSides: Uint8Array, side: number): void {
  const { type, zone, nodes, size } = cell;
  const kept = (corner: number): boolean => nodeSides[nodes[corner]] === side;
  const fixed = SHAPES[type];
  let corners = 0;
  if (fixed) for (let at = 0; at < size; at++) corners |= Number(kept(at)) << at;
  // As in a contour, it is the lower values that stay connected across a face.
  const joined = side === UNDER;
  for (const piece of fixed ? pieceTable(fixed)(corners, joined) : piecesOf(cell.shape(), kept, joined)) {
    const { vertices } = piece;
    const numbers: number[] = [];
    for (let at = 0; at < vertices.length; at += 2)
      numbers.push(made.between(nodes[vertices[at]], nodes[vertices[at + 1]]));
    writePiece(writer, zone, piece, numbers);
  }
}

/**
 * Cuts a block where nodal values pass a level, and keeps the side or sides asked for. A cut cell stays one cell, a
 * polyhedron if need be, so its faces still match its neighbours'. Ghost zones are cut too; zones with a NaN go.
 * A zone that lies wholly at the level belongs to either side, and to the lower if both are kept.
 */
export function clip(
  stored: Block,
  storedValues: NumericArray,
  level: number,
  wanted: number,
  signal?: AbortSignal,
): Clipped {
  const block = linearized(stored);
  const values = deriveValues(storedValues, 1, linearMesh(stored.mesh).nodes);
  const nodeSides = new Uint8Array(values.length);
  for (let node = 0; node < values.length; node++) {
    nodeSides[node] = values[node] < level ? UNDER : values[node] > level ? OVER : values[node] === level ? 0 : UNKNOWN;
  }
  const cells = new Cells(block.mesh);
  const writer = new CellWriter();
  const made = new ClipNodes(values, level);
  const sides = new List(Uint8Array);
  for (let zone = 0; zone < cells.count; zone++) {
    if ((zone & ZONES_PER_CHECK) === 0) signal?.throwIfAborted();
    const { nodes, size } = cells.select(zone);
    let seen = 0;
    for (let at = 0; at < size; at++) seen |= nodeSides[nodes[at]];
    if (seen & UNKNOWN) continue;
    seen ||= wanted & UNDER || OVER;
    for (let side = UNDER; side <= OVER; side++) {
      if (!(seen & wanted & side)) continue;
      if (seen === side) writeWhole(writer, cells, made);
      else writeCut(writer, cells, made, nodeSides, side);
      while (sides.length < writer.zones.length) sides.push(side);
    }
  }
  const sources = made.sources();
  const mesh = knownLinear(meshOn(derivePoints(block.mesh, sources), writer.topology()));
  const zones = writer.zones.view();
  return { block: deriveBlock(block, mesh, sources, zones), zones, sides: sides.view() };
}

/** One side of `clip`. A block that lies wholly on it comes back as it is, so a grid stays a grid. */
export function clipped(block: Block, values: NumericArray, level: number, side: number, signal?: AbortSignal): Block {
  const sign = side === OVER ? 1 : -1;
  for (let node = 0; node < values.length; node++) {
    if (!(values[node] * sign >= level * sign)) return clip(block, values, level, side, signal).block;
  }
  return block;
}
