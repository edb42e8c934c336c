import type { EngineRequest } from '../../shared/launch/request.ts';
import { describeDuration } from '../../shared/launch/time-limit.ts';
import type { ChoiceProblem, EngineChoice } from '../../shared/protocol/hosts.ts';
import type { Partition, Site } from '../../shared/protocol/jobs.ts';
import { count, suggest } from '../../shared/text.ts';

export interface Findings {
  problems: ChoiceProblem[];
  warnings: string[];
}

/**
 * What the site's own lists say against a request. Sites rewrite requests in wrappers and plug-ins, so a name that
 * the launch profile itself gives (`usual`) is left for Slurm to judge.
 */
export function checkAgainstSite(request: EngineRequest, site: Site, usual: EngineChoice): Findings {
  const findings: Findings = { problems: [], warnings: [] };
  const elsewhere = request.launchArgs.some((word) => /^(-M|--clusters?\b)/.test(word));
  if (!request.scheduled || elsewhere) return findings;
  if (!request.partition && site.partitions.length > 0) return checkAnyPartition(request, site, usual);
  const problem = (field: keyof EngineChoice | undefined, message: string): void =>
    void findings.problems.push({ field, message });

  if (!site.launchers.includes(request.method.outer) && request.wrapper.length === 0) {
    problem(
      undefined,
      `${request.method.outer} is not on the PATH of your login shell. If the site has Slurm in a module, load it in the host profile's set-up lines.`,
    );
  }

  const lookUp = <Entry extends { name: string }>(
    field: 'bank' | 'partition' | 'qos',
    label: string,
    entries: Entry[],
    enforced: boolean,
  ): Entry | undefined => {
    const name = request[field];
    const entry = entries.find((known) => known.name.toLowerCase() === name?.toLowerCase());
    if (!name || entry || entries.length === 0 || name.includes(',')) return entry;
    const names = entries.map((known) => known.name);
    const message = `The ${label} "${name}" is not one that the site lists for you. ${suggest(name, names)}`;
    if (enforced) problem(field, message);
    else findings.warnings.push(message);
    return undefined;
  };
  const bank = request.bank
    ? lookUp('bank', 'bank', site.banks, site.enforces.banks && request.wrapper.length === 0)
    : site.banks.find(({ isDefault }) => isDefault);
  const qos = lookUp('qos', 'QOS', site.qos, site.enforces.qos);
  const partition =
    request.partition === usual.partition && !site.partitions.some(({ name }) => name === request.partition)
      ? undefined
      : lookUp('partition', 'partition', site.partitions, true);

  if (qos && bank && site.enforces.qos && bank.qos.length > 0 && !bank.qos.includes(qos.name)) {
    problem('qos', `The bank ${bank.name} may not use the QOS ${qos.name}. Choose from: ${bank.qos.join(', ')}.`);
  }
  if (
    bank &&
    partition &&
    (partition.deniedBanks?.includes(bank.name) || partition.allowedBanks?.includes(bank.name) === false)
  ) {
    // A partition may allow a bank through its parent, which Slurm does not show us.
    findings.warnings.push(
      `The partition ${partition.name} does not list the bank ${bank.name} among those that it serves.`,
    );
  }

  // With no QOS named, any of the bank's may be its default.
  const possible = qos ? [qos] : site.qos.filter(({ name }) => !bank || bank.qos.includes(name));
  const mayOverride = possible.some(({ overridesPartition }) => overridesPartition);
  const qosReplacesBankLimit = possible.some(({ maxMinutes }) => maxMinutes);
  const limits: [string, number | undefined][] = [
    [`partition ${partition?.name}`, mayOverride ? undefined : partition?.maxMinutes],
    [`QOS ${qos?.name}`, site.enforces.limits ? qos?.maxMinutes : undefined],
    [`bank ${bank?.name}`, site.enforces.limits && !qosReplacesBankLimit ? bank?.maxMinutes : undefined],
  ];
  const seconds = request.timeLimit?.seconds ?? 0;
  const exceeded = limits.find(([, minutes = Infinity]) => seconds > minutes * 60);
  if (exceeded?.[1]) {
    const most = describeDuration(exceeded[1] * 60);
    problem('timeLimit', `The time limit ${request.timeLimit?.text} is too long: the ${exceeded[0]} allows ${most}.`);
  }
  if (partition) checkPartition(request, partition, mayOverride, findings);
  return findings;
}

/** With none named, a site's plug-in may choose another partition than the default, so one that fits is enough. */
function checkAnyPartition(request: EngineRequest, site: Site, usual: EngineChoice): Findings {
  const each = site.partitions
    .toSorted((a, b) => Number(b.isDefault) - Number(a.isDefault))
    .map(({ name }) => checkAgainstSite({ ...request, partition: name }, site, usual));
  const [inDefault] = each;
  if (each.every(({ problems }) => problems.length > 0)) return inDefault;
  return { problems: [], warnings: [...inDefault.problems.map(({ message }) => message), ...inDefault.warnings] };
}

function checkPartition(request: EngineRequest, partition: Partition, mayOverride: boolean, findings: Findings): void {
  const { name, state, cpusPerNode } = partition;
  const { ranks, threads, nodes } = request;
  const mostNodes = Math.min(partition.nodes, (!mayOverride && partition.maxNodes) || Infinity);
  const problem = (field: keyof EngineChoice, message: string): void => void findings.problems.push({ field, message });
  if (state === 'DOWN') findings.warnings.push(`The partition ${name} is down. The job will wait until it is opened.`);
  if (state === 'DRAIN' || state === 'INACTIVE')
    problem('partition', `The partition ${name} takes no jobs at present.`);
  if (nodes && nodes > mostNodes) {
    problem('nodes', `A job in the partition ${name} can have ${count(mostNodes, 'node')}, not ${nodes}.`);
  } else if (cpusPerNode && threads > cpusPerNode) {
    problem(
      'threads',
      `Nodes in the partition ${name} have ${count(cpusPerNode, 'CPU')}, too few for ${threads} threads.`,
    );
  } else if (cpusPerNode && !request.launchArgs.some((word) => /^(-O|--overcommit)$/.test(word))) {
    const usable = nodes ?? mostNodes;
    if (ranks > usable * Math.floor(cpusPerNode / threads)) {
      const size = `${count(ranks, 'rank')} of ${count(threads, 'thread')}`;
      problem(
        'ranks',
        `${size} do not fit on ${count(usable, 'node')} of ${cpusPerNode} CPUs in the partition ${name}.`,
      );
    }
  }
}
