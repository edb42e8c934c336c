import { join } from 'node:path';
import { Puppet } from '../../server/live/testing/puppet.ts';
import { Viewer } from '../../server/live/viewer.ts';
import type { SourceNews } from '../../shared/protocol/catalog.ts';
import { stepOf } from '../../shared/scene/requests.ts';
import { userEnvironment } from '../support/cli.ts';
import { agree, type Case, pipeline, type Row, withEngine } from './measure.ts';

const RANKS = 2;
const CYCLES = 25;
const CYCLE_MS = 100;
const ZONES = RANKS * 128 ** 3;

const SET_UP = `fields = {name: np.ones(128 ** 3) for name in 'abcd'}
cycle = 0
def timed(call):
  global cycle
  total = 0
  for _ in range(${CYCLES}):
    cycle += 1
    fields['a'][0] = cycle
    time.sleep(${CYCLE_MS / 1000})
    comm.Barrier()
    began = time.perf_counter()
    call()
    total += time.perf_counter() - began
  return comm.allreduce(total, MPI.MAX) / ${CYCLES} * 1000
offer = lambda: publish({**large(**fields), 'state/cycle': cycle}, name='bench')
offer()`;

const shown = (ms: number): string => `${Number(ms.toPrecision(2))} ms`;

/** The time that `publish` takes from a cycle, while an engine sums one of four fields of 17 MB a rank. */
export const live: Case = async () => {
  const env = userEnvironment();
  const path = join(env.FARGLASS_HOME, 'state', 'simulations', 'bench.live');
  const simulation = new Puppet(env, { ranks: RANKS });
  try {
    await simulation.run(SET_UP);
    const alone: number = await simulation.run('answer = timed(offer)');
    const toFiles: number = await simulation.run(
      "answer = timed(lambda: [values.tofile(f'{name}{rank}') for name, values in fields.items()])",
    );
    const watched = (every: boolean): Promise<{ ms: number; seen: number }> =>
      withEngine({ threads: 1 }, async (engine) => {
        const viewer = new Viewer(() => true);
        const stop = new AbortController();
        const cycles: number[] = [];
        let warmedUp!: () => void;
        const warm = new Promise<void>((resolve) => {
          warmedUp = resolve;
        });
        const sum = async ({ info }: SourceNews): Promise<void> => {
          if (!info) return;
          const value = await engine.ask('Variable Sum', { ...pipeline(path, 'a'), ...stepOf(info, 0) });
          agree('A live sum', value, [ZONES + RANKS * (info.cycles[0] - 1)], 0);
          if (cycles.push(info.cycles[0]) === 2) warmedUp();
          viewer.done(path, info.stepKeys![0]);
        };
        const following = viewer.follow(path, sum, { signal: stop.signal, every, mayStartLater: false });
        await simulation.until('offer()', Promise.race([warm, following]));
        const [first, ms] = await Promise.race([simulation.run('answer = cycle + 1, timed(offer)'), following]);
        stop.abort();
        await following.catch((error) => (error.name === 'AbortError' ? undefined : Promise.reject(error)));
        return { ms, seen: cycles.filter((cycle) => cycle >= first).length };
      });
    const [skipping, waiting] = [await watched(false), await watched(true)];
    const row = (name: string, ms: number, outcome: string, target: string, met: boolean): Row => ({
      ...{ name: `Live, a cycle's cost: ${name}`, ours: shown(ms), other: `raw files, ${shown(toFiles)}` },
      ...{ outcome, target, met },
    });
    const share = `${skipping.seen} of ${CYCLES} cycles seen`;
    return [
      row('no viewer', alone, 'nothing copied', 'under 0.5 ms', alone < 0.5),
      row('skipping', skipping.ms, share, 'less than the files', skipping.ms < toFiles),
      row('waiting', waiting.ms, `${waiting.seen} of ${CYCLES} cycles seen`, 'all seen', waiting.seen === CYCLES),
    ];
  } finally {
    await simulation.finish();
  }
};
