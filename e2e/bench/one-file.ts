import { readFileSync } from 'node:fs';
import { AREA, agree, type Case, input, megabytes, memoryOf, pipeline, type Row, withEngine } from './measure.ts';
import { writeTetrahedra } from './tetrahedra.ts';

/** 34 million tetrahedra, which make 16 chunks. */
const SIDE = 178;
const RANKS = 16;

const bytesRead = (pid: number): number => Number(/rchar: (\d+)/.exec(readFileSync(`/proc/${pid}/io`, 'utf8'))?.[1]);

/** The most that any rank takes in, from the file and from other ranks, and holds, to find the outer faces. */
function heaviestRank(path: string, ranks: number) {
  return withEngine({ ranks, threads: 1 }, async (subject) => {
    await subject.client.call('hello', null);
    const before = subject.pids.map(bytesRead);
    agree(`${ranks} ranks`, await subject.ask(AREA, pipeline(path, 'f')), [6], 1e-9);
    return {
      read: Math.max(...subject.pids.map((pid, rank) => bytesRead(pid) - before[rank])),
      held: Math.max(...subject.pids.map((pid) => memoryOf(pid, 'VmHWM'))),
    };
  });
}

async function shares(order: string, scattered: boolean): Promise<Row[]> {
  const path = await input(`cube-${order.replace(' ', '-')}.vtu`, (to) => writeTetrahedra(to, SIDE, scattered));
  const [one, many] = [await heaviestRank(path, 1), await heaviestRank(path, RANKS)];
  const row = (what: string, key: 'read' | 'held', most: number): Row => ({
    name: `One file of 34 M tetrahedra, ${order}: the most that a rank of ${RANKS} ${what}`,
    ...{ ours: megabytes(many[key]), other: `one rank, ${megabytes(one[key])}` },
    ...{
      outcome: `${(many[key] / one[key]).toFixed(2)} of it`,
      target: `${most} or less`,
      met: many[key] / one[key] <= most,
    },
  });
  return [row('takes in', 'read', 0.2), row('holds', 'held', 0.33)];
}

export const ONE_FILE: Record<string, Case> = {
  'one-file-memory': async () => [...(await shares('in order', false)), ...(await shares('scattered', true))],
};
