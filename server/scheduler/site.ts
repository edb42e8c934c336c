import { slurmSeconds } from '../../shared/launch/time-limit.ts';
import { type Bank, emptySite, type Partition, type Qos, type Site } from '../../shared/protocol/jobs.ts';
import { findProgram } from './environment.ts';
import { run } from './run.ts';
import type { Slurm } from './slurm.ts';

const LAUNCHERS = ['sbatch', 'srun', 'salloc', 'mpirun', 'mpiexec'];

export async function describeSite(slurm: Slurm, bankCommand?: string): Promise<Site> {
  const env = await slurm.environment();
  const found = await Promise.all(LAUNCHERS.map((name) => findProgram(name, env)));
  const site: Site = { ...emptySite(), launchers: LAUNCHERS.filter((_, i) => found[i]) };
  if (site.launchers.some((name) => name.startsWith('s'))) await askSlurm(slurm, site);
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

async function askSlurm(slurm: Slurm, site: Site): Promise<void> {
  const ask = async (what: string | undefined, ...words: string[]): Promise<string> => {
    const { ok, stdout, stderr } = await slurm.run(...words);
    if (!ok && what) site.notes.push(`Slurm did not list ${what}: ${stderr.split('\n').at(-1)}`);
    return ok ? stdout : '';
  };
  const [config, partitions, cpus] = await Promise.all([
    ask(undefined, 'scontrol', 'show', 'config'),
    ask('its partitions', 'scontrol', '--oneliner', 'show', 'partition'),
    ask(undefined, 'sinfo', '--noheader', '--exact', '--format=%R|%c'),
  ]);
  const setting = (name: string): string => new RegExp(`^${name} +=(.*)$`, 'm').exec(config)?.[1].trim() ?? '';
  site.slurmVersion = setting('SLURM_VERSION') || undefined;
  site.partitions = parsePartitions(partitions, cpus);
  if (/none|^\(null\)/.test(setting('AccountingStorageType'))) {
    site.notes.push('Slurm keeps no accounts here, so it lists no banks.');
    return;
  }

  const show = ['sacctmgr', '--noheader', '--parsable2', 'show'];
  const mine = [`user=${slurm.user}`, ...(setting('ClusterName') ? [`cluster=${setting('ClusterName')}`] : [])];
  const [associations, preferred, qos] = await Promise.all([
    ask(undefined, ...show, 'associations', ...mine, 'format=Account,QOS,MaxWall'),
    ask(undefined, ...show, 'user', slurm.user, 'format=User,DefaultAccount'),
    ask(undefined, ...show, 'qos', 'format=Name,MaxWall,Flags'),
  ]);
  const accounts =
    associations ||
    (await ask('your banks', 'sshare', '--noheader', '--parsable2', '--Users', '--format=Account,User'));
  site.banks = associations
    ? parseAssociations(associations, rows(preferred)[0]?.[1])
    : [...new Set(rows(accounts).map(([name]) => name))].map(plainBank);
  const usable = new Set(site.banks.flatMap((bank) => bank.qos));
  site.qos = parseQos(qos).filter(({ name }) => usable.has(name));
  const enforced = setting('AccountingStorageEnforce');
  site.enforces = {
    banks: enforced.includes('associations'),
    qos: enforced.includes('qos'),
    limits: enforced.includes('limits'),
  };
}

export function parsePartitions(listing: string, cpus: string): Partition[] {
  return listing
    .split('\n')
    .filter((line) => line.startsWith('PartitionName='))
    .map((line) => {
      const field: Record<string, string> = Object.fromEntries(line.split(' ').map((pair) => pair.split('=', 2)));
      const list = (text = 'ALL'): string[] | undefined => (text === 'ALL' ? undefined : text.split(','));
      const sizes = rows(cpus).filter(([name]) => name === field.PartitionName);
      return {
        name: field.PartitionName,
        isDefault: field.Default === 'YES',
        state: field.State,
        nodes: Number(field.TotalNodes),
        cpusPerNode: Math.max(0, ...sizes.map(([, count]) => Number.parseInt(count, 10) || 0)),
        maxNodes: Number(field.MaxNodes) || undefined,
        maxMinutes: minutes(field.MaxTime),
        defaultMinutes: minutes(field.DefaultTime),
        allowedBanks: list(field.AllowAccounts),
        deniedBanks: list(field.DenyAccounts),
      };
    });
}

/** A bank has a row for each partition that it is tied to. It gets the most that any of them allows. */
export function parseAssociations(listing: string, preferred?: string): Bank[] {
  const all = rows(listing);
  return [...new Set(all.map(([name]) => name))].map((name) => {
    const own = all.filter(([account]) => account === name);
    const longest = Math.max(...own.map(([, , wall]) => minutes(wall) ?? Infinity));
    return {
      name,
      isDefault: name === preferred,
      qos: [...new Set(own.flatMap(([, qos]) => qos.split(',').filter(Boolean)))],
      maxMinutes: longest === Infinity ? undefined : longest,
    };
  });
}

function parseQos(listing: string): Qos[] {
  return rows(listing).map(([name, wall, flags = '']) => ({
    name,
    maxMinutes: minutes(wall),
    overridesPartition: /Partition(TimeLimit|MaxNodes)/.test(flags),
  }));
}

/** One bank a line, perhaps after a group number and before a description. Headings and rules are passed over. */
export function parseBankList(listing: string): string[] {
  const names = listing
    .split('\n')
    .filter((line) => !/:\s*$/.test(line))
    .flatMap((line) => /^\s*(?:\d+\s+)?(\w[\w.@-]*)/.exec(line)?.[1] ?? []);
  return [...new Set(names)];
}

const plainBank = (name: string): Bank => ({ name, isDefault: false, qos: [] });

/** Lines with no separator are a wrapper's banner. */
function rows(listing: string): string[][] {
  return listing
    .split('\n')
    .filter((line) => line.includes('|'))
    .map((line) => line.split('|').map((cell) => cell.trim()));
}

function minutes(text = ''): number | undefined {
  const seconds = slurmSeconds(text);
  return seconds === undefined || seconds === Infinity ? undefined : Math.ceil(seconds / 60);
}
