import type { Predicates } from './predicates.ts';

/** The corner that closes the hull: each outer facet has a simplex that reaches out to it. */
const FAR = -1;

interface Simplex {
  corners: number[];
  /** Across the facet opposite each corner. */
  neighbours: Simplex[];
  /** The last point that it was tested against, and whether that point removes it. */
  tested: number;
  removed: boolean;
}

const simplexOf = (corners: number[]): Simplex => ({ corners, neighbours: [], tested: -1, removed: false });

/**
 * Bowyer and Watson's method in two or three dimensions. With exact signs and strict tests the cavity is always
 * star-shaped, so points on a common sphere or plane need no jitter and give no flat simplex.
 */
export class Triangulation {
  private latest: Simplex;

  /** `first` is a simplex that is not flat. */
  constructor(
    private readonly predicates: Predicates,
    first: number[],
  ) {
    const swapped = ([a, b, ...rest]: number[]): number[] => [b, a, ...rest];
    const corners = predicates.orientation(first) > 0 ? first : swapped(first);
    this.latest = simplexOf(corners);
    link([this.latest, ...corners.map((_, at) => simplexOf(swapped(corners.with(at, FAR))))]);
  }

  /** A point that is already there is passed over. */
  insert(point: number): void {
    const start = this.walkTo(point);
    if (!this.conflicts(start, point)) return;
    const cavity = [start];
    const made: Simplex[] = [];
    for (const simplex of cavity) {
      for (const [at, beyond] of simplex.neighbours.entries()) {
        if (!this.conflicts(beyond, point)) {
          const filler = simplexOf(simplex.corners.with(at, point));
          filler.neighbours[at] = beyond;
          beyond.neighbours[beyond.neighbours.indexOf(simplex)] = filler;
          made.push(filler);
        } else if (!cavity.includes(beyond)) {
          cavity.push(beyond);
        }
      }
    }
    link(made);
    this.latest = made.find(({ corners }) => !corners.includes(FAR)) ?? this.latest;
  }

  /** The corners of every simplex, one after another. */
  connectivity(): Uint32Array {
    const all = new Set([this.latest]);
    for (const { neighbours } of all) for (const next of neighbours) if (!next.corners.includes(FAR)) all.add(next);
    const { corners: size } = this.predicates;
    const result = new Uint32Array(all.size * size);
    for (const [at, { corners }] of [...all].entries()) result.set(corners, at * size);
    return result;
  }

  /** The simplex that holds the point, or an outer one whose facet the point is beyond. */
  private walkTo(point: number): Simplex {
    let simplex = this.latest;
    while (!simplex.corners.includes(FAR)) {
      const { corners } = simplex;
      const way = corners.findIndex((_, at) => this.predicates.orientation(corners.with(at, point)) < 0);
      if (way < 0) break;
      simplex = simplex.neighbours[way];
    }
    return simplex;
  }

  private conflicts(simplex: Simplex, point: number): boolean {
    if (simplex.tested === point) return simplex.removed;
    const far = simplex.corners.indexOf(FAR);
    if (far < 0) {
      simplex.removed = this.predicates.encloses(simplex.corners, point);
    } else {
      const side = this.predicates.orientation(simplex.corners.with(far, point));
      // In the facet's own plane, its circle is where the inner simplex's sphere cuts that plane.
      simplex.removed = side === 0 ? this.conflicts(simplex.neighbours[far], point) : side > 0;
    }
    simplex.tested = point;
    return simplex.removed;
  }
}

/** Joins the simplices across the facets that have no neighbour yet. */
function link(simplices: Simplex[]): void {
  const open = new Map<string, [Simplex, number]>();
  for (const simplex of simplices) {
    for (let at = 0; at < simplex.corners.length; at++) {
      if (simplex.neighbours[at]) continue;
      const key = simplex.corners
        .toSpliced(at, 1)
        .sort((a, b) => a - b)
        .join();
      const [other, otherAt] = open.get(key) ?? [];
      if (other && otherAt !== undefined) [simplex.neighbours[at], other.neighbours[otherAt]] = [other, simplex];
      else open.set(key, [simplex, at]);
    }
  }
}
