import { FarglassError } from '../errors.ts';
import {
  type HostProfile,
  type LaunchProfile,
  newLaunchProfile,
  profileName,
  textInForce,
} from '../profiles/profile.ts';
import type { EngineChoice } from '../protocol/hosts.ts';
import { suggest } from '../text.ts';
import { applyArguments, extractSlurmSettings } from './arguments.ts';
import { type LaunchMethod, parseMethod, schedulerOf, whyUnsupported } from './methods.ts';
import { splitWords } from './shell-words.ts';

/** A host with no launch profile of its own has this one, which runs on the login node. */
const LOGIN_NODE_PROFILE = newLaunchProfile({ profileName: 'serial' });

function launchProfilesOf(profile: HostProfile): LaunchProfile[] {
  return profile.launchProfiles.length > 0 ? profile.launchProfiles : [LOGIN_NODE_PROFILE];
}

/** The launch profile of that name, or the host's default. */
export function pickLaunchProfile(profile: HostProfile, name?: string): LaunchProfile {
  const all = launchProfilesOf(profile);
  if (name === undefined) return all[profile.activeProfile] ?? all[0];
  const found =
    all.find((launch) => launch.profileName === name) ??
    all.find((launch) => launch.profileName.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const names = all.map((launch) => launch.profileName);
  throw new FarglassError(`${profileName(profile)} has no launch profile "${name}".`, {
    code: 'unknown-launch-profile',
    hint: suggest(name, names),
  });
}

export function methodText(launch: LaunchProfile): string {
  return textInForce(launch, 'launchMethod') ?? 'mpirun';
}

/** Undefined for a method that we cannot launch. */
export function methodOf(stored: LaunchProfile): LaunchMethod | undefined {
  const launch = applyArguments(stored);
  return launch.parallel ? parseMethod(methodText(launch)) : { outer: 'none' };
}

/** Why this launch profile cannot start an engine, whatever is chosen. */
export function cannotLaunch(launch: LaunchProfile): string | undefined {
  if (methodOf(launch)) return undefined;
  return `"${launch.profileName}" cannot be launched: ${whyUnsupported(methodText(applyArguments(launch)))}.`;
}

/** What a launch profile asks for by itself, unchecked. */
interface LaunchSettings extends EngineChoice {
  ranks: number;
  threads: number;
  memory?: string;
  launchArgs: string[];
}

export function settingsOf(stored: LaunchProfile): LaunchSettings {
  const launch = applyArguments(stored);
  const threads = launch.numThreads > 0 ? launch.numThreads : undefined;
  if (!launch.parallel) return { launchProfile: launch.profileName, ranks: 1, threads: threads ?? 1, launchArgs: [] };
  const method = methodOf(launch);
  const words = splitWords(
    textInForce(launch, 'launchArgs') ?? '',
    `the launcher arguments of "${launch.profileName}"`,
  );
  const { settings, rest } =
    method && schedulerOf(method) === 'slurm' ? extractSlurmSettings(words) : extractNothing(words);
  // VisIt puts the launcher arguments last for salloc and first otherwise, and the last one wins.
  const pick = <Value>(field?: Value, argument?: Value): Value | undefined =>
    method?.outer === 'salloc' ? (argument ?? field) : (field ?? argument);
  const nodes = launch.numNodesSet && launch.numNodes > 0 ? launch.numNodes : undefined;
  const pairs = allowedPairs(launch);
  return {
    launchProfile: launch.profileName,
    bank: pick(textInForce(launch, 'bank'), settings.bank),
    partition: pick(textInForce(launch, 'partition'), settings.partition),
    timeLimit: pick(textInForce(launch, 'timeLimit'), settings.timeLimit),
    qos: launch.qos.trim() || settings.qos,
    memory: launch.memory.trim() || settings.memory,
    nodes: pick(nodes, Number(settings.nodes) || undefined),
    ranks: Math.max(1, launch.numProcessors),
    threads: threads ?? Number(settings.threads ?? 1),
    launchArgs: rest,
    ...(pairs?.find((pair) => pair.ranks === launch.numProcessors) ?? pairs?.[0]),
  };
}

function extractNothing(words: string[]): ReturnType<typeof extractSlurmSettings> {
  return { settings: {}, rest: words };
}

export interface EngineLimits {
  maxNodes?: number;
  maxRanks?: number;
  /** When present, the only sizes on offer. */
  pairs?: { nodes: number; ranks: number }[];
}

export function limitsOf(profile: HostProfile, launch: LaunchProfile): EngineLimits {
  return {
    maxNodes: profile.maximumNodesValid && profile.maximumNodes > 0 ? profile.maximumNodes : undefined,
    maxRanks: profile.maximumProcessorsValid && profile.maximumProcessors > 0 ? profile.maximumProcessors : undefined,
    pairs: allowedPairs(launch),
  };
}

function allowedPairs(launch: LaunchProfile): EngineLimits['pairs'] {
  const pairs = launch.allowableNodes
    .slice(0, launch.allowableProcs.length)
    .map((nodes, i) => ({ nodes, ranks: launch.allowableProcs[i] }));
  return launch.constrainNodeProcs && pairs.length > 0 ? pairs : undefined;
}
