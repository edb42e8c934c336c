import { labelOf } from '../profiles/fields.ts';
import { type LaunchProfile, textInForce } from '../profiles/profile.ts';
import type { EngineChoice } from '../protocol/hosts.ts';
import { applyArguments } from './arguments.ts';
import { isMpiLauncher, isScheduled, type LaunchMethod, schedulerOf, splitMethod } from './methods.ts';
import { methodOf, methodText } from './settings.ts';
import { describeDuration, slurmSeconds } from './time-limit.ts';

const runsMpi = (method: LaunchMethod): boolean => isMpiLauncher('inner' in method ? method.inner : method.outer);
const hasScript = (method: LaunchMethod): boolean => 'inner' in method;

const USED_BY = {
  bank: isScheduled,
  partition: isScheduled,
  timeLimit: isScheduled,
  qos: isScheduled,
  memory: isScheduled,
  launchArgs: (method: LaunchMethod): boolean => method.outer !== 'none',
  sublaunchArgs: hasScript,
  sublaunchPreCmd: hasScript,
  sublaunchPostCmd: hasScript,
  machinefile: runsMpi,
};
export type MethodField = keyof typeof USED_BY;

export const methodUses = (method: LaunchMethod, field: MethodField): boolean => USED_BY[field](method);

/** The settings that will have no effect, or not the one that they seem to. */
export function launchWarnings(stored: LaunchProfile, choice: EngineChoice = {}): string[] {
  const launch = applyArguments(stored);
  const method = methodOf(launch);
  if (!method) return [];
  const inForce = (name: MethodField): string =>
    (choice as Partial<Record<MethodField, string>>)[name] ??
    (name === 'qos' || name === 'memory' ? launch[name] : (textInForce(launch, name) ?? ''));
  const warnings: string[] = [];

  const unused = (Object.keys(USED_BY) as MethodField[])
    .filter((name) => inForce(name) && !methodUses(method, name))
    .map((name) => labelOf(name));
  if (method.outer === 'none' && (choice.nodes ?? 1) > 1) unused.push('Nodes');
  const how = method.outer === 'none' ? 'on the login node' : `with ${methodText(launch)}`;
  if (unused.length > 0) warnings.push(`No effect ${how}: ${unused.join(', ')}.`);
  if (launch.arguments.length > 0) warnings.push(`These VisIt arguments have no effect: ${launch.arguments.join(' ')}`);

  const { inner } = splitMethod(methodText(launch));
  if (method.outer === 'sbatch' && inner && inner !== method.inner) {
    warnings.push(`srun starts the ranks in place of ${inner}.`);
  }
  if ((['launchArgs', 'sublaunchArgs', 'machinefile'] as const).some((name) => /\$\(|`/.test(inForce(name)))) {
    warnings.push('Commands inside launcher arguments or the machine file are passed on as text, not run.');
  }
  const time = inForce('timeLimit').trim();
  const seconds = /^\d+:\d+$/.test(time) ? slurmSeconds(time) : undefined;
  if (schedulerOf(method) === 'slurm' && seconds && seconds < 600) {
    warnings.push(`Slurm reads the time limit ${time} as ${describeDuration(seconds)}. For hours, write ${time}:00.`);
  }
  return warnings;
}
