import { HEXAHEDRON, POLYHEDRON, PYRAMID, polygonType, type Shape, TETRA, WEDGE } from '../mesh/cells/shapes.ts';
import { perObject } from '../mesh/lists.ts';

/** One connected part of what a cut leaves of a cell. */
export interface CellPiece {
  type: number;
  /** Two corners per vertex: one that is kept, then one that is not, or the same one again. */
  vertices: Uint32Array;
  /** Of a solid, as places in `vertices`, wound as the cell's own faces are. */
  faces?: number[][];
}

/** A vertex is written as one number, from its two corners. */
const SPAN = 2 ** 20;
const vertex = (kept: number, other: number): number => kept * SPAN + other;
const isCrossing = (code: number): boolean => Math.floor(code / SPAN) !== code % SPAN;

type Kept = (corner: number) => boolean;

/** Each run of kept corners, from the crossing before it to the one after. With `joined` they make one polygon. */
function polygonsOn(ring: number[], kept: Kept, joined: boolean): number[][] {
  if (ring.every(kept)) return [ring.map((corner) => vertex(corner, corner))];
  const corner = (at: number): number => ring[at % ring.length];
  const runs = ring.flatMap((before, at) => {
    if (kept(before) || !kept(corner(at + 1))) return [];
    const run = [vertex(corner(at + 1), before)];
    let next = at + 1;
    for (; kept(corner(next)); next++) run.push(vertex(corner(next), corner(next)));
    return [[...run, vertex(corner(next - 1), corner(next))]];
  });
  return joined && runs.length > 0 ? [runs.flat()] : runs;
}

/** The faces that close the cut: each runs back along the new edges of the others. */
function capsOf(faces: number[][]): number[][] {
  const following = new Map<number, number>();
  for (const face of faces) {
    face.forEach((from, at) => {
      const to = face[(at + 1) % face.length];
      if (isCrossing(from) && isCrossing(to)) following.set(to, from);
    });
  }
  const caps: number[][] = [];
  for (const [start] of following) {
    const cap: number[] = [];
    for (let at = start, next = following.get(at); next !== undefined; at = next, next = following.get(at)) {
      cap.push(at);
      following.delete(at);
    }
    caps.push(cap);
  }
  return caps.filter((cap) => cap.length >= 3);
}

function connectedSets(faces: number[][]): number[][][] {
  return faces.reduce<number[][][]>((sets, face) => {
    const touched = sets.filter((set) => set.some((other) => other.some((code) => face.includes(code))));
    return [...sets.filter((set) => !touched.includes(set)), [...touched.flat(), face]];
  }, []);
}

/** By the sizes of the faces, in rising order. */
const NAMED_SOLIDS: Record<string, { type: number; base: number }> = {
  '3333': { type: TETRA, base: 3 },
  '33334': { type: PYRAMID, base: 4 },
  '33444': { type: WEDGE, base: 3 },
  '444444': { type: HEXAHEDRON, base: 4 },
};

/** The solid's type, and its vertices in the order that VTK gives that type. */
function classified(faces: number[][]): { type: number; order: number[] } {
  const all = [...new Set(faces.flat())];
  const sizes = faces.map((face) => face.length).sort();
  const named = NAMED_SOLIDS[sizes.join('')];
  if (!named) return { type: POLYHEDRON, order: all };
  const face = faces.find(({ length }) => length === named.base) as number[];
  const base = named.type === WEDGE ? face : face.toReversed();
  const rest = all.filter((code) => !base.includes(code));
  const joins = (a: number, b: number): boolean =>
    faces.some((ring) => ring.includes(a) && ring[(ring.indexOf(a) + 1) % ring.length] === b);
  const top = rest.length === 1 ? rest : base.flatMap((code) => rest.find((other) => joins(code, other)) ?? []);
  return { type: named.type, order: [...base, ...top] };
}

const cornerPairs = (codes: number[]): Uint32Array =>
  Uint32Array.from(codes.flatMap((code) => [Math.floor(code / SPAN), code % SPAN]));

/**
 * What is left of a cell that has corners on both sides of a cut. Where a face has several runs of kept corners,
 * `joined` says whether they stay connected; the two sides of one cut must answer that differently.
 */
export function piecesOf(shape: Shape, kept: Kept, joined: boolean): CellPiece[] {
  if (shape.dimension === 1) {
    const ends = kept(0) ? [vertex(0, 0), vertex(0, 1)] : [vertex(1, 0), vertex(1, 1)];
    return [{ type: polygonType(2), vertices: cornerPairs(ends) }];
  }
  if (shape.dimension === 2) {
    const ring = shape.facets.map(([corner]) => corner);
    return polygonsOn(ring, kept, joined).map((codes) => ({
      type: polygonType(codes.length),
      vertices: cornerPairs(codes),
    }));
  }
  const walls = shape.facets.flatMap((face) => polygonsOn(face, kept, joined));
  return connectedSets([...walls, ...capsOf(walls)]).map((faces) => {
    const { type, order } = classified(faces);
    return { type, vertices: cornerPairs(order), faces: faces.map((face) => face.map((code) => order.indexOf(code))) };
  });
}

/** `piecesOf` for a fixed shape, by a bit for each kept corner. Each case is worked out on first use. */
export const pieceTable = perObject((shape: Shape): ((corners: number, joined: boolean) => CellPiece[]) => {
  const known: CellPiece[][] = [];
  return (corners, joined) => {
    const key = corners * 2 + Number(joined);
    known[key] ??= piecesOf(shape, (corner) => ((corners >> corner) & 1) === 1, joined);
    return known[key];
  };
});
