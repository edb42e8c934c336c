import { arrayBytes } from '../../../shared/rpc/frames.ts';
import { bisect, regionsOf } from '../../mesh/bisection.ts';
import { joinCells, type NumberedCells, pickCells } from '../../mesh/cells/numbered.ts';
import { grouped, groupsIn } from '../../mesh/groups.ts';
import { joined, pick, shifted } from '../../mesh/lists.ts';
import { NumberSet } from '../../mesh/number-set.ts';
import type { Field } from '../../mesh/types.ts';
import { noteDropped } from '../garbage.ts';
import { gatherByKey } from '../parts.ts';
import type { Hosts, Values, Wanted } from './hosts.ts';
import { type Addressed, runOf, type Slots } from './slots.ts';

const LABEL = 'Sorting the cells by place';
/** Nodes to a chunk. Chunks then differ in size by about 3%, or by 6% where there are a thousand. */
const SAMPLE = { most: 2048, inAll: 2 ** 18 };
/** Mail is copied several times on its way, so a run is sent a little at a time. */
const BATCHES = 8;
const BOX = 'box';

/** Collective. Hosts that give each node's box of space. There is a box to a slot. */
async function boxHosts(slots: Slots, hosts: Hosts): Promise<Hosts> {
  const points = hosts.held.map((values) => values.points ?? new Float64Array());
  const wanted = Math.ceil(Math.min(SAMPLE.most * slots.count, SAMPLE.inAll) / hosts.count);
  const samples = points.map((all, at) => {
    const nodes = all.length / 3;
    const chosen = new Uint32Array(Math.min(nodes, wanted)).map((_, turn, { length }) => (turn * nodes) / length);
    return { key: slots.own[at], value: pick(all, chosen, 3) };
  });
  const boxes = await gatherByKey(slots.context, samples, (all) => bisect(joined(Float64Array, all), slots.count));
  const boxesOf = (at: number): Values => ({
    fields: new Map([[BOX, { centering: 'node', components: 1, values: regionsOf(boxes, points[at]) }]]),
  });
  return hosts.holding(await slots.map(LABEL, boxesOf));
}

/** Collective. A cell is in the box of its first node, and one with no nodes goes with the next. */
async function boxesOfCells(slots: Slots, hosts: Hosts, runs: NumberedCells[]): Promise<Uint32Array[]> {
  const places: Uint32Array[] = [];
  const wanted = (at: number): Wanted => {
    const firsts = pick(runs[at].connectivity, runs[at].offsets.subarray(0, -1));
    const nodes = new NumberSet(firsts);
    places[at] = nodes.toPlaces(firsts);
    return { zones: [0, 0], nodes: nodes.toArray() };
  };
  const found = await (await boxHosts(slots, hosts)).fetch(LABEL, wanted);
  return slots.map(LABEL, (at) => pick((found[at].fields.get(BOX) as Field).values as Uint32Array, places[at]));
}

/**
 * Collective. Sends each cell to the slot whose box of space it lies in, for files whose neighbouring cells are far
 * apart. The runs are given up one by one, to free their memory. They stay as they are if a box would be empty.
 */
export async function regroup(slots: Slots, hosts: Hosts, runs: NumberedCells[]): Promise<NumberedCells[]> {
  const boxes = await boxesOfCells(slots, hosts, runs);
  const own = new Uint8Array(slots.count);
  for (const list of boxes) for (const box of new NumberSet(list).toArray()) own[box] = 1;
  const filled = await slots.context.team.allReduce(own, (a, b) => a.map((flag, box) => flag | b[box]));
  if (filled.includes(0)) return runs;
  const write = (_: number, batch: number): Addressed<NumberedCells> => {
    const [[run], [ofCell]] = [runs, boxes];
    const [first, end] = runOf(batch, BATCHES, ofCell.length);
    if (batch === BATCHES - 1) noteDropped(arrayBytes([runs.shift(), boxes.shift()]));
    const groups = groupsIn(grouped(slots.count, ofCell.subarray(first, end)));
    return groups.map(([box, places]) => [box, pickCells(run, shifted(places, first))]);
  };
  const inboxes = await slots.post(LABEL, write, BATCHES);
  return slots.map(LABEL, (at) => {
    noteDropped(arrayBytes(inboxes[at]));
    return joinCells(inboxes[at].splice(0));
  });
}
