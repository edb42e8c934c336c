import type { Vec3 } from '../../../shared/values.ts';
import { length, subtract, tripleAt } from '../../../shared/vectors.ts';
import { frameAround } from '../math.ts';
import { boundsOf, gatherChannels, type Mesh } from './parts.ts';

/** The vertices of each run of segments that follow on from one another, without repeated points. */
export function polylinesOf({ indices, positions }: Mesh): number[][] {
  const together = (a: number, b: number): boolean =>
    length(subtract(tripleAt(positions, a), tripleAt(positions, b))) === 0;
  const runs: number[][] = [];
  let run: number[] = [];
  for (let i = 0; i < indices.length; i += 2) {
    if (together(indices[i], indices[i + 1])) continue;
    if (run.length === 0 || !together(run[run.length - 1], indices[i])) {
      run = [indices[i]];
      runs.push(run);
    }
    run.push(indices[i + 1]);
  }
  return runs;
}

export function tangentAt(positions: Float32Array, run: number[], i: number): Vec3 {
  return subtract(
    tripleAt(positions, run[Math.min(i + 1, run.length - 1)]),
    tripleAt(positions, run[Math.max(i - 1, 0)]),
  );
}

export function tubesOf(lines: Mesh, radiusAt: (vertex: number) => number, sides: number): Mesh {
  const runs = polylinesOf(lines);
  const rings = runs.reduce((sum, run) => sum + run.length, 0);
  const positions = new Float32Array(rings * sides * 3);
  const normals = new Float32Array(positions.length);
  const sources = new Uint32Array(rings * sides);
  const indices = new Uint32Array((rings - runs.length) * sides * 6);
  let first = 0;
  let corner = 0;
  for (const run of runs) {
    // Each ring leans towards the last one's up, so that the tube does not twist.
    let up: Vec3 | undefined;
    for (let i = 0; i < run.length; i++, first += sides) {
      const [x, y] = frameAround(tangentAt(lines.positions, run, i), up);
      const radius = radiusAt(run[i]);
      up = y;
      sources.fill(run[i], first, first + sides);
      for (let side = 0; side < sides; side++) {
        const angle = (2 * Math.PI * side) / sides;
        const vertex = first + side;
        for (let k = 0; k < 3; k++) {
          normals[vertex * 3 + k] = x[k] * Math.cos(angle) + y[k] * Math.sin(angle);
          positions[vertex * 3 + k] = lines.positions[run[i] * 3 + k] + radius * normals[vertex * 3 + k];
        }
        if (i === 0) continue;
        const next = first + ((side + 1) % sides);
        indices.set([vertex - sides, next - sides, vertex, next - sides, next, vertex], corner);
        corner += 6;
      }
    }
  }
  const channels = gatherChannels(lines.channels, sources);
  return {
    ...lines,
    primitive: 'triangles',
    positions,
    normals,
    indices,
    channels,
    bounds: boundsOf(lines.origin, positions),
  };
}

/** Every edge of the triangles, or only their outlines: rims, creases and changes of zonal value. */
export function edgesOf(mesh: Mesh, which: 'all' | 'outlines'): Mesh {
  const { indices } = mesh;
  const keys = new BigUint64Array(indices.length);
  const ends = new Uint32Array(keys.buffer);
  for (let i = 0; i < indices.length; i++) {
    const other = indices[i % 3 === 2 ? i - 2 : i + 1];
    ends[i * 2] = Math.min(indices[i], other);
    ends[i * 2 + 1] = Math.max(indices[i], other);
  }
  keys.sort();
  const kept = new Uint32Array(ends.length);
  const same = (a: number, b: number): boolean => ends[a] === ends[b] && ends[a + 1] === ends[b + 1];
  let count = 0;
  for (let i = 0; i < ends.length; i += 2) {
    if (same(i, i - 2) || (which === 'outlines' && same(i, i + 2))) continue;
    kept[count++] = ends[i];
    kept[count++] = ends[i + 1];
  }
  return { ...mesh, primitive: 'lines', normals: undefined, indices: kept.slice(0, count) };
}

export function verticesOf(mesh: Mesh): Mesh {
  const indices = new Uint32Array(mesh.positions.length / 3).map((_, i) => i);
  return { ...mesh, primitive: 'points', normals: undefined, indices };
}
