import '../support/shell-scripts.ts';
import { join } from 'node:path';
import { Cluster, needsCluster } from '../cluster/cluster.ts';
import { writeBlocks } from '../jobs/blocks.ts';
import { AREA, agree, type Case, pipeline, seconds } from './measure.ts';

/** Real Slurm on two nodes, through SSH. The eight unit cubes in a row have an outer area of 34. */
export const onCluster: Case = async () => {
  if (!needsCluster('The benchmark of 32 ranks under Slurm')) return [];
  const { Laptop } = await import('../jobs/laptop.ts');
  const cluster = await Cluster.start();
  try {
    const path = writeBlocks(join(cluster.folder, 'data'), 32);
    const { hosts } = await Laptop.open(cluster);
    const run = async (ranks: number) => {
      const start = performance.now();
      const info = await hosts.startEngine('site', { launchProfile: 'sbatch/srun', nodes: 2, ranks, threads: 1 });
      const { value } = await hosts
        .engine('site')
        .call('query', { pipeline: pipeline(path, 'f'), name: AREA, args: {} });
      const wall = (performance.now() - start) / 1000;
      agree(`${ranks} ranks under Slurm`, [value as number, info.ranks, info.nodes.length], [34, ranks, 2], 1e-12);
      await hosts.stopEngine('site');
      return wall;
    };
    try {
      // The first start also uploads the server.
      await run(2);
      const [few, many] = [await run(8), await run(32)];
      return [
        {
          ...{
            name: '32 ranks on two Slurm nodes: from sbatch to the right answer',
            ours: seconds(many),
            other: `8, ${seconds(few)}`,
          },
          ...{ outcome: `${(many / few).toFixed(1)}x`, target: '4x or less', met: many / few <= 4 },
        },
      ];
    } finally {
      await hosts.close();
    }
  } finally {
    await cluster.stop();
  }
};
