export type SchedulerName = 'slurm';
export type MpiLauncher = 'mpirun' | 'mpiexec';

/** One with an inner launcher submits a script. */
export type LaunchMethod =
  { outer: 'sbatch'; inner: 'srun' | MpiLauncher } | { outer: 'srun' | 'salloc' | MpiLauncher | 'none' };

/** With their labels. */
export const SUPPORTED_METHODS = {
  'sbatch/srun': 'Slurm batch job (sbatch/srun)',
  'sbatch/mpirun': 'Slurm batch job (sbatch/mpirun)',
  'sbatch/mpiexec': 'Slurm batch job (sbatch/mpiexec)',
  srun: 'Slurm interactive job (srun)',
  salloc: 'Slurm interactive job (salloc)',
  mpirun: 'No scheduler (mpirun)',
  mpiexec: 'No scheduler (mpiexec)',
};

const OTHER_SYSTEMS: [RegExp, string][] = [
  [/^qsub/, 'PBS or Grid Engine'],
  [/^msub/, 'Moab'],
  [/^(bsub|jsrun|lrun)/, 'LSF'],
  [/^flux/, 'Flux'],
  [/^psub/, 'LCRM'],
  [/^aprun/, 'Cray ALPS'],
  [/^poe/, 'IBM Parallel Environment'],
];

export const isMpiLauncher = (name: string): name is MpiLauncher => name === 'mpirun' || name === 'mpiexec';

/** Undefined for a method that makes no job. */
export const schedulerOf = ({ outer }: LaunchMethod): SchedulerName | undefined =>
  outer === 'none' || isMpiLauncher(outer) ? undefined : 'slurm';

export const isScheduled = (method: LaunchMethod): boolean => schedulerOf(method) !== undefined;

export function splitMethod(text: string): { outer: string; inner: string } {
  const [outer, inner = ''] = text.split(/[/,]/).map((part) => part.trim().toLowerCase());
  return { outer, inner };
}

/** The engine needs no MPI library, so srun can stand in for any inner launcher that we do not know. */
export function parseMethod(text: string): LaunchMethod | undefined {
  const { outer, inner } = splitMethod(text);
  if (outer.startsWith('sbatch')) return { outer: 'sbatch', inner: isMpiLauncher(inner) ? inner : 'srun' };
  if (outer.startsWith('srun')) return { outer: 'srun' };
  if (outer.startsWith('salloc')) return { outer: 'salloc' };
  return isMpiLauncher(outer) ? { outer } : undefined;
}

export function whyUnsupported(text: string): string {
  const system = OTHER_SYSTEMS.find(([pattern]) => pattern.test(splitMethod(text).outer))?.[1];
  const method = system ? `${text} (${system})` : `"${text}"`;
  return `it uses the launch method ${method}, and Farglass launches only through Slurm, mpirun or mpiexec`;
}
