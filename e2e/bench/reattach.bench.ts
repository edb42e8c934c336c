// From the link's return to the first answer of the same job. Run after a build: npx tsx e2e/bench/reattach.bench.ts
import '../support/shell-scripts.ts';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cluster } from '../cluster/cluster.ts';
import { queryOf, rightAnswers, writeBlocks } from '../jobs/blocks.ts';

const { Laptop } = await import('../jobs/laptop.ts');

const ROUNDS = 10;
const TARGET_SECONDS = 3;

const cluster = await Cluster.start();
const laptop = await Laptop.open(cluster);
try {
  const query = queryOf(writeBlocks(join(cluster.folder, 'data')));
  const engine = laptop.hosts.engine('site');
  await laptop.hosts.startEngine('site', { ranks: 2, nodes: 2 });
  await engine.call('query', query);
  for (const roundTripMs of [0, 50]) {
    cluster.link.shape({ roundTripMs });
    const seconds: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      cluster.link.cut({ silently: true });
      await laptop.engineIs('detached');
      const answer = engine.call('query', query);
      // The link returns at every phase of the client's retries.
      await sleep(2000 + (1000 * round) / ROUNDS);
      cluster.link.restore();
      const returned = performance.now();
      assert.deepEqual((await answer).value, rightAnswers().MinMax);
      seconds.push((performance.now() - returned) / 1000);
    }
    seconds.sort((a, b) => a - b);
    const [median, worst] = [seconds[ROUNDS / 2], seconds[ROUNDS - 1]];
    console.log(`round trip ${roundTripMs} ms: median ${median.toFixed(2)} s, worst ${worst.toFixed(2)} s`);
    if (worst > TARGET_SECONDS) process.exitCode = 1;
  }
} finally {
  await laptop.hosts.close();
  await cluster.stop();
}
