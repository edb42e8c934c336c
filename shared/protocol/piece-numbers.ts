import type { SurfacePiece } from './geometry.ts';

/* A piece's floats as whole numbers that differ little between neighbours. */

/** Whole numbers times `step`, or else the leading bits of floats, with `dropped` bits left off. */
export type Quantization = { step: number } | { dropped: number };

/** At a zoom of 300 in a window of 1,000 pixels, a point is then off by under half a pixel. */
const STEPS_PER_SIDE = 2 ** 18;
/** A refined region is looked at more closely still, so its smallest primitives count too. */
const STEPS_PER_EDGE = 64;
const SMALL_EDGE_RANK = 0.02;
/** A long thin picture may be stretched to fill its frame. */
const STEPS_PER_AXIS = 2 ** 12;
const EDGES_SAMPLED = 500;
/** Of a value's 23 bits, whatever its size: the view may take its logarithm. */
const VALUE_BITS = 15;
/** Beyond this, rounding could reach infinity. */
const LARGEST = 1e38;
const EXACT: Quantization = { dropped: 0 };

function ends(values: Float32Array, first: number, stride: number): { min: number; max: number; finite: boolean } {
  let min = Infinity;
  let max = -Infinity;
  let finite = true;
  for (let at = first; at < values.length; at += stride) {
    const value = values[at];
    if (!Number.isFinite(value)) finite = false;
    else {
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  return { min, max, finite };
}

function smallEdge({ positions, indices, primitive }: SurfacePiece): number {
  const corners = primitive === 'triangles' ? 3 : 2;
  const count = indices.length / corners;
  const samples = Math.min(count, EDGES_SAMPLED);
  const lengths = new Float64Array(samples).map((_, sample) => {
    const first = Math.floor((sample * count) / samples) * corners;
    let longest = 0;
    for (let at = 0; at < corners * 3; at++) {
      const [corner, axis] = [Math.floor(at / 3), at % 3];
      const [a, b] = [indices[first + corner], indices[first + ((corner + 1) % corners)]];
      longest = Math.max(longest, Math.abs(positions[a * 3 + axis] - positions[b * 3 + axis]));
    }
    return longest;
  });
  return lengths.sort()[Math.floor(samples * SMALL_EDGE_RANK)];
}

/** Steps are powers of two, so pieces with the same step put a shared point at the same place. */
export function positionQuantizations(piece: SurfacePiece): Quantization[] {
  const axes = [0, 1, 2].map((axis) => ends(piece.positions, axis, 3));
  const side = Math.max(...axes.map(({ min, max }) => max - min));
  const fine = piece.primitive === 'points' ? 0 : Math.min(side / STEPS_PER_SIDE, smallEdge(piece) / STEPS_PER_EDGE);
  return axes.map(({ min, max, finite }) => {
    const step = 2 ** Math.floor(Math.log2(Math.min(fine, (max - min) / STEPS_PER_AXIS)));
    return finite && Math.max(-min, max) < Math.min(step * 2 ** 24, LARGEST) ? { step } : EXACT;
  });
}

export function valueQuantization(values: Float32Array): Quantization {
  const { min, max } = ends(values, 0, 1);
  const size = Math.max(-min, max);
  if (!(max > min) || size > LARGEST) return EXACT;
  // Whole numbers may be categories or identifiers, and stay exact.
  const bits = values.every(Number.isInteger)
    ? Math.log2(size)
    : VALUE_BITS + Math.max(0, Math.log2(size / (max - min)));
  return { dropped: Math.max(0, 23 - Math.ceil(bits)) };
}

export function quantize(values: Float32Array, first: number, stride: number, how: Quantization): Int32Array {
  const numbers = new Int32Array(values.length / stride);
  if ('step' in how) {
    const scale = 1 / how.step;
    for (let at = 0; at < numbers.length; at++) numbers[at] = Math.floor(values[first + at * stride] * scale + 0.5);
    return numbers;
  }
  const words = new Int32Array(values.buffer, values.byteOffset, values.length);
  const { dropped } = how;
  const half = (1 << dropped) >> 1;
  for (let at = 0; at < numbers.length; at++) {
    const word = words[first + at * stride];
    const size = (Number.isNaN(values[first + at * stride]) ? 0x7fc00000 : (word & 0x7fffffff) + half) >> dropped;
    numbers[at] = word < 0 ? ~size : size;
  }
  return numbers;
}

export function restore(
  numbers: Int32Array,
  how: Quantization,
  values: Float32Array,
  first: number,
  stride: number,
): void {
  if ('step' in how) {
    for (let at = 0; at < numbers.length; at++) values[first + at * stride] = numbers[at] * how.step;
    return;
  }
  const words = new Int32Array(values.buffer, values.byteOffset, values.length);
  for (let at = 0; at < numbers.length; at++) {
    const number = numbers[at];
    words[first + at * stride] = number < 0 ? (~number << how.dropped) | (1 << 31) : number << how.dropped;
  }
}
