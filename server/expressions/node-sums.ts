import { Cells } from '../mesh/cells/cells.ts';
import { linearized } from '../mesh/cells/linear.ts';
import type { Shape } from '../mesh/cells/shapes.ts';
import { firstNodeOf, gridOf, nodeCount, zoneCount } from '../mesh/grid.ts';
import { perObject } from '../mesh/lists.ts';
import { distance, triangleArea, tripleProduct } from '../mesh/measures/simplex.ts';
import { cellCenter } from '../mesh/measures/sizes.ts';
import type { Block, Field, RectilinearMesh } from '../mesh/types.ts';
import { solveSymmetric } from '../sampling/linear-solve.ts';

/*
 * What derivatives are made from. Each is a sum over the zones around a node, so the sums of several domains can
 * be added, and the result does not depend on where the mesh was cut. Zones with a flag in `skipped` are left out.
 */

/** Per node: for each component the weighted sum of its slopes along x, y and z in each zone's corner, then the weight. */
export function slopeSums(stored: Block, field: Field, skipped: number): Float64Array {
  if (stored.mesh.kind === 'rectilinear') return gridSlopeSums(stored.mesh, stored.ghostZones, field, skipped);
  const { mesh, ghostZones, fields } = linearized({ ...stored, fields: new Map([['', field]]) });
  const { components, values } = fields.get('') ?? field;
  const width = components * 3 + 1;
  const sums = new Float64Array(nodeCount(mesh) * width);
  const cells = new Cells(mesh);
  const spread = new Float64Array(6);
  const rises = new Float64Array(components * 3);
  for (let cell = 0; cell < cells.count; cell++) {
    if (ghostZones && ghostZones[cell] & skipped) continue;
    const { nodes } = cells.select(cell);
    const points = cells.points();
    const neighbours = edgesOf(cells.shape());
    for (let corner = 0; corner < neighbours.length; corner++) {
      spread.fill(0);
      rises.fill(0);
      let edges = 0;
      for (const other of neighbours[corner]) {
        const x = points[other * 3] - points[corner * 3];
        const y = points[other * 3 + 1] - points[corner * 3 + 1];
        const z = points[other * 3 + 2] - points[corner * 3 + 2];
        const scale = 1 / (x * x + y * y + z * z);
        if (scale === Infinity) continue;
        edges++;
        addOuter(spread, 0, x, y, z, scale);
        for (let c = 0; c < components; c++) {
          const rise = (values[nodes[other] * components + c] - values[nodes[corner] * components + c]) * scale;
          addScaled(rises, c * 3, x, y, z, rise);
        }
      }
      // A collapsed corner, as on the axis of a polar grid, sees too few directions and counts only if it is alone.
      const whole = edges >= cells.shape().dimension;
      const weight =
        (mesh.kind === 'curvilinear' && whole ? cornerSize(points, corner, neighbours[corner]) : Number(whole)) +
        1e-200;
      const first = nodes[corner] * width;
      for (let c = 0; c < components * 3; c += 3) {
        solveSymmetric(spread, rises[c], rises[c + 1], rises[c + 2], rises, c);
        addScaled(sums, first + c, rises[c], rises[c + 1], rises[c + 2], weight);
      }
      sums[first + width - 1] += weight;
    }
  }
  return sums.subarray(0, nodeCount(stored.mesh) * width);
}

/** Weighted by zone size, which makes the mean a centred difference. */
function gridSlopeSums(
  mesh: RectilinearMesh,
  ghostZones: Uint8Array | undefined,
  { components, values }: Field,
  skipped: number,
): Float64Array {
  const grid = gridOf(mesh);
  const { axes, corners, nodeStrides, zoneStrides, zones } = grid;
  const width = components * 3 + 1;
  const sums = new Float64Array(nodeCount(mesh) * width);
  const lowEnds = axes.map((axis) =>
    corners.filter((corner) => Math.floor(corner / nodeStrides[axis]) % grid.nodes[axis] === 0),
  );
  const spacing = new Float64Array(3);
  for (let zone = 0, count = zoneCount(mesh); zone < count; zone++) {
    if (ghostZones && ghostZones[zone] & skipped) continue;
    const first = firstNodeOf(grid, zone);
    let weight = 1;
    for (const axis of axes) {
      const index = Math.floor(zone / zoneStrides[axis]) % zones[axis];
      spacing[axis] = mesh.axes[axis][index + 1] - mesh.axes[axis][index];
      weight *= Math.abs(spacing[axis]);
    }
    if (weight === 0) continue;
    for (const corner of corners) sums[(first + corner) * width + width - 1] += weight;
    for (let n = 0; n < axes.length; n++) {
      const axis = axes[n];
      for (const corner of lowEnds[n]) {
        const low = first + corner;
        const high = low + nodeStrides[axis];
        for (let c = 0; c < components; c++) {
          const slope = (weight * (values[high * components + c] - values[low * components + c])) / spacing[axis];
          sums[low * width + c * 3 + axis] += slope;
          sums[high * width + c * 3 + axis] += slope;
        }
      }
    }
  }
  return sums;
}

/** Where each moment starts in a node's row. Each component then has four: its sum, and its sums times x, y and z. */
export const MOMENTS = { count: 0, position: 1, spread: 4, values: 10 };

/** Per node: the moments of the zone centres around it, measured from the node, and of a zonal field on them. */
export function zoneMoments({ mesh, ghostZones }: Block, { components, values }: Field, skipped: number): Float64Array {
  const width = MOMENTS.values + components * 4;
  const sums = new Float64Array(nodeCount(mesh) * width);
  const cells = new Cells(mesh);
  for (let zone = 0; zone < cells.count; zone++) {
    if (ghostZones && ghostZones[zone] & skipped) continue;
    const { nodes, size } = cells.select(zone);
    const [cx, cy, cz] = cellCenter(cells);
    const points = cells.points();
    for (let at = 0; at < size; at++) {
      const first = nodes[at] * width;
      const x = cx - points[at * 3];
      const y = cy - points[at * 3 + 1];
      const z = cz - points[at * 3 + 2];
      sums[first + MOMENTS.count]++;
      addScaled(sums, first + MOMENTS.position, x, y, z, 1);
      addOuter(sums, first + MOMENTS.spread, x, y, z, 1);
      for (let c = 0; c < components; c++) {
        sums[first + MOMENTS.values + c * 4] += values[zone * components + c];
        addScaled(sums, first + MOMENTS.values + c * 4 + 1, x, y, z, values[zone * components + c]);
      }
    }
  }
  return sums;
}

export function addScaled(sums: Float64Array, at: number, x: number, y: number, z: number, scale: number): void {
  sums[at] += x * scale;
  sums[at + 1] += y * scale;
  sums[at + 2] += z * scale;
}

/** As xx, xy, xz, yy, yz, zz. */
export function addOuter(sums: Float64Array, at: number, x: number, y: number, z: number, scale: number): void {
  addScaled(sums, at, x, y, z, x * scale);
  sums[at + 3] += y * y * scale;
  sums[at + 4] += y * z * scale;
  sums[at + 5] += z * z * scale;
}

/** Per corner: the corners that an edge joins it to. */
const edgesOf = perObject(({ dimension, corners, facets }: Shape): number[][] => {
  const joined = Array.from({ length: corners }, () => new Set<number>());
  for (const ring of dimension === 1 ? [[0, 1]] : facets) {
    for (const [at, corner] of ring.entries()) {
      const next = ring[(at + 1) % ring.length];
      joined[corner].add(next);
      joined[next].add(corner);
    }
  }
  return joined.map((set) => [...set]);
});

function cornerSize(points: Float64Array, corner: number, [a, b, c]: number[]): number {
  if (c !== undefined) return Math.abs(tripleProduct(points, corner, a, b, c));
  return b !== undefined ? triangleArea(points, corner, a, b) : a !== undefined ? distance(points, corner, a) : 0;
}
