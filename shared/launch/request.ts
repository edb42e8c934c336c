import { FarglassError } from '../errors.ts';
import { type HostProfile, isPlaceholder, type LaunchProfile, profileName, textInForce } from '../profiles/profile.ts';
import type { EngineChoice } from '../protocol/hosts.ts';
import { count } from '../text.ts';
import { applyArguments } from './arguments.ts';
import { isScheduled, type LaunchMethod, SUPPORTED_METHODS } from './methods.ts';
import { cannotLaunch, type EngineLimits, limitsOf, methodOf, pickLaunchProfile, settingsOf } from './settings.ts';
import { splitWords } from './shell-words.ts';
import { describeDuration, parseTimeLimit, type TimeLimit } from './time-limit.ts';
import { launchWarnings } from './warnings.ts';

/** A launch profile with the user's choice laid over it, checked and ready to plan. */
export interface EngineRequest {
  launchProfile: string;
  method: LaunchMethod;
  /** Whether it becomes a job. Bank, partition, QOS, time limit and memory are set only then. */
  scheduled: boolean;
  ranks: number;
  threads: number;
  nodes?: number;
  bank?: string;
  partition?: string;
  qos?: string;
  timeLimit?: TimeLimit;
  memory?: string;
  launchArgs: string[];
  sublaunchArgs: string[];
  preCommand?: string;
  postCommand?: string;
  machinefile?: string;
  wrapper: string[];
  setupLines: string[];
  idleSeconds: number;
  graceSeconds: number;
  /** Settings that will have no effect, or not the one that they seem to. */
  warnings: string[];
}

const MAX_RANKS = 65536;
const MAX_THREADS = 1024;

/** What the chooser starts with. A placeholder bank is left empty. */
export function defaultChoice(profile: HostProfile, launchProfile?: string): EngineChoice {
  const { launchArgs: _, memory: __, ...choice } = settingsOf(pickLaunchProfile(profile, launchProfile));
  return {
    ...choice,
    bank: choice.bank && isPlaceholder(choice.bank) ? undefined : choice.bank,
    nodes: choice.nodes && Math.min(choice.nodes, choice.ranks),
  };
}

export function needsBank(profile: HostProfile, launch: LaunchProfile): boolean {
  const method = methodOf(launch);
  if (!method || !isScheduled(method)) return false;
  return profile.bankRequired || profile.submitWrapper.includes('%b') || isPlaceholder(settingsOf(launch).bank ?? '');
}

/** In a choice, an absent value means the profile's and empty text means none. Throws what must be changed. */
export function resolveRequest(profile: HostProfile, choice: EngineChoice = {}): EngineRequest {
  const launch = applyArguments(pickLaunchProfile(profile, choice.launchProfile));
  const method = methodOf(launch);
  if (!method) {
    throw new FarglassError(`The launch profile ${cannotLaunch(launch)}`, {
      code: 'unsupported-launch-method',
      hint: `Pick another launch profile (--launch-profile), or change its method to one of ${Object.keys(SUPPORTED_METHODS).join(', ')}.`,
    });
  }
  const settings = settingsOf(launch);
  const scheduled = isScheduled(method);
  const jobText = (name: 'bank' | 'partition' | 'qos' | 'timeLimit'): string | undefined =>
    scheduled ? oneLine(choice[name] ?? settings[name] ?? '', name) : undefined;
  const inScript = (name: 'sublaunchArgs' | 'sublaunchPreCmd' | 'sublaunchPostCmd'): string | undefined =>
    'inner' in method ? textInForce(launch, name) : undefined;
  const timeLimit = jobText('timeLimit');
  const request: EngineRequest = {
    launchProfile: launch.profileName,
    method,
    scheduled,
    ...resolveSize(
      settings,
      method.outer === 'none' ? { ...choice, nodes: undefined } : choice,
      limitsOf(profile, launch),
    ),
    bank: jobText('bank'),
    partition: jobText('partition'),
    qos: jobText('qos'),
    timeLimit: timeLimit ? parseTimeLimit(timeLimit) : undefined,
    memory: scheduled && settings.memory ? slurmMemory(settings.memory) : undefined,
    launchArgs: settings.launchArgs,
    sublaunchArgs: splitWords(inScript('sublaunchArgs') ?? '', 'the inner launcher arguments'),
    preCommand: inScript('sublaunchPreCmd'),
    postCommand: inScript('sublaunchPostCmd'),
    machinefile: textInForce(launch, 'machinefile'),
    wrapper: scheduled ? splitWords(profile.submitWrapper, 'the submit wrapper') : [],
    setupLines: profile.setupLines.filter((line) => line.trim()),
    idleSeconds: 60 * (launch.timeout > 0 ? launch.timeout : 480),
    graceSeconds: 60 * Math.max(1, profile.gracePeriod),
    warnings: launchWarnings(launch, choice),
  };
  checkBank(request.bank, needsBank(profile, launch), profileName(profile));
  return request;
}

function oneLine(text: string, name: string): string | undefined {
  if (/\p{Cc}/u.test(text.trim())) {
    throw new FarglassError(`The ${name} ${JSON.stringify(text)} holds a line break or another control character.`);
  }
  return text.trim() || undefined;
}

function checkBank(bank: string | undefined, needed: boolean, host: string): void {
  if (bank ? !isPlaceholder(bank) : !needed) return;
  const message = bank ? `The bank "${bank}" for ${host} is only a placeholder.` : `Jobs on ${host} need a bank.`;
  throw new FarglassError(message, { code: 'bank-required', hint: 'Name the bank to charge (--bank NAME).' });
}

/** People write 16GB and 16 GiB; Slurm wants a whole number and one letter. */
function slurmMemory(text: string): string {
  const [, amount, unit = ''] = /^(\d+)\s*(?:([KMGT])(?:I?B)?)?$/.exec(text.trim().toUpperCase()) ?? [];
  if (amount) return amount + unit;
  throw new FarglassError(`"${text}" is not an amount of memory.`, {
    hint: "Write a whole number and a unit, such as 500M or 16G, or 0 for all of a node's memory.",
  });
}

type Size = Pick<EngineRequest, 'ranks' | 'threads' | 'nodes'>;

function resolveSize(settings: Size, choice: EngineChoice, { maxNodes, maxRanks, pairs }: EngineLimits): Size {
  const ranks = choice.ranks ?? pairs?.find((pair) => pair.nodes === choice.nodes)?.ranks ?? settings.ranks;
  const threads = choice.threads ?? settings.threads;
  checkCount(ranks, 'ranks (--np)', maxRanks ?? MAX_RANKS);
  checkCount(threads, 'threads (--threads)', MAX_THREADS);
  const fitting = pairs?.filter((pair) => pair.ranks === ranks).map((pair) => pair.nodes) ?? [];
  const usual = settings.nodes && Math.min(settings.nodes, ranks);
  const nodes = choice.nodes ?? (usual && fitting.includes(usual) ? usual : (fitting[0] ?? usual));
  if (nodes !== undefined) {
    checkCount(nodes, 'nodes (--nodes)', maxNodes ?? MAX_RANKS);
    if (nodes > ranks) {
      throw new FarglassError(`${count(ranks, 'rank')} cannot fill ${nodes} nodes.`, {
        code: 'over-limit',
        hint: 'Ask for more ranks (--np) or fewer nodes (--nodes).',
      });
    }
  }
  if (pairs && !fitting.includes(nodes ?? 0)) {
    const sizes = pairs.map((pair) => `${count(pair.ranks, 'rank')} on ${count(pair.nodes, 'node')}`);
    throw new FarglassError(`This launch profile allows only ${sizes.join(', ')}.`, {
      code: 'over-limit',
      hint: 'Set the ranks (--np) and nodes (--nodes) to one of these.',
    });
  }
  return { ranks, threads, nodes };
}

function checkCount(value: number, what: string, most: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  throw new FarglassError(`The number of ${what} must be a whole number from 1 to ${most}, not ${value}.`, {
    code: 'over-limit',
  });
}

/** Where the engine will run, as a sentence for the user. */
export function describePlacement(request: EngineRequest): string {
  const { ranks, threads, nodes, method, partition, bank, timeLimit } = request;
  const size = count(ranks, 'rank') + (threads > 1 ? ` × ${threads} threads` : '');
  if (!request.scheduled) {
    const elsewhere = method.outer !== 'none' && request.machinefile;
    return `Runs ${elsewhere ? `on the hosts in ${elsewhere}` : 'on the login node'}, with no job: ${size}.`;
  }
  const parts = [
    size + (nodes ? ` on ${count(nodes, 'node')}` : ''),
    partition && `partition ${partition}`,
    bank && `charged to ${bank}`,
    timeLimit && `${timeLimit.seconds === Infinity ? 'with' : 'for up to'} ${describeDuration(timeLimit.seconds)}`,
  ];
  return `Runs in a Slurm job: ${parts.filter(Boolean).join(', ')}.`;
}
