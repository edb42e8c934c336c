import { union } from '../../shared/bounds.ts';
import { joined } from '../mesh/lists.ts';
import { boundsOfPoints } from '../mesh/measures/extents.ts';
import { agreeLattice, type Meeting, meet, onLattice } from './seams.ts';
import type { Team } from './types.ts';

export interface Places {
  /** x, y, z of each. */
  points: Float64Array;
  /** A number from 0 for each, or one for all. */
  labels: ArrayLike<number> | number;
}

/** A record is a site and a label. The answer is one more than the least of the other labels there. */
const LEAST_OTHER: Meeting = {
  width: 4,
  answerWidth: 1,
  resolve(records, group, answers) {
    const [least, next] = [...new Set(Array.from(group, (record) => records[record * 4 + 3]))].sort((a, b) => a - b);
    for (const record of group) answers[record] = ((records[record * 4 + 3] === least ? next : least) ?? -1) + 1;
  },
};

/** Collective. For each point of each list: the least other label that any member has at the same place, or -1. */
export async function contacts(team: Team, lists: Places[]): Promise<Float64Array[]> {
  const bounds = lists.map(({ points }) => boundsOfPoints(points)).reduce(union, null);
  // The points of one list may meet one another too.
  const lattice = await agreeLattice(team, { blocks: 2, bounds, shortest: Infinity });
  if (!lattice) return lists.map(() => new Float64Array(0));
  const records = lists.map(({ points, labels }) => {
    const sites = onLattice(points, lattice);
    const labelOf = (point: number): number => (typeof labels === 'number' ? labels : labels[point]);
    return new Float64Array((points.length / 3) * 4).map((_, at) =>
      at % 4 === 3 ? labelOf(at >> 2) : sites[at - (at >> 2)],
    );
  });
  const answers = (await meet(team, lattice, joined(Float64Array, records), LEAST_OTHER)).map((answer) => answer - 1);
  let end = 0;
  return lists.map(({ points }) => {
    end += points.length / 3;
    return answers.subarray(end - points.length / 3, end);
  });
}
