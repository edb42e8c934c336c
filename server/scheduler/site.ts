import { emptySite, plainBank, type Site } from '../../shared/protocol/jobs.ts';
import { findProgram } from './environment.ts';
import { run } from './run.ts';
import type { Scheduler } from './types.ts';

export async function describeSite(
  schedulers: Scheduler[],
  env: NodeJS.ProcessEnv,
  bankCommand?: string,
): Promise<Site> {
  const launchers = [...schedulers.flatMap((scheduler) => scheduler.launchers), 'mpirun', 'mpiexec'];
  const found = await Promise.all(launchers.map((name) => findProgram(name, env)));
  const site: Site = { ...emptySite(), launchers: launchers.filter((_, i) => found[i]) };
  await schedulers
    .find((scheduler) => scheduler.launchers.some((name) => site.launchers.includes(name)))
    ?.describe(site);
  if (bankCommand) {
    const { ok, stdout, stderr } = await run(['/bin/sh', '-c', bankCommand], { env });
    const listed = ok ? parseBankList(stdout) : [];
    if (listed.length === 0) {
      site.notes.push(`"${bankCommand}" listed no banks. ${stderr}`.trim());
    } else {
      site.banks = listed.map((name) => site.banks.find((bank) => bank.name === name) ?? plainBank(name));
      site.enforces.banks = false;
    }
  }
  return site;
}

/** One bank a line, perhaps after a group number and before a description. Headings and rules are passed over. */
export function parseBankList(listing: string): string[] {
  const names = listing
    .split('\n')
    .filter((line) => !/:\s*$/.test(line))
    .flatMap((line) => /^\s*(?:\d+\s+)?(\w[\w.@-]*)/.exec(line)?.[1] ?? []);
  return [...new Set(names)];
}
