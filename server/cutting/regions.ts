import type { Vec3 } from '../../shared/values.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { originalZone } from '../mesh/derive.ts';
import { extractZones } from '../mesh/extract.ts';
import { zoneCount } from '../mesh/grid.ts';
import { indicesWhere, pick } from '../mesh/lists.ts';
import { rangeOfValues } from '../mesh/measures/extents.ts';
import { nodeValues } from '../mesh/points.ts';
import type { Block } from '../mesh/types.ts';
import { clip, clipped, OVER, UNDER } from './clip.ts';
import { clipAcross } from './subgrid.ts';

/** A signed distance from a surface. A region is where none of its borders is positive. */
export interface Border {
  distance(x: number, y: number, z: number): number;
  /** Set for a plane across an axis. */
  axis?: number;
}

function sideOf(block: Block, { distance, axis }: Border, side: number, signal?: AbortSignal): Block {
  const { mesh } = block;
  if (mesh.kind === 'rectilinear' && axis !== undefined) {
    const sign = side === UNDER ? 1 : -1;
    const distances = mesh.axes[axis].map((place) => sign * distance(...([0, 0, 0].with(axis, place) as Vec3)));
    const grid = clipAcross(block, mesh, axis, distances);
    if (grid) return grid;
  }
  return clipped(block, nodeValues(mesh, distance), 0, side, signal);
}

export function insideOf(block: Block, borders: Border[], signal?: AbortSignal): Block {
  return borders.reduce((left, border) => sideOf(left, border, UNDER, signal), block);
}

export function outsideOf(block: Block, borders: Border[], signal?: AbortSignal): Block {
  if (borders.length === 1) return sideOf(block, borders[0], OVER, signal);
  const ranges = borders.map(({ distance }) => rangeOfValues(nodeValues(block.mesh, distance)) ?? [0, 0]);
  const isCrossed = ranges.some(([least, most]) => least < 0 && most > 0);
  if (!isCrossed && ranges.some(([least]) => least > 0)) return block;
  // Every border splits both sides, or the faces along the region's edges would not match.
  let split = linearized(block);
  let sides: Uint8Array = new Uint8Array(zoneCount(split.mesh));
  for (const border of borders) {
    const next = clip(split, nodeValues(split.mesh, border.distance), 0, UNDER | OVER, signal);
    sides = pick(sides, next.zones).map((before, zone) => before | next.sides[zone]);
    split = next.block;
  }
  return zonesWhere(split, (zone) => sides[zone] & OVER);
}

/** The zones, whole, of which `cut` leaves something. */
export function crinkled(block: Block, cut: (block: Block) => Block): Block {
  const bare: Block = { domain: block.domain, mesh: block.mesh, fields: new Map() };
  const left = cut(bare);
  if (left === bare) return block;
  const kept = new Uint8Array(zoneCount(block.mesh));
  for (let zone = 0, count = zoneCount(left.mesh); zone < count; zone++) kept[originalZone(left, zone)] = 1;
  return zonesWhere(block, (zone) => kept[zone]);
}

/** Whether some, or else all, of each zone's nodes are marked. */
export function zoneTest({ mesh }: Block, marks: ArrayLike<number>, all: boolean): (zone: number) => boolean {
  const cells = new Cells(mesh);
  return (zone) => {
    const { nodes, size } = cells.select(zone);
    for (let at = 0; at < size; at++) if ((marks[nodes[at]] !== 0) !== all) return !all;
    return all;
  };
}

/** The zones that pass, whole. A block that loses none comes back as it is. */
export function zonesWhere(block: Block, test: (zone: number) => unknown): Block {
  const count = zoneCount(block.mesh);
  const zones = indicesWhere(count, test);
  return zones.length === count ? block : extractZones(block, zones);
}
