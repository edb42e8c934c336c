import { List } from '../lists.ts';
import type { NumberSet } from '../number-set.ts';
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
  const stretches = new Uint32Array(places.length * 3);
  let length = 0;
  for (let at = 0; at < places.length; at++) {
    if (length === 0 || stretches[length - 1] !== places[at]) {
      stretches[length + 1] = places[at];
      length += 3;
    }
    stretches[length - 1] = places[at] + 1;
  }
  return copied([cells], stretches.subarray(0, length));
}

/** Each cell of the lists once, in new arrays. */
export function mergeCells(lists: NumberedCells[]): NumberedCells {
  const stretches = new List(Uint32Array);
  const next = new Uint32Array(lists.length);
  const heads = Float64Array.from(lists, ({ numbers }) => numbers[0] ?? Infinity);
  for (let last = -1; ; ) {
    let least = 0;
    let rival = Infinity;
    for (let list = 1; list < lists.length; list++) {
      rival = Math.min(rival, Math.max(heads[list], heads[least]));
      if (heads[list] < heads[least]) least = list;
    }
    if (heads[least] === Infinity) return copied(lists, stretches.view());
    const { numbers } = lists[least];
    const first = next[least] + (heads[least] === last ? 1 : 0);
    let end = numbers[numbers.length - 1] <= rival ? numbers.length : first;
    while (end < numbers.length && numbers[end] <= rival) end++;
    if (end > first) for (const word of [least, first, end]) stretches.push(word);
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

function copied(lists: NumberedCells[], stretches: Stretches): NumberedCells {
  let count = 0;
  for (let at = 0; at < stretches.length; at += 3) count += stretches[at + 2] - stretches[at + 1];
  const all = <Key extends keyof NumberedCells>(key: Key): NonNullable<NumberedCells[Key]>[] =>
    lists.map((list) => list[key] as NonNullable<NumberedCells[Key]>);
  const numbers = fill(new Uint32Array(count), all('numbers'), stretches, 1);
  const [type, ...others] = new Set(all('cellTypes').map(soleType));
  const corners = type === undefined || others.length > 0 ? undefined : SHAPES[type]?.corners;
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

/** The places of the cells that have a node in the set. */
export function cellsTouching({ offsets, connectivity }: Topology, nodes: NumberSet): Uint32Array {
  const found = new List(Uint32Array);
  for (let at = 0, cell = 0; nodes.size > 0 && at < connectivity.length; at++) {
    if (!nodes.has(connectivity[at])) continue;
    while (offsets[cell + 1] <= at) cell++;
    found.push(cell);
    at = offsets[cell + 1] - 1;
  }
  return found.view();
}
