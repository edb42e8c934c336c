import type { Span } from '../ghosts.ts';
import { joined, List, numbersIn, pick, shifted } from '../lists.ts';
import type { Polyhedra } from '../types.ts';
import { soleType, type Topology, uniformTopology } from './cells.ts';
import { SHAPES } from './shapes.ts';

/** Rising numbers, one by one or as a run. */
export type Numbers = Uint32Array | Span;

/** Some cells of a domain, with the numbers that it gives them and their nodes. */
export interface NumberedCells extends Topology {
  numbers: Numbers;
}

export const listed = (numbers: Numbers): Uint32Array => (Array.isArray(numbers) ? numbersIn(numbers) : numbers);

/** Where all the cells are of one type that has a fixed number of corners. */
function simpleType(lists: Topology[]): { type: number; corners: number } | undefined {
  const [type, ...others] = new Set(lists.map(({ cellTypes }) => soleType(cellTypes)));
  const corners = type !== undefined && others.length === 0 && SHAPES[type]?.corners;
  return corners ? { type, corners } : undefined;
}

/** The cells at these places, which must rise. */
export function pickCells(cells: NumberedCells, places: Uint32Array): NumberedCells {
  const numbers = Array.isArray(cells.numbers) ? shifted(places, cells.numbers[0]) : pick(cells.numbers, places);
  const simple = simpleType([cells]);
  if (simple) return { ...uniformTopology(simple.type, pick(cells.connectivity, places, simple.corners)), numbers };
  const offsets = pickedOffsets(cells.offsets, places);
  return {
    ...{ numbers, offsets },
    connectivity: pickedEntries(cells, places, offsets),
    cellTypes: pick(cells.cellTypes, places),
    degrees: cells.degrees && pick(cells.degrees, places, 3),
    polyhedra: cells.polyhedra && pickedFaces(cells.polyhedra, places),
  };
}

function pickedOffsets(all: Uint32Array, places: Uint32Array): Uint32Array {
  const offsets = new Uint32Array(places.length + 1);
  for (let at = 0; at < places.length; at++) offsets[at + 1] = offsets[at] + all[places[at] + 1] - all[places[at]];
  return offsets;
}

function pickedEntries(
  { offsets: all, connectivity }: Topology,
  places: Uint32Array,
  offsets: Uint32Array,
): Uint32Array {
  const entries = new Uint32Array(offsets[places.length]);
  for (let at = 0, to = 0; at < places.length; at++) {
    for (let from = all[places[at]]; to < offsets[at + 1]; ) entries[to++] = connectivity[from++];
  }
  return entries;
}

function pickedFaces(all: Polyhedra, places: Uint32Array): Polyhedra {
  const starts = new Int32Array(places.length).fill(-1);
  const faces = new List(Uint32Array);
  for (let at = 0; at < places.length; at++) {
    const start = all.starts[places[at]];
    if (start < 0) continue;
    let end = start + 1;
    for (let left = all.faces[start]; left > 0; left--) end += 1 + all.faces[end];
    starts[at] = faces.length;
    for (let from = start; from < end; from++) faces.push(all.faces[from]);
  }
  return { starts, faces: faces.copy() };
}

/** One list after another, in new arrays. */
export function joinCells(lists: NumberedCells[]): NumberedCells {
  const numbers = joined(
    Uint32Array,
    lists.map((list) => listed(list.numbers)),
  );
  const connectivity = joined(
    Uint32Array,
    lists.map((list) => list.connectivity),
  );
  const simple = simpleType(lists);
  if (simple) return { ...uniformTopology(simple.type, connectivity), numbers };
  return {
    ...{ numbers, connectivity },
    offsets: joinedStarts(lists.map(({ offsets }) => offsets)),
    cellTypes: joined(
      Uint8Array,
      lists.map(({ cellTypes }) => cellTypes),
    ),
    degrees:
      lists[0].degrees &&
      joined(
        Uint8Array,
        lists.flatMap(({ degrees }) => degrees ?? []),
      ),
    polyhedra: lists.some(({ polyhedra }) => polyhedra) ? joinedFaces(lists) : undefined,
  };
}

/** Of lists that each start with 0 and end with their number of items. */
export function joinedStarts(lists: Uint32Array[]): Uint32Array {
  let before = 0;
  const ends = lists.map((starts) => {
    const moved = shifted(starts.subarray(1), before);
    before += starts[starts.length - 1];
    return moved;
  });
  return joined(Uint32Array, [new Uint32Array(1), ...ends]);
}

function joinedFaces(lists: Topology[]): Polyhedra {
  let before = 0;
  const starts = lists.map(({ polyhedra, cellTypes }) => {
    const moved = polyhedra?.starts.map((start) => (start < 0 ? start : start + before));
    before += polyhedra?.faces.length ?? 0;
    return moved ?? new Int32Array(cellTypes.length).fill(-1);
  });
  const faces = lists.flatMap(({ polyhedra }) => polyhedra?.faces ?? []);
  return { starts: joined(Int32Array, starts), faces: joined(Uint32Array, faces) };
}
