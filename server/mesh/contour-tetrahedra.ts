import type { FloatArray, NumericArray } from '../../shared/values.ts';
import { meshOn, uniformTopology } from './cells.ts';
import { casesOf } from './contour-cases.ts';
import { deriveBlock, derivePoints } from './derive.ts';
import { ABOVE, BELOW, EdgeNodes, sidesOf } from './edge-nodes.ts';
import { List, perObject } from './lists.ts';
import { SHAPES, type Shape, sequence, TETRA, TRIANGLE } from './shapes.ts';
import type { Block, UnstructuredMesh } from './types.ts';
import { tripleProduct } from './vectors.ts';

const ZONES_PER_RUN = 2 ** 15;
/** Per case: 3 or 4, then that many crossings in the order of their ring, which is split as a fan. */
const CASE = 16;
const RINGS = new Uint8Array(16 * CASE);
for (const above of sequence(16)) {
  const { crossings } = casesOf(SHAPES[TETRA] as Shape)(above);
  RINGS.set([crossings.length / 2, ...crossings], above * CASE);
}

const isAllTetrahedra = perObject(({ cellTypes, offsets }: UnstructuredMesh): boolean => {
  for (let zone = 0; zone < cellTypes.length; zone++) if (cellTypes[zone] !== TETRA) return false;
  return offsets[0] === 0;
});

/** Just what `contourCells` gives, for a linear mesh of nothing but tetrahedra. Undefined for any other. */
export function contourTetrahedra(
  block: Block,
  values: NumericArray,
  level: number,
  signal?: AbortSignal,
): Block | undefined {
  const { mesh, ghostZones } = block;
  if (mesh.kind !== 'unstructured' || !isAllTetrahedra(mesh)) return undefined;
  const { connectivity, cellTypes } = mesh;
  const sides = sidesOf(values, level);
  const edges = new EdgeNodes(values, level);
  const [triangles, zones] = [new List(Uint32Array), new List(Uint32Array)];
  const crossed = new Uint32Array(ZONES_PER_RUN + 1);
  for (let first = 0; first < cellTypes.length; first += ZONES_PER_RUN) {
    signal?.throwIfAborted();
    const count = findCrossed(connectivity, sides, first, Math.min(cellTypes.length, first + ZONES_PER_RUN), crossed);
    const run = ghostZones
      ? crossed.subarray(0, count).filter((zone) => !ghostZones[zone])
      : crossed.subarray(0, count);
    triangles.reserve(count * 6);
    zones.reserve(count * 2);
    zones.length = addTriangles(
      connectivity,
      mesh.points,
      sides,
      run,
      edges,
      triangles.items,
      zones.items,
      zones.length,
    );
    triangles.length = zones.length * 3;
  }
  const sources = edges.sources();
  const surface = meshOn(derivePoints(mesh, sources), uniformTopology(TRIANGLE, triangles.copy()));
  return deriveBlock(block, surface, sources, zones.view());
}

function findCrossed(nodes: Uint32Array, sides: Uint8Array, first: number, end: number, crossed: Uint32Array): number {
  let count = 0;
  for (let zone = first, at = first * 4; zone < end; zone++, at += 4) {
    const seen = sides[nodes[at]] | sides[nodes[at + 1]] | sides[nodes[at + 2]] | sides[nodes[at + 3]];
    if (seen === (ABOVE | BELOW)) crossed[count++] = zone;
  }
  return count;
}

function addTriangles(
  nodes: Uint32Array,
  points: FloatArray,
  sides: Uint8Array,
  crossed: Uint32Array,
  edges: EdgeNodes,
  triangles: Uint32Array,
  zones: Uint32Array,
  before: number,
): number {
  let count = before;
  for (let place = 0; place < crossed.length; place++) {
    const at = crossed[place] * 4;
    const p = nodes[at];
    const q = nodes[at + 1];
    const r = nodes[at + 2];
    const s = nodes[at + 3];
    const ring =
      ((sides[p] & ABOVE) | ((sides[q] & ABOVE) << 1) | ((sides[r] & ABOVE) << 2) | ((sides[s] & ABOVE) << 3)) * CASE;
    const turn = +(tripleProduct(points, p, q, r, s) < 0);
    for (let corner = 0, a = 0, b = 0; corner < RINGS[ring]; corner++) {
      const c = edges.between(nodes[at + RINGS[ring + 1 + corner * 2]], nodes[at + RINGS[ring + 2 + corner * 2]]);
      if (corner === 0) a = c;
      if (a !== b && b !== c && a !== c && corner > 1) {
        triangles[count * 3] = a;
        triangles[count * 3 + 1 + turn] = b;
        triangles[count * 3 + 2 - turn] = c;
        zones[count++] = crossed[place];
      }
      b = c;
    }
  }
  return count;
}
