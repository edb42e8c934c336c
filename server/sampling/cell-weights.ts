import { triangulate } from '../mesh/cells/polygons.ts';
import { HEXAHEDRON, LINE, PYRAMID, QUAD, type Shape, TETRA, TRIANGLE, WEDGE } from '../mesh/cells/shapes.ts';
import { sequence } from '../mesh/lists.ts';
import { TOLERANCE } from './location.ts';

/** Writes each corner's weight at (r, s, t). Every one is linear in each of the three alone. */
type Blend = (r: number, s: number, t: number, weights: Float64Array) => void;

interface Element {
  dimension: number;
  corners: number;
  blend: Blend;
}

const line: Blend = (r, _s, _t, weights) => {
  weights[0] = 1 - r;
  weights[1] = r;
};
const simplex: Blend = (r, s, t, weights) => {
  weights[0] = 1 - r - s - t;
  weights[1] = r;
  weights[2] = s;
  weights[3] = t;
};
const quad: Blend = (r, s, _t, weights) => {
  weights[0] = (1 - r) * (1 - s);
  weights[1] = r * (1 - s);
  weights[2] = r * s;
  weights[3] = (1 - r) * s;
};
const extruded =
  (base: Blend, corners: number): Blend =>
  (r, s, t, weights) => {
    base(r, s, 0, weights);
    for (let at = 0; at < corners; at++) {
      weights[corners + at] = weights[at] * t;
      weights[at] *= 1 - t;
    }
  };
const hexahedron = extruded(quad, 4);
const pyramid: Blend = (r, s, t, weights) => {
  hexahedron(r, s, t, weights);
  weights[4] = t;
};

const ELEMENTS: Record<number, Element> = {
  [LINE]: { dimension: 1, corners: 2, blend: line },
  [TRIANGLE]: { dimension: 2, corners: 3, blend: simplex },
  [QUAD]: { dimension: 2, corners: 4, blend: quad },
  [TETRA]: { dimension: 3, corners: 4, blend: simplex },
  [HEXAHEDRON]: { dimension: 3, corners: 8, blend: hexahedron },
  [WEDGE]: { dimension: 3, corners: 6, blend: extruded(simplex, 3) },
  [PYRAMID]: { dimension: 3, corners: 5, blend: pyramid },
};

/** Whether a linear cell holds the target. If so, `weights` (eight or more long) interpolates its corners there. */
export function cellWeights(
  type: number,
  shape: Shape,
  points: Float64Array,
  target: Float64Array,
  weights: Float64Array,
): boolean {
  if (shape.dimension === 0) return false;
  const element = ELEMENTS[type];
  return element ? invert(element, points, target, weights) : inSimplices(shape, points, target, weights);
}

const local = new Float64Array(3);
const shifted = new Float64Array(8);
const residual = new Float64Array(3);
const jacobian = new Float64Array(9);

/** Newton's method on the cell's own map. A surface or line is given thickness, and the target must lie within it. */
function invert(
  { dimension, corners, blend }: Element,
  points: Float64Array,
  target: Float64Array,
  weights: Float64Array,
): boolean {
  local.fill(0).fill(0.3, 0, dimension);
  for (let iteration = 0; iteration < 20; iteration++) {
    blend(local[0], local[1], local[2], weights);
    for (let axis = 0; axis < 3; axis++) {
      residual[axis] = target[axis] - points[axis];
      for (let at = 1; at < corners; at++) residual[axis] -= weights[at] * (points[at * 3 + axis] - points[axis]);
    }
    jacobian.fill(0);
    for (let d = 0; d < dimension; d++) {
      blend(local[0] + Number(d === 0), local[1] + Number(d === 1), local[2] + Number(d === 2), shifted);
      for (let at = 1; at < corners; at++) {
        const slope = shifted[at] - weights[at];
        for (let axis = 0; axis < 3; axis++) jacobian[d * 3 + axis] += slope * (points[at * 3 + axis] - points[axis]);
      }
    }
    if (dimension === 1) addPerpendicular();
    if (dimension < 3) addNormal();
    const determinant = triple(jacobian, 0, 3, 6);
    // At a collapsed edge or an apex the map is singular, and the target can only be right here or elsewhere.
    if (determinant === 0)
      return Math.hypot(...residual) <= TOLERANCE * Math.hypot(...jacobian) && inside(weights, corners);
    let longest = 0;
    let across = 0;
    for (let d = 0; d < 3; d++) {
      const step = triple(residual, 0, ((d + 1) % 3) * 3, ((d + 2) % 3) * 3) / determinant;
      if (d < dimension) {
        local[d] += step;
        longest = Math.max(longest, Math.abs(step));
      } else {
        across = Math.max(across, Math.abs(step));
      }
    }
    if (!(longest < 1e6)) return false;
    if (longest < 1e-8 || blend === simplex) {
      blend(local[0], local[1], local[2], weights);
      return across <= TOLERANCE && inside(weights, corners);
    }
  }
  return false;
}

function inside(weights: Float64Array, corners: number): boolean {
  for (let at = 0; at < corners; at++) if (weights[at] < -TOLERANCE) return false;
  return true;
}

/** The first vector, dotted with the cross product of two rows of the Jacobian. */
function triple(first: Float64Array, a: number, b: number, c: number): number {
  const j = jacobian;
  return (
    first[a] * (j[b + 1] * j[c + 2] - j[b + 2] * j[c + 1]) +
    first[a + 1] * (j[b + 2] * j[c] - j[b] * j[c + 2]) +
    first[a + 2] * (j[b] * j[c + 1] - j[b + 1] * j[c])
  );
}

function addPerpendicular(): void {
  const [x, y, z] = jacobian;
  jacobian.set(Math.abs(x) > Math.abs(z) ? [-y, x, 0] : [0, -z, y], 3);
}

/** Its length is about the cell's width. */
function addNormal(): void {
  const j = jacobian;
  for (let a = 0; a < 3; a++) j[6 + a] = j[(a + 1) % 3] * j[3 + ((a + 2) % 3)] - j[(a + 2) % 3] * j[3 + ((a + 1) % 3)];
  const width = (j[6] * j[6] + j[7] * j[7] + j[8] * j[8]) ** 0.25 || 1;
  for (let a = 6; a < 9; a++) j[a] /= width;
}

const corner = new Float64Array(12);
const share = new Float64Array(8);

/** A polygon is searched by its triangles, and a polyhedron by the cones from its middle over its faces' triangles. */
function inSimplices(
  { dimension, corners, facets }: Shape,
  points: Float64Array,
  target: Float64Array,
  weights: Float64Array,
): boolean {
  corner.fill(0);
  for (let at = 0; at < corners * 3; at++) corner[9 + (at % 3)] += points[at] / corners;
  for (const ring of dimension === 2 ? [sequence(corners)] : facets) {
    const triangles = triangulate(points, ring);
    for (let first = 0; first < triangles.length; first += 3) {
      const nodes = [0, 1, 2].map((at) => ring[triangles[first + at]]);
      for (const [at, node] of nodes.entries()) corner.set(points.subarray(node * 3, node * 3 + 3), at * 3);
      if (!invert(ELEMENTS[dimension === 2 ? TRIANGLE : TETRA], corner, target, share)) continue;
      weights.fill(share[3] / corners, 0, corners);
      for (const [at, node] of nodes.entries()) weights[node] += share[at];
      return true;
    }
  }
  return false;
}
