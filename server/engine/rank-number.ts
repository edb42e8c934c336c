import { FarglassError } from '../../shared/errors.ts';
import type { EngineSettings } from '../../shared/protocol/engine-files.ts';

/** Set for the ranks that rank 0 starts itself. */
export const FORKED_RANK = 'FARGLASS_RANK';

/** Innermost first: mpirun starts its daemons with srun, so its ranks inherit Slurm's numbers for those. */
const LAUNCHERS: { rank: string; size?: string }[] = [
  { rank: 'OMPI_COMM_WORLD_RANK', size: 'OMPI_COMM_WORLD_SIZE' },
  { rank: 'MV2_COMM_WORLD_RANK', size: 'MV2_COMM_WORLD_SIZE' },
  { rank: 'PMI_RANK', size: 'PMI_SIZE' },
  { rank: 'PALS_RANKID' },
  { rank: 'SLURM_PROCID', size: 'SLURM_STEP_NUM_TASKS' },
  { rank: 'PMIX_RANK' },
];

export function rankNumber(
  { ranks, forkRanks }: Pick<EngineSettings, 'ranks' | 'forkRanks'>,
  environment: NodeJS.ProcessEnv,
): number {
  if (ranks === 1) return 0;
  if (forkRanks) return Number(environment[FORKED_RANK] ?? 0);
  const seen: string[] = [];
  for (const launcher of LAUNCHERS) {
    const rank = environment[launcher.rank];
    const size = launcher.size ? environment[launcher.size] : String(ranks);
    if (rank === undefined || size === undefined) continue;
    if (Number(size) === ranks && /^\d+$/.test(rank) && Number(rank) < ranks) return Number(rank);
    seen.push(launcher.size ? `${launcher.size}=${size}` : `${launcher.rank}=${rank}`);
  }
  throw new FarglassError(
    seen.length > 0
      ? `The engine was set up for ${ranks} ranks, but its launcher started another number (${seen.join(', ')}).`
      : `The engine was set up for ${ranks} ranks, but no launcher (srun, mpirun, mpiexec) gave this process a rank.`,
  );
}
