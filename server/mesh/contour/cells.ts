import type { NumericArray } from '../../../shared/values.ts';
import { Cells, CellWriter, meshOn, uniformTopology } from '../cells/cells.ts';
import { fan, fromLowest, isFlat, triangulate } from '../cells/polygons.ts';
import { polygonType, SHAPES, type Shape } from '../cells/shapes.ts';
import { deriveBlock, derivePoints, mix } from '../derive.ts';
import { builtCrossedCells, type CrossedCells } from '../kernels/crossed-cells.ts';
import { List, sequence } from '../lists.ts';
import { signedVolume } from '../measures/sizes.ts';
import type { Block } from '../types.ts';
import { type Case, caseFrom, casesOf, crossingFraction, cutsOf } from './cases.ts';
import { ABOVE, BELOW, EdgeNodes, sidesOf } from './edge-nodes.ts';

const ZONES_PER_CHECK = 0xffff;

/** The contour of a linear block of any kind, cell by cell. */
export function contourCells(
  block: Block,
  values: NumericArray,
  level: number,
  signal?: AbortSignal,
  finder = builtCrossedCells(),
): Block {
  const cells = new Cells(block.mesh);
  const edges = new EdgeNodes(values, level);
  // By the number of nodes in a simplex, less one.
  const made = [0, 1, 2].map(() => ({ nodes: new List(Uint32Array), zones: new List(Uint32Array) }));
  const found = new List(Uint32Array);
  const crossed = crossedZones(block, sidesOf(values, level), finder, signal);
  for (let at = 0; at < crossed.length; at++) {
    if ((at & ZONES_PER_CHECK) === 0) signal?.throwIfAborted();
    const { nodes, zone } = cells.select(crossed[at]);
    const shape = cells.shape();
    const { crossings, simplices } = caseOf(cells, shape, values, level);
    const numbers = found.reserve(crossings.length);
    for (let c = 0; c < crossings.length; c += 2) {
      numbers[c >> 1] = edges.between(nodes[crossings[c]], nodes[crossings[c + 1]]);
    }
    const width = shape.dimension;
    if (width === 0) continue;
    const turn = width === 3 && signedVolume(cells.points(), shape) < 0 ? 1 : 0;
    const out = made[width - 1];
    for (let s = 0; s < simplices.length; s += width) {
      const a = numbers[simplices[s]];
      const b = width > 1 ? numbers[simplices[s + 1 + turn]] : -1;
      const c = width > 2 ? numbers[simplices[s + 2 - turn]] : -2;
      if (a === b || b === c || a === c) continue;
      out.nodes.push(a);
      if (width > 1) out.nodes.push(b);
      if (width > 2) out.nodes.push(c);
      out.zones.push(zone);
    }
  }
  const sources = edges.sources();
  const points = derivePoints(block.mesh, sources);
  const kinds = sequence(3).filter((kind) => made[kind].zones.length > 0);
  if (kinds.length === 1) {
    const { nodes, zones } = made[kinds[0]];
    return deriveBlock(
      block,
      meshOn(points, uniformTopology(polygonType(kinds[0] + 1), nodes.copy())),
      sources,
      zones.view(),
    );
  }
  const writer = new CellWriter();
  made.forEach(({ nodes, zones }, kind) => {
    for (let cell = 0; cell < zones.length; cell++) {
      writer.add(polygonType(kind + 1), zones.items[cell], nodes.items.subarray(cell * (kind + 1)), kind + 1);
    }
  });
  return deriveBlock(block, meshOn(points, writer.topology()), sources, writer.zones.view());
}

/** The real zones that have nodes on both sides of the level, and no NaN. */
function crossedZones(
  { mesh, ghostZones }: Block,
  sides: Uint8Array,
  finder?: CrossedCells,
  signal?: AbortSignal,
): Uint32Array {
  const crossed = new List(Uint32Array);
  if (finder && mesh.kind === 'unstructured') {
    const { offsets } = mesh;
    for (const cells of finder.find(mesh, ghostZones, sides)) {
      signal?.throwIfAborted();
      for (let at = 0; at < cells.length; at += 2 + offsets[cells[at] + 1] - offsets[cells[at]])
        crossed.push(cells[at]);
    }
    return crossed.view();
  }
  const cells = new Cells(mesh);
  const listed = mesh.kind === 'unstructured' ? mesh : undefined;
  for (let zone = 0; zone < cells.count; zone++) {
    if ((zone & ZONES_PER_CHECK) === 0) signal?.throwIfAborted();
    const nodes = listed ? listed.connectivity : cells.select(zone).nodes;
    const end = listed ? listed.offsets[zone + 1] : cells.size;
    let seen = 0;
    for (let at = listed ? listed.offsets[zone] : 0; at < end; at++) seen |= sides[nodes[at]];
    if (seen === (ABOVE | BELOW) && !ghostZones?.[zone]) crossed.push(zone);
  }
  return crossed.view();
}

const tables = SHAPES.map((shape) => shape && casesOf(shape));

function caseOf(cells: Cells, shape: Shape, values: NumericArray, level: number): Case {
  const { nodes, size, type } = cells;
  const table = tables[type];
  if (!table) return irregularCase(cells, shape, values, level);
  let corners = 0;
  for (let at = 0; at < size; at++) corners |= +(values[nodes[at]] >= level) << at;
  return table(corners);
}

/** Polygons and polyhedra may be concave, so their rings are split by position. */
function irregularCase(cells: Cells, shape: Shape, values: NumericArray, level: number): Case {
  const value = (corner: number): number => values[cells.nodes[corner]];
  const points = cells.points();
  const cuts = cutsOf(shape, (corner) => value(corner) >= level);
  return caseFrom(shape, cuts, (ring) => {
    const positions = ring.flatMap(([below, above]) => {
      const t = crossingFraction(value(below), value(above), level);
      return [0, 1, 2].map((axis) => mix(points[below * 3 + axis], points[above * 3 + axis], t));
    });
    const turned = fromLowest(positions, sequence(ring.length));
    const triangles = isFlat(positions, turned) ? triangulate(positions, turned) : fan(ring.length);
    return triangles.map((at) => turned[at]);
  });
}
