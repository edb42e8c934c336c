/** Faces that meet at more than about 45 degrees keep their edge. */
export const SMOOTH_COSINE = 0.72;

/** Vertices after some were copied. */
export interface Split {
  indices: Uint32Array;
  /** The old vertex behind each new one. */
  sources: Uint32Array;
}

/** Gives each vertex one copy, with its mean normal, for each smooth patch that meets there. */
export function splitAtCreases(positions: Float32Array, triangles: Uint32Array): Split & { normals: Float32Array } {
  const firstCopy = new Int32Array(positions.length / 3).fill(-1);
  const indices = new Uint32Array(triangles.length);
  let capacity = Math.ceil(firstCopy.length * 1.25) + 3;
  let nextCopy = new Int32Array(capacity);
  let sources = new Uint32Array(capacity);
  let sums = new Float64Array(capacity * 3);
  let count = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    if (count + 3 > capacity) {
      capacity *= 2;
      nextCopy = copyInto(new Int32Array(capacity), nextCopy);
      sources = copyInto(new Uint32Array(capacity), sources);
      sums = copyInto(new Float64Array(capacity * 3), sums);
    }
    const a = triangles[at] * 3;
    const b = triangles[at + 1] * 3;
    const c = triangles[at + 2] * 3;
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    const nx = uy * vz - uz * vy || 0;
    const ny = uz * vx - ux * vz || 0;
    const nz = ux * vy - uy * vx || 0;
    const threshold = SMOOTH_COSINE * Math.sqrt(nx * nx + ny * ny + nz * nz);
    for (let corner = at; corner < at + 3; corner++) {
      const vertex = triangles[corner];
      let copy = firstCopy[vertex];
      for (; copy >= 0; copy = nextCopy[copy]) {
        const x = sums[copy * 3];
        const y = sums[copy * 3 + 1];
        const z = sums[copy * 3 + 2];
        if (x * nx + y * ny + z * nz >= threshold * Math.sqrt(x * x + y * y + z * z)) break;
      }
      if (copy < 0) {
        copy = count++;
        sources[copy] = vertex;
        nextCopy[copy] = firstCopy[vertex];
        firstCopy[vertex] = copy;
      }
      sums[copy * 3] += nx;
      sums[copy * 3 + 1] += ny;
      sums[copy * 3 + 2] += nz;
      indices[corner] = copy;
    }
  }
  return { indices, sources: sources.slice(0, count), normals: unitVectors(sums.subarray(0, count * 3)) };
}

function copyInto<List extends Int32Array | Uint32Array | Float64Array>(larger: List, old: ArrayLike<number>): List {
  larger.set(old);
  return larger;
}

function unitVectors(vectors: Float64Array): Float32Array {
  const units = new Float32Array(vectors.length);
  for (let i = 0; i < vectors.length; i += 3) {
    const size = Math.sqrt(vectors[i] ** 2 + vectors[i + 1] ** 2 + vectors[i + 2] ** 2);
    if (size > 0) for (let k = i; k < i + 3; k++) units[k] = vectors[k] / size;
    else units[i + 2] = 1;
  }
  return units;
}
