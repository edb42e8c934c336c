import { List, pick } from '../lists.ts';
import type { Polyhedra } from '../types.ts';
import { soleType, type Topology, uniformTopology } from './cells.ts';
import { SHAPES } from './shapes.ts';

/** Some cells of a domain, with the numbers that it gives them, rising, and that it gives their nodes. */
export interface NumberedCells extends Topology {
  numbers: Uint32Array;
}

/** Threes of numbers: which list of cells, a first cell in it, and an end. */
type Stretches = Uint32Array;

/** Below this many values a loop is quicker than `set`. */
const SHORT = 64;

/** The cells at these places, which must rise. */
export function pickCells(cells: NumberedCells, places: Uint32Array): NumberedCells {
  const [type, corners] = simpleType([cells]) ?? [];
  if (type !== undefined && corners) {
    return {
      ...uniformTopology(type, pick(cells.connectivity, places, corners)),
      numbers: pick(cells.numbers, places),
    };
  }
  const stretches = new Uint32Array(places.length * 3);
  return copied([cells], stretches.subarray(0, listStretches(places, stretches)));
}

function listStretches(places: Uint32Array, stretches: Stretches): number {
  let length = 0;
  for (let at = 0; at < places.length; at++) {
    if (length === 0 || stretches[length - 1] !== places[at]) {
      stretches[length + 1] = places[at];
      length += 3;
    }
    stretches[length - 1] = places[at] + 1;
  }
  return length;
}

/** Where all the cells are of one type that has a fixed number of corners. */
function simpleType(lists: Topology[]): [type: number, corners: number] | undefined {
  const [type, ...others] = new Set(lists.map(({ cellTypes }) => soleType(cellTypes)));
  const shape = type === undefined || others.length > 0 ? undefined : SHAPES[type];
  return shape?.corners ? [type as number, shape.corners] : undefined;
}

/** Each cell of the lists once, in new arrays. */
export function mergeCells(lists: NumberedCells[]): NumberedCells {
  const stretches = new List(Uint32Array);
  interleave(
    lists.map(({ numbers }) => numbers),
    stretches,
  );
  return copied(lists, stretches.view());
}

/** Each stretch runs on until another list has a lower number. */
function interleave(lists: Uint32Array[], stretches: List<Uint32Array>): void {
  const next = new Uint32Array(lists.length);
  const heads = Float64Array.from(lists, (numbers) => numbers[0] ?? Infinity);
  for (let last = -1; ; ) {
    let least = 0;
    let rival = Infinity;
    for (let list = 1; list < lists.length; list++) {
      rival = Math.min(rival, Math.max(heads[list], heads[least]));
      if (heads[list] < heads[least]) least = list;
    }
    if (heads[least] === Infinity) return;
    const numbers = lists[least];
    const first = next[least] + Number(heads[least] === last);
    let end = numbers[numbers.length - 1] <= rival ? numbers.length : first;
    while (end < numbers.length && numbers[end] <= rival) end++;
    const words = stretches.reserve(3);
    words[stretches.length] = least;
    words[stretches.length + 1] = first;
    words[stretches.length + 2] = end;
    stretches.length += 3;
    last = numbers[end - 1];
    next[least] = end;
    heads[least] = end < numbers.length ? numbers[end] : Infinity;
  }
}

/** For each cell of the stretches, so many values from one array of its list. */
function fill<Values extends Uint8Array | Uint32Array>(
  target: Values,
  arrays: Values[],
  stretches: Stretches,
  width: number,
): Values {
  for (let at = 0, to = 0; at < stretches.length; at += 3) {
    to = copy(target, to, arrays[stretches[at]], stretches[at + 1] * width, stretches[at + 2] * width);
  }
  return target;
}

function copy(target: Uint8Array | Uint32Array, to: number, source: typeof target, first: number, end: number): number {
  if (end - first > SHORT) target.set(source.subarray(first, end), to);
  else for (let at = first; at < end; at++) target[to + at - first] = source[at];
  return to + end - first;
}

function cellsIn(stretches: Stretches): number {
  let count = 0;
  for (let at = 0; at < stretches.length; at += 3) count += stretches[at + 2] - stretches[at + 1];
  return count;
}

function copied(lists: NumberedCells[], stretches: Stretches): NumberedCells {
  const count = cellsIn(stretches);
  const all = <Key extends keyof NumberedCells>(key: Key): NonNullable<NumberedCells[Key]>[] =>
    lists.map((list) => list[key] as NonNullable<NumberedCells[Key]>);
  const numbers = fill(new Uint32Array(count), all('numbers'), stretches, 1);
  const [type, corners] = simpleType(lists) ?? [];
  if (type !== undefined && corners) {
    const connectivity = fill(new Uint32Array(count * corners), all('connectivity'), stretches, corners);
    return { ...uniformTopology(type, connectivity), numbers };
  }
  const offsets = new Uint32Array(count + 1);
  forEachCell(lists, stretches, (list, cell, place) => {
    offsets[place + 1] = offsets[place] + list.offsets[cell + 1] - list.offsets[cell];
  });
  const connectivity = new Uint32Array(offsets[count]);
  for (let at = 0, to = 0; at < stretches.length; at += 3) {
    const list = lists[stretches[at]];
    to = copy(connectivity, to, list.connectivity, list.offsets[stretches[at + 1]], list.offsets[stretches[at + 2]]);
  }
  return {
    ...{ numbers, offsets, connectivity },
    cellTypes: fill(new Uint8Array(count), all('cellTypes'), stretches, 1),
    degrees: lists[0].degrees && fill(new Uint8Array(count * 3), all('degrees'), stretches, 3),
    polyhedra: lists.some(({ polyhedra }) => polyhedra) ? copiedFaces(lists, stretches, count) : undefined,
  };
}

function forEachCell(
  lists: NumberedCells[],
  stretches: Stretches,
  visit: (list: NumberedCells, cell: number, place: number) => void,
): void {
  for (let at = 0, place = 0; at < stretches.length; at += 3) {
    for (let cell = stretches[at + 1]; cell < stretches[at + 2]; cell++) visit(lists[stretches[at]], cell, place++);
  }
}

function copiedFaces(lists: NumberedCells[], stretches: Stretches, count: number): Polyhedra {
  const starts = new Int32Array(count).fill(-1);
  const faces = new List(Uint32Array);
  forEachCell(lists, stretches, ({ polyhedra }, cell, place) => {
    const start = polyhedra?.starts[cell] ?? -1;
    if (!polyhedra || start < 0) return;
    let end = start + 1;
    for (let left = polyhedra.faces[start]; left > 0; left--) end += 1 + polyhedra.faces[end];
    starts[place] = faces.length;
    faces.length = copy(faces.reserve(end - start), faces.length, polyhedra.faces, start, end);
  });
  return { starts, faces: faces.copy() };
}
