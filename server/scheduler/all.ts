import type { SchedulerName } from '../../shared/launch/methods.ts';
import { Slurm } from './slurm/slurm.ts';
import type { Environment, Scheduler } from './types.ts';

export const allSchedulers = (environment: Environment): Record<SchedulerName, Scheduler> => ({
  slurm: new Slurm(environment),
});
