import { union } from '../../shared/bounds.ts';
import type { Bounds } from '../../shared/values.ts';
import { joined, List, pick } from '../mesh/lists.ts';
import { longestSide } from '../mesh/measures/extents.ts';
import { hashTriple, TripleNumbers } from '../mesh/triples.ts';
import type { Team } from './types.ts';

/* Finds what lies at the same place in different blocks, on whichever members those are. */

/** Positions are rounded to this lattice, since two domains may compute a shared node with different rounding. */
export interface Lattice {
  bounds: Bounds;
  spacing: number;
}

/** No round fraction, so that tidy coordinates never sit where rounding could go either way. */
const LATTICE_PHASE = 0.381966011250105;

/** Collective. `shortest` is this member's shortest edge that is not zero. Null unless there are several blocks. */
export async function agreeLattice(
  team: Team,
  own: { blocks: number; bounds: Bounds | null; shortest: number },
): Promise<Lattice | null> {
  const { blocks, bounds, shortest } = await team.allReduce(own, (a, b) => ({
    blocks: a.blocks + b.blocks,
    bounds: union(a.bounds, b.bounds),
    shortest: Math.min(a.shortest, b.shortest),
  }));
  if (blocks < 2 || !bounds) return null;
  const side = longestSide(bounds) || 1;
  const spacing = Number.isFinite(shortest) ? Math.min(shortest / 64, side * 2 ** -10) : side * 2 ** -24;
  return { bounds, spacing: Math.max(spacing, side * 2 ** -36) };
}

export function onLattice(points: ArrayLike<number>, { bounds, spacing }: Lattice): Float64Array {
  const sites = new Float64Array(points.length);
  for (let at = 0; at < sites.length; at++) {
    sites[at] = Math.floor((points[at] - bounds[(at % 3) * 2]) / spacing + LATTICE_PHASE);
  }
  return sites;
}

export interface Meeting {
  /** Numbers per record: a place on the lattice, then whatever `resolve` needs. */
  width: number;
  answerWidth: number;
  /** Called for each place that has several records. `group` holds their numbers. Answers start as zeros. */
  resolve(records: Float64Array, group: Uint32Array, answers: Float64Array): void;
}

/** Collective. Returns the answer to each of this member's records. */
export async function meet(
  team: Team,
  lattice: Lattice,
  records: Float64Array,
  meeting: Meeting,
): Promise<Float64Array> {
  const { width, answerWidth } = meeting;
  if (team.size === 1) return answer(records, meeting);
  // Each region of space has one host, so that a member writes to few others however large the team is.
  const region = longestSide(lattice.bounds) / lattice.spacing / Math.cbrt(team.size * 8);
  const sent = new Map<number, List<Uint32Array>>();
  for (let record = 0, at = 0; at < records.length; record++, at += width) {
    const [x, y, z] = [records[at] / region, records[at + 1] / region, records[at + 2] / region];
    const host = hashTriple(Math.floor(x) | 0, Math.floor(y) | 0, Math.floor(z) | 0) % team.size;
    if (!sent.has(host)) sent.set(host, new List(Uint32Array));
    sent.get(host)?.push(record);
  }
  const outgoing = new Array<Float64Array | null>(team.size).fill(null);
  for (const [host, numbers] of sent) outgoing[host] = pick(records, numbers.view(), width);
  const incoming = await team.exchange(outgoing);
  const answers = answer(
    joined(
      Float64Array,
      incoming.flatMap((part) => part ?? []),
    ),
    meeting,
  );
  let used = 0;
  const replies = await team.exchange(
    incoming.map((part) => {
      const first = used;
      used += ((part?.length ?? 0) / width) * answerWidth;
      return part && answers.subarray(first, used);
    }),
  );
  const mine = new Float64Array((records.length / width) * answerWidth);
  for (const [host, numbers] of sent) {
    const reply = replies[host] as Float64Array;
    for (let at = 0; at < numbers.length; at++) {
      for (let c = 0; c < answerWidth; c++) mine[numbers.items[at] * answerWidth + c] = reply[at * answerWidth + c];
    }
  }
  return mine;
}

function answer(records: Float64Array, { width, answerWidth, resolve }: Meeting): Float64Array {
  const count = records.length / width;
  const answers = new Float64Array(count * answerWidth);
  const places = new TripleNumbers(count);
  const last = new Int32Array(count).fill(-1);
  const before = new Int32Array(count);
  for (let record = 0, at = 0; record < count; record++, at += width) {
    // A node with no position meets nothing, and would clog the table.
    if (Number.isNaN(records[at] + records[at + 1] + records[at + 2])) continue;
    const place = places.numberOf(records[at], records[at + 1], records[at + 2]);
    before[record] = last[place];
    last[place] = record;
  }
  const group = new List(Uint32Array);
  for (let place = 0; place < places.count; place++) {
    if (before[last[place]] < 0) continue;
    group.length = 0;
    for (let record = last[place]; record >= 0; record = before[record]) group.push(record);
    resolve(records, group.view(), answers);
  }
  return answers;
}
