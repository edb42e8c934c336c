import { totalmem } from 'node:os';

/** The rest is for the blocks in work, what is made from them, and garbage not yet collected. */
const CACHE_SHARE = 0.3;
const MEGABYTE = 2 ** 20;

/** What the engine's ranks on this node may use between them. */
function nodeMemory(environment: NodeJS.ProcessEnv): number {
  const limits = [
    totalmem(),
    process.constrainedMemory() ?? 0,
    Number(environment.SLURM_MEM_PER_NODE) * MEGABYTE,
    Number(environment.SLURM_MEM_PER_CPU) * Number(environment.SLURM_CPUS_ON_NODE) * MEGABYTE,
  ];
  return Math.min(...limits.filter((limit) => limit > 0));
}

export function cacheBytesPerThread(environment: NodeJS.ProcessEnv, threadsOnNode: number): number {
  const asked = Number(environment.FARGLASS_CACHE_MB) * MEGABYTE;
  return Math.max(1, Math.floor((asked >= 0 ? asked : nodeMemory(environment) * CACHE_SHARE) / threadsOnNode));
}
