import type { EngineSettings } from '../../shared/protocol/engine-files.ts';
import type { Pipeline } from '../../shared/protocol/pipeline.ts';
import * as inputs from './inputs.ts';
import {
  AREA,
  agree,
  type Case,
  input,
  isosurface,
  pipeline,
  type Row,
  type Subject,
  shownTiming,
  type Timing,
  withEngine,
} from './measure.ts';
import { writeTetrahedra } from './tetrahedra.ts';

const ROUNDS = 20;
const TARGET = 1.7;
const ENGINES = [{ threads: 1 }, { threads: 1 }, { threads: 2 }, { ranks: 2, threads: 1 }];

function withEngines<Result>(
  [first, ...rest]: Partial<EngineSettings>[],
  work: (subjects: Subject[]) => Promise<Result>,
): Promise<Result> {
  if (!first) return work([]);
  return withEngine(first, (subject) => withEngines(rest, (others) => work([subject, ...others])));
}

/**
 * The engines take turns, so that a machine whose speed drifts treats them alike. Two that share nothing, and each do
 * all the work at once, show what the second core is worth.
 */
const speedUps = (what: string, asked: Pipeline): Promise<Row[]> =>
  withEngines(ENGINES, async (subjects) => {
    const area = (subject: Subject): Promise<number[]> => subject.ask(AREA, asked);
    const [first, second, threaded, ranked] = subjects;
    for (const other of [second, threaded, ranked]) agree(what, await area(other), await area(first), 0);
    const turns = [[first], [first, second], [threaded], [ranked]];
    const best = turns.map((): Timing => ({ wall: Infinity, cpu: Infinity }));
    for (let round = 0; round < ROUNDS; round++) {
      for (const [at, working] of turns.entries()) {
        const timing = await working[0].time(1, () => Promise.all(working.map(area)));
        if (timing.wall < best[at].wall) best[at] = timing;
      }
    }
    const [one, apart, threads, ranks] = best;
    const ceiling = (2 * one.wall) / apart.wall;
    return Object.entries({ threads, ranks }).map(([name, two]) => ({
      ...{ name: `Two ${name}: ${what}`, ours: shownTiming(two), other: `one, ${shownTiming(one)}` },
      outcome: `${(one.wall / two.wall).toFixed(2)}x; two separate engines, ${ceiling.toFixed(2)}x`,
      ...{ target: `${TARGET}x`, met: one.wall / two.wall >= TARGET },
    }));
  });

export const SPEED_UP: Record<string, Case> = {
  parallel: async () =>
    speedUps("the gyroid's isosurface and area", pipeline(await inputs.gyroid(), 'f', isosurface())),
  async 'one-file-speed'() {
    const path = await input('cube-small.vtu', (to) => writeTetrahedra(to, 110));
    return speedUps('outer faces of one file of 8 M tetrahedra', pipeline(path, 'f'));
  },
};
