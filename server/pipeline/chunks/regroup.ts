import { type Bisection, bisect, regionsOf } from '../../mesh/bisection.ts';
import { mergeCells, type NumberedCells, pickCells } from '../../mesh/cells/numbered.ts';
import { grouped, groupsIn } from '../../mesh/groups.ts';
import { joined, pick } from '../../mesh/lists.ts';
import { NumberSet } from '../../mesh/number-set.ts';
import { gatherByKey } from '../parts.ts';
import type { Hosts } from './hosts.ts';
import type { Slots } from './slots.ts';

const LABEL = 'Sorting the cells by place';
/** Chunks then differ in size by about 3%, or by 6% where there are a thousand. */
const SAMPLE = { perChunk: 2048, inAll: 2 ** 18 };

/** A cell is where its first node is. One with no nodes goes with the next. */
function firstNodes({ offsets, connectivity }: NumberedCells): Uint32Array {
  return pick(connectivity, offsets.subarray(0, -1));
}

/** Collective. For each cell of each of this member's slots, the box of space that it is in. There is a box to a slot. */
async function boxesOf(slots: Slots, hosts: Hosts, runs: NumberedCells[]): Promise<Uint32Array[]> {
  const places: Uint32Array[] = [];
  const wanted = (at: number): { zones: Uint32Array; nodes: Uint32Array } => {
    const firsts = firstNodes(runs[at]);
    const nodes = new NumberSet(firsts);
    places[at] = nodes.toPlaces(firsts);
    return { zones: new Uint32Array(), nodes: nodes.toArray() };
  };
  const points = (await hosts.fetch(LABEL, wanted, 'points')).map((values) => values.points as Float64Array);
  const samples = slots.own.map((slot, at) => {
    const count = Math.min(places[at].length, SAMPLE.perChunk, Math.ceil(SAMPLE.inAll / slots.count));
    const chosen = new Uint32Array(count).map((_, turn) => places[at][Math.floor((turn * places[at].length) / count)]);
    return { key: slot, value: pick(points[at], chosen, 3) };
  });
  const boxes: Bisection = await gatherByKey(slots.context, samples, (all) =>
    bisect(joined(Float64Array, all), slots.count),
  );
  return slots.map(LABEL, (at) => pick(regionsOf(boxes, points[at]), places[at]));
}

/**
 * Collective. Sends each cell to the slot whose box of space it lies in, for files whose neighbouring cells are far
 * apart. The runs are given up one by one, to free their memory. They stay as they are if a box would be empty.
 */
export async function regroup(slots: Slots, hosts: Hosts, runs: NumberedCells[]): Promise<NumberedCells[]> {
  const boxes = await boxesOf(slots, hosts, runs);
  const own = new Uint8Array(slots.count);
  for (const list of boxes) for (const box of new NumberSet(list).toArray()) own[box] = 1;
  const filled = await slots.context.team.allReduce(own, (a, b) => a.map((flag, box) => flag | b[box]));
  if (filled.includes(0)) return runs;
  const inboxes = await slots.post(LABEL, () => {
    const [run, ofCell] = [runs.shift() as NumberedCells, boxes.shift() as Uint32Array];
    const cells = grouped(slots.count, ofCell);
    return groupsIn(cells).map(([box, places]) => [box, pickCells(run, places)]);
  });
  return slots.map(LABEL, (at) => mergeCells(inboxes[at].splice(0).map(({ value }) => value)));
}
