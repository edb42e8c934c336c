import { utimesSync } from 'node:fs';
import type { Pipeline } from '../../shared/protocol/pipeline.ts';
import { writeGyroid } from './gyroid.ts';
import * as inputs from './inputs.ts';
import {
  AREA,
  agree,
  type Case,
  input,
  isosurface,
  mainThreadSeconds,
  median,
  megabytes,
  memoryOf,
  pipeline,
  type Row,
  type Subject,
  seconds,
  shownTiming,
  type Timing,
  withEngine,
} from './measure.ts';

export const picture = (asked: Pipeline, triangleBudget = 1e9) => ({
  pipeline: asked,
  plot: { type: 'Pseudocolor', attributes: {} },
  triangleBudget,
});

function tenfold(name: string, small: Timing, large: Timing): Row {
  const ratio = large.wall / small.wall;
  return {
    ...{ name, ours: shownTiming(large), other: `a tenth, ${shownTiming(small)}` },
    ...{ outcome: `${ratio.toFixed(1)}x the time`, target: '11x or less', met: ratio <= 11 },
  };
}

/** Reads, contours and packs, from nothing. */
const fromFile = (subject: Subject, path: string): Promise<Timing> =>
  subject.time(
    3,
    () => subject.client.call('draw', picture(pipeline(path, 'f', isosurface()))),
    () => utimesSync(path, new Date(), new Date()),
  );

export const SCALING: Record<string, Case> = {
  async cells() {
    const [small, large] = await Promise.all(
      [128, 1280].map((layers) => input(`tall-${layers}.vti`, (path) => writeGyroid(path, [256, 256, layers + 1]))),
    );
    return withEngine({ threads: 1 }, async (subject) => [
      tenfold(
        'Ten times the cells (83 M): read, contour, send',
        await fromFile(subject, small),
        await fromFile(subject, large),
      ),
    ]);
  },

  async domains() {
    const [few, many] = [await inputs.domains(2), await inputs.domains(20)];
    return withEngine({}, async (subject) => {
      const large = await fromFile(subject, many);
      return [
        tenfold('Ten times the domains (2,000, zonal): read, contour, send', await fromFile(subject, few), large),
      ];
    });
  },

  async steps() {
    const asked = pipeline(await inputs.steps(), 'f', isosurface());
    return withEngine({}, async (subject) => {
      const memory: number[] = [];
      const play = (count: number) =>
        subject.time(1, async () => {
          for (let state = 0; state < count; state++) {
            await subject.client.call('draw', picture({ ...asked, state }));
            memory[state] = memoryOf(subject.pids[0], 'VmRSS');
          }
        });
      await play(20);
      const [few, many] = [await play(50), await play(500)];
      // The median, since garbage comes and goes.
      const [early, late] = [memory.slice(50, 150), memory.slice(400)].map(median);
      return [
        tenfold('Ten times the steps (500)', few, many),
        {
          ...{
            name: 'Median memory over steps 400 to 500',
            ours: megabytes(late),
            other: `steps 50 to 150, ${megabytes(early)}`,
          },
          ...{ outcome: `${(late / early).toFixed(2)}x`, target: 'flat (1.15x)', met: late / early <= 1.15 },
        },
      ];
    });
  },

  async streaming() {
    const path = await input('larger-than-cache.vti', (to) => writeGyroid(to, [512, 512, 1024]));
    const peak = await withEngine(
      {},
      async (subject) => {
        await subject.ask(AREA, pipeline(path, 'f', isosurface()));
        return memoryOf(subject.pids[0], 'VmHWM');
      },
      { FARGLASS_CACHE_MB: '64' },
    );
    return [
      {
        ...{
          name: 'Peak memory: isosurface of a grid, with a 64 MB cache',
          ours: megabytes(peak),
          other: `the grid, ${megabytes(2 ** 30)}`,
        },
        ...{ outcome: `${(peak / 2 ** 30).toFixed(2)} of it`, target: 'under 1', met: peak < 2 ** 30 },
      },
    ];
  },

  async ranks() {
    const request = picture(pipeline(await inputs.domains(20), 'f', isosurface()));
    const measure = (ranks: number) =>
      withEngine({ ranks, threads: 1 }, async ({ client, pids: [leader] }) => {
        await client.call('hello', null);
        const start = mainThreadSeconds(leader);
        const { triangles } = await client.call('draw', request);
        return { triangles, start, draw: mainThreadSeconds(leader) - start, peak: memoryOf(leader, 'VmHWM') };
      });
    const [few, many] = [await measure(8), await measure(32)];
    agree('32 ranks', [many.triangles], [few.triangles], 0);
    const row = (
      name: string,
      key: 'start' | 'draw' | 'peak',
      show: (value: number) => string,
      limit: number,
    ): Row => ({
      ...{ name: `Rank 0 of 32: ${name}`, ours: show(many[key]), other: `of 8, ${show(few[key])}` },
      ...{
        outcome: `${(many[key] / few[key]).toFixed(1)}x`,
        target: `${limit}x or less`,
        met: many[key] / few[key] <= limit,
      },
    });
    return [
      row('CPU of its main thread to start', 'start', seconds, 4),
      row('the same for a zonal isosurface of 2,000 domains', 'draw', seconds, 4),
      row('peak memory', 'peak', megabytes, 1.25),
    ];
  },
};
