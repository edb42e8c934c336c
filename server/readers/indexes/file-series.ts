import { basename } from 'node:path';
import { mapLimited } from '../../promises.ts';
import type { Database, OpenContext } from '../types.ts';
import { databaseOfSteps, requireState } from './steps.ts';

/** Numbered files as one database: a step for each, or all the steps of each where they hold several. */
export async function openFileSeries(path: string, files: string[], context: OpenContext): Promise<Database> {
  const first = await context.open(files[0]).catch(() => undefined);
  if (!first || first.timeline.timeSteps === 1) {
    const steps = files.map((file) => [{ file: basename(file) }]);
    return databaseOfSteps(path, { format: first?.format ?? 'File series', steps }, context);
  }
  const members = await mapLimited(files, (file) => context.open(file).catch(() => undefined));
  const steps = members.flatMap((member, index) =>
    Array.from({ length: member?.timeline.timeSteps ?? 1 }, (_, state) => ({ member, file: files[index], state })),
  );
  const joined = (key: 'times' | 'cycles'): number[] => {
    const values = members.flatMap((member) => member?.timeline[key] ?? []);
    return values.length === steps.length && values.every((value, i) => i === 0 || value >= values[i - 1])
      ? values
      : [];
  };
  return {
    format: first.format,
    timeline: { timeSteps: steps.length, times: joined('times'), cycles: joined('cycles') },
    async step(index) {
      requireState(path, index, steps.length);
      const { member, file, state } = steps[index];
      return (member ?? (await context.open(file))).step(state);
    },
  };
}
