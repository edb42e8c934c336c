import { slurmSeconds } from '../../../shared/launch/time-limit.ts';
import { type Bank, type Partition, plainBank, type Qos, type Site } from '../../../shared/protocol/jobs.ts';
import type { RunResult } from '../run.ts';

export async function describeSlurm(
  run: (...words: string[]) => Promise<RunResult>,
  user: string,
  site: Site,
): Promise<void> {
  const ask = async (what: string | undefined, ...words: string[]): Promise<string> => {
    const { ok, stdout, stderr } = await run(...words);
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
  const mine = [`user=${user}`, ...(setting('ClusterName') ? [`cluster=${setting('ClusterName')}`] : [])];
  const [associations, preferred, qos] = await Promise.all([
    ask(undefined, ...show, 'associations', ...mine, 'format=Account,QOS,MaxWall'),
    ask(undefined, ...show, 'user', user, 'format=User,DefaultAccount'),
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
