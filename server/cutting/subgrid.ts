import type { Vec3 } from '../../shared/values.ts';
import { crossingFraction } from '../mesh/contour/cases.ts';
import { deriveBlock, mix } from '../mesh/derive.ts';
import { gridOf } from '../mesh/grid.ts';
import { indicesWhere, pick, sequence } from '../mesh/lists.ts';
import type { Block, RectilinearMesh } from '../mesh/types.ts';

/* The part of a rectilinear mesh that lies between planes across its axes is rectilinear too. */

type PerAxis = ArrayLike<number>[];

/** The number of every combination of places along the axes. */
function numbersOf([is, js, ks]: PerAxis, strides: Vec3): Uint32Array {
  const numbers = new Uint32Array(is.length * js.length * ks.length);
  for (let k = 0, at = 0; k < ks.length; k++) {
    for (let j = 0; j < js.length; j++) {
      for (let i = 0; i < is.length; i++) numbers[at++] = is[i] * strides[0] + js[j] * strides[1] + ks[k] * strides[2];
    }
  }
  return numbers;
}

const nodesAround = (zones: ArrayLike<number>, nodes: number): number[] =>
  sequence(Math.min(nodes, zones.length + 1)).map((at) => zones[0] + at);

/** `zones` has a run of zones for each axis. */
export function subgrid(block: Block, mesh: RectilinearMesh, zones: PerAxis): Block {
  const grid = gridOf(mesh);
  const nodes = zones.map((run, axis) => nodesAround(run, grid.nodes[axis]));
  const axes = mesh.axes.map((places, axis) => pick(places, nodes[axis])) as RectilinearMesh['axes'];
  return deriveBlock(
    block,
    { kind: 'rectilinear', axes },
    { kind: 'kept', nodes: numbersOf(nodes, grid.nodeStrides) },
    numbersOf(zones, grid.zoneStrides),
  );
}

/** Keeps the side of a plane across an axis on which `distances`, one per place along it, are negative. Undefined if the plane misses. */
export function clipAcross(
  block: Block,
  mesh: RectilinearMesh,
  axis: number,
  distances: Float64Array,
): Block | undefined {
  const grid = gridOf(mesh);
  const run = indicesWhere(distances.length - 1, (at) => distances[at] < 0 || distances[at + 1] < 0);
  if (run.length === 0 || distances.every((distance) => distance <= 0)) return undefined;
  const outer = nodesAround(run, distances.length);
  const inner = outer.map((place, at) => (distances[place] <= 0 ? place : at === 0 ? place + 1 : place - 1));
  const fractions = outer.map((place, at) =>
    place === inner[at] ? 0 : crossingFraction(distances[inner[at]], distances[place], 0),
  );
  const along = Float64Array.from(outer, (place, at) =>
    mix(mesh.axes[axis][inner[at]], mesh.axes[axis][place], fractions[at]),
  );
  const all = (counts: Vec3): PerAxis => counts.map(sequence);
  const [from, to] = [inner, outer].map((places) => numbersOf(all(grid.nodes).with(axis, places), grid.nodeStrides));
  const places = numbersOf(all(grid.nodes).with(axis, sequence(outer.length)), [0, 0, 0].with(axis, 1) as Vec3);
  const t = pick(Float64Array.from(fractions), places);
  const axes = mesh.axes.with(axis, along) as RectilinearMesh['axes'];
  return deriveBlock(
    block,
    { kind: 'rectilinear', axes },
    { kind: 'edges', from, to, t },
    numbersOf(all(grid.zones).with(axis, run), grid.zoneStrides),
  );
}
