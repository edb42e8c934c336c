import type { Shape } from '../cells/shapes.ts';
import { perObject } from '../lists.ts';

/** An edge that the level crosses: its corner below the level, then its corner at or above. */
type Crossing = [below: number, above: number];

/**
 * Where a level cuts a cell: rings of crossings in a solid, pairs in a polygon, one on a line. On a face, each
 * run of corners above the level is cut off by itself. That depends on the face alone, so neighbours agree.
 */
export function cutsOf(shape: Shape, above: (corner: number) => boolean): Crossing[][] {
  if (shape.dimension === 0) return [];
  if (shape.dimension === 1) return above(0) === above(1) ? [] : [[above(0) ? [1, 0] : [0, 1]]];
  if (shape.dimension === 2)
    return segmentsOn(
      shape.facets.map(([corner]) => corner),
      above,
    );
  const segments = shape.facets.flatMap((face) => segmentsOn(face, above));
  const rings: Crossing[][] = [];
  while (segments.length > 0) {
    const ring: Crossing[] = [];
    for (let next = 0; next >= 0; ) {
      const [[start, end]] = segments.splice(next, 1);
      ring.push(start);
      next = segments.findIndex(([[below, high]]) => below === end[0] && high === end[1]);
    }
    rings.push(ring);
  }
  return rings;
}

function segmentsOn(ring: number[], above: (corner: number) => boolean): Crossing[][] {
  const corner = (at: number): number => ring[at % ring.length];
  return ring.flatMap((_, at): Crossing[][] => {
    if (above(corner(at)) || !above(corner(at + 1))) return [];
    let last = at + 1;
    while (above(corner(last + 1))) last++;
    return [
      [
        [corner(at), corner(at + 1)],
        [corner(last + 1), corner(last)],
      ],
    ];
  });
}

/** The simplices in which a level cuts a cell. Triangles face the lower values when the cell is right-handed. */
export interface Case {
  /** Two corners each, as in a Crossing. */
  crossings: Uint32Array;
  /** Numbers of crossings: as many per simplex as the cell has dimensions. */
  simplices: Uint32Array;
}

/** `split` gives the triangles of a ring, as places in it. */
export function caseFrom(shape: Shape, cuts: Crossing[][], split: (ring: Crossing[]) => readonly number[]): Case {
  let first = 0;
  const simplices = cuts.flatMap((cut) => {
    const places = shape.dimension < 3 ? cut.map((_, at) => at) : cut.length < 3 ? [] : split(cut);
    const numbers = places.map((at) => first + at);
    first += cut.length;
    return numbers;
  });
  return { crossings: Uint32Array.from(cuts.flat(2)), simplices: Uint32Array.from(simplices) };
}

/** A diagonal that lay in a face of the cell could meet the same one from the other side, so those are avoided. */
function splitInside(shape: Shape, ring: Crossing[]): number[] {
  const inFace = (a: number, b: number): number =>
    Number(shape.facets.some((face) => [...ring[a], ...ring[b]].every((corner) => face.includes(corner))));
  const best = (first: number, last: number): { cost: number; triangles: number[] } => {
    let found = { cost: last - first < 2 ? 0 : Infinity, triangles: [] as number[] };
    for (let apex = last - 1; apex > first; apex--) {
      const [before, after] = [best(first, apex), best(apex, last)];
      const cost = before.cost + after.cost + inFace(first, last);
      if (cost < found.cost) found = { cost, triangles: [...before.triangles, first, apex, last, ...after.triangles] };
      if (found.cost <= inFace(first, last)) break;
    }
    return found;
  };
  return best(0, ring.length - 1).triangles;
}

/** The cases of a fixed shape, by a bit for each corner that is at or above the level. Each is made on first use. */
export const casesOf = perObject((shape: Shape): ((corners: number) => Case) => {
  const known = new Array<Case | undefined>(2 ** shape.corners).fill(undefined);
  const make = (corners: number): Case => {
    const cuts = cutsOf(shape, (corner) => ((corners >> corner) & 1) === 1);
    known[corners] = caseFrom(shape, cuts, (ring) => splitInside(shape, ring));
    return known[corners];
  };
  return (corners) => known[corners] ?? make(corners);
});

/** How far from the value below to the value above the level lies. An infinite end pushes it to the other. */
export function crossingFraction(below: number, above: number, level: number): number {
  const t = (level - below) / (above - below);
  return t >= 0 ? t : 1;
}
