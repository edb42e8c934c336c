import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Cluster, needsCluster } from '../cluster/cluster.ts';
import { FaultRun, planRounds } from './fault-run.ts';

const seed = Number(process.env.FARGLASS_FAULT_SEED ?? 1);
const rounds = planRounds(seed, Number(process.env.FARGLASS_FAULT_ROUNDS ?? 6));

describe.runIf(needsCluster('The fault run'))(`the fault run with seed ${seed}`, () => {
  let cluster: Cluster;
  let run: FaultRun;
  const outcomes: Record<string, number> = {};
  beforeAll(async () => {
    cluster = await Cluster.start();
    run = await FaultRun.start(cluster);
  });
  afterAll(async () => {
    console.info(outcomes);
    await run?.finish().finally(() => cluster.stop());
  });

  test.each(rounds)('round %#: $fault while $moment, $ranks ranks under $launchProfile', async (round) => {
    const outcome = await run.play(round);
    expect(outcome).toMatch(/^(answered|engine-died|job-cancelled)$/);
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  });
});
